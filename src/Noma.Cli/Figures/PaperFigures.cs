using Noma.Cli.Plots;
using Noma.Cli.Reports;

namespace Noma.Cli.Figures;

/// <summary>One panel of a figure, drawn and as CSV.</summary>
internal sealed record Panel(string Name, string Svg, string Csv);

/// <summary>The paper's four figures and its claimed gains. Both users have power 1, and E|h|² = 2δ² with δ1² = 1.</summary>
internal sealed class PaperFigures(CancellationToken stop)
{
    public const int PanelCount = 8;

    private const double NearFar = 1.0 / 64;
    private const double ComparedBer = 1e-3;

    private static readonly Scheme[] Solvable = [Scheme.Noma, Scheme.Tdma, Scheme.Fdma];
    private static readonly SimulationOptions Simulation = new() { TargetErrors = 4000, MaxSymbols = 20_000_000 };

    public static IEnumerable<(string, object?)[]> Gains()
    {
        foreach ((Rates rates, double delta2, double claimed) in new (Rates, double, double)[] { (Rates.Fixed, 1, 5), (Rates.Fixed, NearFar, 10), (Rates.Optimal, 1, 3), (Rates.Optimal, NearFar, 5) })
        {
            double Snr(Scheme scheme) => new ExactBer(Setting(scheme, rates, delta2)).SnrFor(ComparedBer);
            (double noma, double fdma, double tdma) = (Snr(Scheme.Noma), Snr(Scheme.Fdma), Snr(Scheme.Tdma));
            yield return
            [
                ("rates", Report.NameOf(rates)),
                ("delta2_squared", delta2),
                ("ber", ComparedBer),
                ("noma_snr_db", Math.Round(noma, 2)),
                ("gain_over_tdma_db", Math.Round(tdma - noma, 2)),
                ("gain_over_fdma_db", Math.Round(fdma - noma, 2)),
                ("claimed_gain_db", claimed),
            ];
        }
    }

    /// <summary>Works out the panels one by one.</summary>
    public IEnumerable<Panel> Panels()
    {
        yield return AgainstSnr("1a", Rates.Fixed, 1);
        yield return AgainstSnr("1b", Rates.Fixed, NearFar);
        yield return AgainstSecondUser("2a", 40);
        yield return AgainstSecondUser("2b", 50);
        yield return AgainstSnr("3a", Rates.Optimal, 1);
        yield return AgainstSnr("3b", Rates.Optimal, NearFar);
        yield return Distances("4a", 64);
        yield return Distances("4b", 256);
    }

    private static Scenario Setting(Scheme scheme, Rates rates, double delta2) => new(scheme, new(8, 8), Channel.Rayleigh(2, 2 * delta2)) { Rates = rates };

    private static Panel Distances(string name, int m)
    {
        Split[] splits = [.. Enumerable.Range(0, int.Log2(m) + 1).Select(bits => new Split(1 << bits, m >> bits))];
        double[] channels = [1, 0.25, 0.0625];
        (double H2, Split Split, double Noma, double Tdma)[] rows =
            [.. channels.SelectMany(_ => splits, (h2, split) => (h2, split, PowerControl.Optimum(split, 1, h2).Distance, RateAllocation.TdmaDistance(split, 1, h2)))];
        var chart = new Chart(
            Invariant($"Figure {name}: distance of each split of M = {m}"),
            "|h1| = 1",
            Chart.Octaves("M1 (levels per axis)"),
            Chart.Decades("Distance d (amplitude)", rows.SelectMany(row => new[] { row.Noma, row.Tdma })));
        foreach ((int colour, double h2) in channels.Index())
        {
            chart.Line(Invariant($"NOMA, |h2| = {h2}"), rows.Where(row => row.H2 == h2).Select(row => ((double)row.Split.M1, row.Noma)), colour)
                .Line(Invariant($"TDMA, |h2| = {h2}"), rows.Where(row => row.H2 == h2).Select(row => ((double)row.Split.M1, row.Tdma)), colour, dashed: true);
        }

        return new($"figure{name}", chart.ToSvg(), Report.Csv(rows.Select(row => new (string, object?)[] { ("abs_h2", row.H2), ("m1", row.Split.M1), ("m2", row.Split.M2), ("noma_distance", row.Noma), ("tdma_distance", row.Tdma) })));
    }

    private Panel AgainstSnr(string name, Rates rates, double delta2) => ErrorRates(
        name,
        rates == Rates.Fixed ? "two 64-QAM users" : "best split of M = 64",
        $"Rayleigh fading, δ1² = 1, δ2² = {(delta2 == 1 ? "1" : "1/64")}",
        "SNR, 1/N0 (dB)",
        rates,
        [.. Enumerable.Range(4, 11).Select(step => (X: 5.0 * step, SnrDb: 5.0 * step, Delta2: delta2))]);

    private Panel AgainstSecondUser(string name, double snrDb) => ErrorRates(
        name,
        Invariant($"two 64-QAM users at {snrDb} dB SNR"),
        "Rayleigh fading, δ1² = 1",
        "Strength of user 2, δ2² (dB)",
        Rates.Fixed,
        [.. Enumerable.Range(-4, 13).Select(step => (X: 5.0 * step, SnrDb: snrDb, Delta2: Math.Pow(10, step / 2.0)))]);

    private Panel ErrorRates(string name, string title, string subtitle, string xTitle, Rates rates, (double X, double SnrDb, double Delta2)[] places)
    {
        List<(string Label, Measurement[] Points)> curves = [.. Solvable.Select(scheme => (BerPlot.Label(scheme), Curve(scheme, rates)))];
        List<(string Label, Measurement[] Points)> drawn = [.. curves];
        if (rates == Rates.Fixed)
        {
            // The paper does not say whether CR-NOMA undoes the channels' phase. Both are in the CSV; the stronger is drawn.
            curves.AddRange(new[] { Scheme.CrNoma, Scheme.CrNomaAligned }.Select(scheme => (BerPlot.Label(scheme), Curve(scheme, rates))));
            drawn.Add(curves[^2..].MinBy(curve => curve.Points.Sum(point => Math.Log(point.Ber))));
        }
        else
        {
            curves.Add(("NOMA, asymptotic", Curve(Scheme.Noma, Rates.Asymptotic)));
            drawn.Add(curves[^1]);
        }

        return new(
            $"figure{name}",
            BerPlot.Draw($"Figure {name}: {title}", subtitle, xTitle, [.. drawn.SelectMany(curve => curve.Points.Zip(places, (point, place) => new BerPoint(curve.Label, place.X, point.Ber, point.IsBound)))]),
            Report.Csv(curves.SelectMany(curve => curve.Points.Zip(places, (point, place) => ((string, object?)[])[("delta2_squared", place.Delta2), .. point.Row]))));

        Measurement[] Curve(Scheme scheme, Rates chosen) => [.. places.Select(place =>
        {
            stop.ThrowIfCancellationRequested();
            Scenario scenario = Setting(scheme, chosen, place.Delta2);
            return scenario.HasExactRate
                ? new(scenario, place.SnrDb, new ExactBer(scenario).At(place.SnrDb))
                : Measurement.Simulate(scenario, place.SnrDb, Simulation, _ => { }, stop);
        })];
    }
}
