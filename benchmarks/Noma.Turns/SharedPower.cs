using Noma.Cli.Plots;

namespace Noma.Turns;

/// <summary>Draws the distance against the ratio of two flat channels, for users who take turns at sending and at being coarse.</summary>
internal static class SharedPower
{
    private const int Symbols = 1200;

    public static string Svg()
    {
        var split = new Split(4, 4);
        var chart = new Chart("Distance on flat channels", "16-QAM for both users, |h1| = 1, equal limits on mean power", Chart.Linear("|h2| / |h1| (dB)"), Chart.Linear("Distance (dB)"));
        return chart
            .Line("Shared power", Curve(Shared), 2, markers: false)
            .Line("Theorem 1", Curve(h2 => PowerControl.Optimum(split, 1, h2).Distance), 0, dashed: true, markers: false)
            .Line("TDMA", Curve(h2 => RateAllocation.TdmaDistance(split, 1, h2)), 1, markers: false)
            .ToSvg();

        double Shared(double h2)
        {
            float[] distances = new float[Symbols];
            Link.DesignShared<AnyPair>(split, 1, h2, new Iq[Symbols], new Iq[Symbols], distances, new User[Symbols]);
            return distances[0];
        }
    }

    private static IEnumerable<(double X, double Y)> Curve(Func<double, double> distance) =>
        Enumerable.Range(-72, 145).Select(quarter => (quarter / 4.0, 20 * Math.Log10(distance(Math.Pow(10, quarter / 80.0)))));
}
