using System.CommandLine;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Plots;
using Noma.Cli.Reports;

namespace Noma.Cli.Farey;

internal sealed class FareyCommand : ToolCommand
{
    private readonly Setting<string> _plot = PlotSetting("the distance against the ratio of the received steps");

    public FareyCommand()
        : base("farey", "List a pair's Farey table, with the best weights in each interval. The channels are 1 unless given.", "--m1 4 --m2 8") =>
        Take(Link.M1, Link.M2, Link.H1, Link.H2, Link.Power1, Link.Power2, _plot);

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        Split split = Link.Sizes(line);
        var channels = new Uplinks(Link.H1.Or(line, 1), Link.H2.Or(line, 1), Link.Power1.Of(line), Link.Power2.Of(line));
        Link<AnyPair> best = DesignedLink.Of(split, channels).Ideal;
        Fraction[] terms = [.. AnyPair.Farey(split)];

        // With a silent user the table is one term, and the design is its only optimum.
        Interval[] intervals = terms is [Fraction only]
            ? [new(only, only, new(best.Weight1, best.Weight2, best.Distance))]
            : [.. terms.Zip(terms.Skip(1), (lower, upper) => new Interval(lower, upper, PowerControl.OptimumBetween(split, lower, upper, channels.H1, channels.H2, channels.Power1, channels.Power2)))];
        if (_plot.IsGiven(line))
        {
            using var files = new OutputFiles();
            files.WriteText(_plot.Name, _plot.Of(line), terms.Length > 1 ? Draw(channels, best, intervals) : throw _plot.Refuse("with a silent user there is no ratio of steps to draw."));
            files.Commit();
        }

        using var report = new Report(terminal.Output, format);
        foreach (Interval interval in intervals)
        {
            report.Add(
                ("lower", interval.Lower.ToString()),
                ("upper", interval.Upper.ToString()),
                ("step_ratio", terms.Length > 1 ? interval.Mediant : null),
                ("weight1", interval.Optimum.Weight1),
                ("weight2", interval.Optimum.Weight2),
                ("distance", interval.Optimum.Distance),
                ("best", interval.Optimum.Distance >= best.Distance * (1 - 1e-12)));
        }

        report.Finish();
    }

    private static string Draw(Uplinks channels, Link<AnyPair> best, Interval[] intervals)
    {
        Split split = best.Split;
        double reach1 = channels.H1.Magnitude * Math.Sqrt(channels.Power1) / Qam.Rms(split.M1);
        double reach2 = channels.H2.Magnitude * Math.Sqrt(channels.Power2) / Qam.Rms(split.M2);
        (double least, double most) = (0.25 / split.M2, 4.0 * split.M1);
        IEnumerable<double> ratios = Enumerable.Range(0, 601).Select(index => least * Math.Pow(most / least, index / 600.0))
            .Concat(intervals.Select(interval => interval.Mediant))
            .Concat(intervals.Skip(1).Select(interval => (double)interval.Lower.Numerator / interval.Lower.Denominator));
        return new Chart(
                $"Distance of {split} against the ratio of steps",
                "One user is at full power. The distance is 0 at each term of the Farey table.",
                Chart.Decades("Received step of user 2 over that of user 1", [least, most]),
                Chart.Linear("Distance d (amplitude)", 0, 1.08 * best.Distance))
            .Line("distance", ratios.Order().Select(ratio => (ratio, Math.Min(reach1, reach2 / ratio) * PowerControl.MinimumDistance(split, 1, ratio))), 0, markers: false)
            .Dots("Lemma 1", intervals.Select(interval => (interval.Mediant, interval.Optimum.Distance)), 4, intervals.Length > 200 ? 1.5 : 3)
            .Dots("Theorem 1", [(best.Coarse == User.One ? 1.0 / split.M2 : split.M1, best.Distance)], 1, 6, OxyPlot.MarkerType.Diamond)
            .ToSvg();
    }

    private sealed record Interval(Fraction Lower, Fraction Upper, IntervalOptimum Optimum)
    {
        public double Mediant => (double)(Lower.Numerator + Upper.Numerator) / (Lower.Denominator + Upper.Denominator);
    }
}
