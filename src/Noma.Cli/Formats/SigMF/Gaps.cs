using System.Globalization;
using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>
/// Finds breaks between a recording's captures:
/// a change of frequency, and samples that are missing by their global indexes or else by their times.
/// </summary>
internal static class Gaps
{
    /// <summary>The share by which a sample clock and a time of day may run apart.</summary>
    private const double Drift = 1e-4;

    public static void Warn(IEnumerable<JsonSection> captures, double? rate, Terminal terminal)
    {
        (string? first, long gaps) = (null, 0);
        (double? frequency, string? retuned) = (null, null);
        (long Start, long Index)? counted = null;
        (long Start, DateTimeOffset Time, double Step)? timed = null;
        foreach (JsonSection capture in captures)
        {
            (long start, long? index) = (capture.Count("core:sample_start") ?? 0, capture.Count("core:global_index"));
            (string field, double lost) = ("core:global_index", counted is { } before && index is not null ? (double)((Int128)index - before.Index - (start - before.Start)) : 0);
            if (rate is not null && Time(capture.Label("core:datetime")) is var (time, step))
            {
                if (index is null && timed is { } earlier && ((time - earlier.Time).TotalSeconds * rate.Value) - (start - earlier.Start) is var late
                    && Math.Abs(late) > 0.5 + (Math.Max(step, earlier.Step) * rate) + (Drift * Math.Abs(start - earlier.Start)))
                {
                    (field, lost) = ("core:datetime", late);
                }

                timed = (start, time, step);
            }

            double? tuned = capture.Hint("core:frequency", least: -1e300);
            retuned ??= tuned != frequency && tuned + frequency is not null
                ? Invariant($"core:frequency changes from {frequency} to {tuned} Hz at sample {start}")
                : null;
            frequency = tuned ?? frequency;

            // A first capture without an index starts at its own sample.
            counted = index is not null || counted is null ? (start, index ?? start) : counted;
            (first, gaps) = lost == 0 ? (first, gaps) : (first ?? Invariant($"{field} shows {lost:F0} samples lost at sample {start}"), gaps + 1);
        }

        if (retuned is not null)
        {
            terminal.Warn($"{retuned}. The captures are joined, so what user 1 and user 2 seem to send after that may be another signal.");
        }

        if (first is not null)
        {
            terminal.Warn($"{first}{(gaps > 1 ? Invariant($", and {gaps - 1} more gaps") : "")}. What user 1 and user 2 sent after that is out of place.");
        }
    }

    /// <summary>Reads a time, and the seconds that its last digit stands for.</summary>
    private static (DateTimeOffset Time, double Step)? Time(string? text) => DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
        ? (time, Math.Pow(10, -text.SkipWhile(letter => letter != '.').Skip(1).TakeWhile(char.IsAsciiDigit).Take(7).Count()))
        : null;
}
