namespace Noma.Cli.Host;

/// <summary>Runs the points of a sweep with a progress bar, and keeps what is finished at Ctrl-C.</summary>
internal static class Sweeps
{
    /// <summary>Measures each point until it is stopped, and gives those that were finished. A point reports its own share done.</summary>
    public static List<T> Measure<T>(Terminal terminal, string title, double total, IEnumerable<Func<Action<double>, T>> points, Action<T> report)
    {
        List<T> finished = [];
        try
        {
            terminal.WithProgress(title, progress =>
            {
                foreach (Func<Action<double>, T> point in points)
                {
                    terminal.Stop.ThrowIfCancellationRequested();
                    finished.Add(point(share => progress((finished.Count + share) / total)));
                    report(finished[^1]);
                    progress(finished.Count / total);
                }
            });
        }
        catch (OperationCanceledException)
        {
            terminal.Warn(Invariant($"stopped after {finished.Count} of {total} points."));
        }

        return finished;
    }
}
