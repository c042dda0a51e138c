using Noma.Cli.IO;
using Noma.Cli.Links;
using OxyPlot;

namespace Noma.Cli.Plots;

/// <summary>Draws constellations, and samples over them.</summary>
internal static class ConstellationPlot
{
    private const int MostPoints = 4096;
    private const int Ink = 6;

    /// <summary>Draws what each user sends, and their sum at the receiver.</summary>
    public static string Design(DesignedLink link)
    {
        Split split = link.Split;
        return Chart.Row(
            440,
            450,
            Panel($"User 1 sends: {Qam.Name(split.M1)}", new(new(split.M1, 1), link.Precoder1, 0), 0),
            Panel($"User 2 sends: {Qam.Name(split.M2)}", new(new(split.M2, 1), link.Precoder2, 0), 1),
            Panel($"The receiver sees: {Qam.Name(split.M1 * split.M2)}".Replace("-QAM", link.Stepped is null ? "-QAM" : " points"), link.Received, 2));

        static Chart Panel(string title, ReceivedLink constellation, int colour)
        {
            (Complex[] points, double reach, string note) = Visible(constellation);
            return Plane(title, note, "amplitude", reach).Dots(null, Pairs(points), colour, Math.Clamp(60 / Math.Sqrt(points.Length), 1, 4));
        }
    }

    /// <summary>Draws samples over the points that the receiver expects.</summary>
    public static string Samples(ReceivedLink link, Iq[] samples, double evm)
    {
        (Complex[] points, double reach, string note) = Visible(link);
        Complex[] finite = [.. samples.Select(sample => (Complex)sample).Where(Complex.IsFinite)];
        if (note == "" && finite.Length > 0)
        {
            // Show samples that miss the grid altogether, but not the odd outlier.
            reach = Math.Max(reach, 1.05 * finite.Select(Extent).Order().ElementAt(finite.Length * 99 / 100));
        }

        Complex[] shown = [.. finite.Where(sample => Extent(sample) <= reach).Take(MostPoints)];
        return Plane($"Samples over the {link.Split} constellation", Invariant($"EVM {100 * evm:G3} %; {(shown.Length > 0 ? Invariant($"{shown.Length} samples shown") : "no sample lies inside the axes")}. {note}"), "file units", reach)
            .Dots("samples", Pairs(shown), 5, 1.5)
            .Dots("expected points", Pairs(points), Ink, Math.Clamp(70 / Math.Sqrt(points.Length), 1.5, 5), MarkerType.Plus)
            .ToSvg(720, 740);
    }

    /// <summary>Lists the points, or those near 0 when there are too many to tell apart.</summary>
    private static (Complex[] Points, double Reach, string Note) Visible(ReceivedLink link)
    {
        int levels = link.Split.M1 * link.Split.M2;
        double extent = link.Points().Max(Extent);
        if (levels * levels <= MostPoints)
        {
            return ([.. link.Points()], extent == 0 ? 1 : extent * (1.05 + (1.0 / levels)), "");
        }

        double reach = extent * 32 / levels;
        return ([.. link.Points().Where(point => Extent(point) <= reach).Take(4 * MostPoints)], reach, "Only the centre is drawn.");
    }

    public static Chart Plane(string title, string subtitle, string unit, double reach) =>
        new Chart(title, subtitle, Chart.Linear($"In-phase ({unit})", -reach, reach), Chart.Linear($"Quadrature ({unit})", -reach, reach)).Square();

    private static double Extent(Complex point) => Math.Max(Math.Abs(point.Real), Math.Abs(point.Imaginary));

    private static IEnumerable<(double, double)> Pairs(Complex[] points) => points.Select(point => (point.Real, point.Imaginary));
}
