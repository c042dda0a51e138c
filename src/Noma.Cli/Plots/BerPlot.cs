using OxyPlot;

namespace Noma.Cli.Plots;

/// <summary>One point of a curve. A bound is the top of the interval of a run that saw no error.</summary>
internal readonly record struct BerPoint(string Curve, double X, double Ber, bool IsBound = false);

/// <summary>Draws error rates on a log axis.</summary>
internal static class BerPlot
{
    public static string Draw(string title, string subtitle, string xTitle, IReadOnlyList<BerPoint> points)
    {
        bool isEmpty = points.All(point => point.Ber == 0);
        var chart = new Chart(title, isEmpty ? $"{subtitle}. Every rate is below the axis." : subtitle, isEmpty ? Chart.Linear(xTitle, points.Min(point => point.X) - 1, points.Max(point => point.X) + 1) : Chart.Linear(xTitle), Chart.Decades("Bit error rate", points.Select(point => point.Ber)));
        foreach ((int colour, IGrouping<string, BerPoint> curve) in points.GroupBy(point => point.Curve).Index())
        {
            // Theorem 3's curve lies on the optimal one, which must show through.
            bool isOverlay = curve.Key.Contains("asymptotic");
            chart.Line(curve.Key, curve.Where(point => !point.IsBound && point.Ber > 0).OrderBy(point => point.X).Select(point => (point.X, point.Ber)), colour, dashed: isOverlay, markers: !isOverlay);
            if (curve.Any(point => point.IsBound))
            {
                chart.Dots($"{curve.Key}: upper bound", curve.Where(point => point.IsBound).Select(point => (point.X, point.Ber)), colour, 5, MarkerType.Plus);
            }
        }

        return chart.ToSvg();
    }

    public static string Label(Scheme scheme) => scheme switch
    {
        Scheme.CrNoma => "CR-NOMA",
        Scheme.CrNomaAligned => "CR-NOMA, aligned",
        Scheme.Shared => "NOMA, shared power",
        _ => scheme.ToString().ToUpperInvariant(),
    };
}
