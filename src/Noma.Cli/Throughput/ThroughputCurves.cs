using Noma.Cli.Plots;

namespace Noma.Cli.Throughput;

/// <summary>Draws the rates against the SNR that is swept: user 1's, or else how far user 2 is below it.</summary>
internal static class ThroughputCurves
{
    private static readonly string[] Labels = ["Capacity", "FDMA", "TDMA", "Theorem 1", "Theorem 1 with SIC", "Shared power", "Constant power", "Best design"];

    // Capacity is black, and the rivals' two colours are the faint ones.
    private static readonly int[] Colours = [6, 4, 5, 3, 1, 0, 2, 6];

    public static string Draw(List<(Condition Condition, Access Access, Offer Offer)> points, CodedGoal goal)
    {
        Condition first = points[0].Condition;
        bool bySnr1 = points.Exists(point => point.Condition.Snr1Db != first.Snr1Db);
        bool holdsSnr2 = points.TrueForAll(point => point.Condition.Snr2Db == first.Snr2Db);
        string Held(Condition each) => !bySnr1 ? Invariant($"user 1 at {each.Snr1Db:G4} dB")
            : holdsSnr2 ? Invariant($"user 2 at {each.Snr2Db:G4} dB")
            : Invariant($"a gap of {Math.Round(each.Snr1Db - each.Snr2Db, 6):G4} dB");
        double X(Condition each) => bySnr1 ? each.Snr1Db : each.Snr1Db - each.Snr2Db;

        bool holdsOne = points.TrueForAll(point => Held(point.Condition) == Held(first));
        string code = goal.MaxCodeRate == 1 ? "ideal code" : "NR's code";
        var chart = new Chart(
            $"Equal rates on a {(first.Fading == Fading.Flat ? "flat" : "Rayleigh")} channel",
            Invariant($"{(holdsOne ? Held(first) + "; " : "")}{code}, {goal.MarginDb:G3} dB of margin{(points.Exists(point => point.Offer.Delivery is not null) ? "; crosses are delivered" : "")}"),
            Chart.Linear(bySnr1 ? "SNR of user 1 (dB)" : "User 2 below user 1 (dB)"),
            Chart.Linear("Bits of each user in a resource element"));
        foreach (var curve in points.OrderBy(point => X(point.Condition)).GroupBy(point => (point.Access, Held: Held(point.Condition))))
        {
            (int index, bool isBound) = ((int)curve.Key.Access, curve.Key.Access is Access.Capacity or Access.Best);
            chart.Line(Labels[index] + (holdsOne ? "" : ", " + curve.Key.Held), curve.Select(point => (X(point.Condition), point.Offer.Rate)), Colours[index], dashed: curve.Key.Access is Access.Best or Access.Fdma or Access.Tdma, markers: !isBound || curve.Count() == 1);
            chart.Dots(null, curve.Where(point => point.Offer.Delivery is not null).Select(point => (X(point.Condition), point.Offer.Delivery!.Value.Rate)), Colours[index], 5, OxyPlot.MarkerType.Plus);
        }

        return chart.ToSvg();
    }
}
