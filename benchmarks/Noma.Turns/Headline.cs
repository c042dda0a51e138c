using System.Globalization;
using Noma.Cli.Plots;
using OxyPlot;
using OxyPlot.Axes;

namespace Noma.Turns;

/// <summary>Draws the speed against the peers, from a file of measured times.</summary>
internal static class Headline
{
    public static string Svg(string[] csv)
    {
        (string Job, string Vectors, double Ratio)[] rows = [.. csv.Skip(1).Select(line => line.Split(',')).Select(cells =>
            ($"{cells[0]}{(cells[1] == "" ? "" : $" ({cells[1]}, {cells[2]})")} against {cells[3]}", cells[4], double.Parse(cells[6], CultureInfo.InvariantCulture) / double.Parse(cells[5], CultureInfo.InvariantCulture)))];
        List<string> jobs = [.. rows.Select(row => row.Job).Distinct().Reverse()];
        var names = new CategoryAxis { IsTickCentered = true, ItemsSource = jobs };
        var chart = new Chart("Speed of byte LLRs and of the LDPC code", "One core of an AMD Zen 5. Left of the line, the peer is faster.", Chart.Linear("Times the peer's speed", 0, 7.5), names);
        MarkerType[] markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle];
        foreach ((int index, var width) in rows.GroupBy(row => row.Vectors).Index())
        {
            chart.Dots(width.Key, width.Select(row => (row.Ratio, (double)jobs.IndexOf(row.Job))), index, 5, markers[index]);
        }

        return chart.Line("", [(1, -0.5), (1, jobs.Count - 0.5)], 6, dashed: true, markers: false).LegendBelow().ToSvg(1050, 820);
    }
}
