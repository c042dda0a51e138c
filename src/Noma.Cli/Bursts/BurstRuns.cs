using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>
/// Sorts one user's bursts into <i>runs</i>: those that one radio sent without starting again. They lie whole bursts apart, and their
/// numbers rise in step, except over a pause of a <see cref="LoopPlan"/>.
/// </summary>
internal sealed class BurstRuns
{
    /// <summary>The samples by which a start may be mismeasured.</summary>
    private const double Jitter = 8;

    /// <summary>The most by which two clocks differ. A crystal that is further off moves the carrier out of reach.</summary>
    private const double MostClock = 3e-4;

    /// <summary>The bursts after which a run is over: a frame of user 2, and its lead-in.</summary>
    private const int MostSteps = (3 * LoopPlan.Slot) + LoopPlan.LeadIn;

    private readonly List<(long Run, double Time, int Number)> _open = [];
    private long _count;

    /// <summary>Gives the whole bursts between two starts, or null if samples lie over.</summary>
    public static int? Steps(double apart) =>
        Math.Abs(Math.IEEERemainder(apart, BurstFormat.Samples)) <= Jitter + (MostClock * apart) ? (int)Math.Round(apart / BurstFormat.Samples) : null;

    /// <summary>Finds a burst's run. It is none of those that hold another burst with its number.</summary>
    public long Add(double time, int number, IEnumerable<long> barred)
    {
        _open.RemoveAll(open => time - open.Time > MostSteps * BurstFormat.Samples);
        int index = _open.FindLastIndex(open => Steps(time - open.Time) is { } steps && (steps == number - open.Number || steps >= LoopPlan.Slot) && !barred.Contains(open.Run));
        long run = index < 0 ? _count++ : _open[index].Run;
        _open.RemoveAll(open => open.Run == run);
        _open.Add((run, time, number));
        return run;
    }
}
