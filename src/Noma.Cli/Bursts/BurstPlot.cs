using Noma.Cli.Links;
using Noma.Cli.Plots;
using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Draws one burst: both users' channels, and each one's points.</summary>
internal static class BurstPlot
{
    private const int Points = 1500;
    private const int Subcarriers = 52;

    public static string Of(Burst burst)
    {
        var channels = new Chart("Channels", Invariant($"antenna 0, burst at sample {burst.Position}"), Chart.Linear("Subcarrier", -28, 28), Chart.Linear("Gain (dB of a file unit)")).LegendBelow();
        List<Chart> panels = [channels];
        foreach ((int index, User user) in new[] { User.One, User.Two }.Index())
        {
            UserReport report = burst.Of(user);
            if (report.Status == BurstStatus.Absent)
            {
                continue;
            }

            (Iq[] gains, Iq[] points, int levels) = (new Iq[Subcarriers], new Iq[Points], report.Levels);
            burst.CopyChannel(user, 0, gains);
            burst.CopyPoints(user, points);
            channels.Line(Invariant($"user {index + 1}"), gains.Select((gain, tone) => (tone - 26.0 + (tone / 26), 20 * Math.Log10(double.Hypot(gain.I, gain.Q) + 1e-30))), index, markers: false);
            string subtitle = Invariant($"SNR {report.SnrDb:F1} dB, CRC {(report.Status == BurstStatus.Failed ? "failed" : "passed")}");
            panels.Add(ConstellationPlot.Plane(Invariant($"User {index + 1}: {Qam.Name(levels)}"), subtitle, "levels", levels + 0.5).Dots(null, points.Select(point => ((double)point.I, (double)point.Q)), index, 1.3));
        }

        return Chart.Row(440, 450, [.. panels]);
    }
}
