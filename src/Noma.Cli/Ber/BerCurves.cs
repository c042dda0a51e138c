using Noma.Cli.IO;
using Noma.Cli.Plots;
using Noma.Cli.Reports;

namespace Noma.Cli.Ber;

/// <summary>Draws the points of noma ber: against the SNR, or at a single SNR against the quantity that is swept.</summary>
internal static class BerCurves
{
    private static readonly Quantity[] Quantities =
    [
        new("SNR, 1/N0 (dB)", "SNR {0:G4} dB", point => point.SnrDb),
        new("Path gain of user 1 (dB)", "path gain 1 {0:G3} dB", point => 20 * Math.Log10(point.Scenario.Channel.H1.Magnitude)),
        new("Path gain of user 2 (dB)", "path gain 2 {0:G3} dB", point => 20 * Math.Log10(point.Scenario.Channel.H2.Magnitude)),
        new("RMS phase error (degrees)", "{0}° phase error", point => point.Scenario.Scheme == Scheme.Noma ? point.Scenario.PhaseErrorDegrees : null),
    ];

    public static string Draw(List<Measurement> points)
    {
        Quantity[] swept = Array.FindAll(Quantities, quantity => quantity.Values(points).Length > 1);
        Quantity x = swept is [var first, ..] ? first : Quantities[0];
        Measurement shown = points.Find(point => point.Scenario.Scheme == Scheme.Noma) ?? points[0];
        Scenario scenario = shown.Scenario;
        bool namesControls = points.Exists(point => point.Scenario.Antennas > 1 || !point.Scenario.ControlsPhase);
        bool namesReceivers = points.Exists(point => point.Scenario is { Receiver: not ReceiverKind.Quantizer, Antennas: 1, ControlsPhase: true });
        (double one, double two) = (scenario.Channel.H1.Magnitude, scenario.Channel.H2.Magnitude);
        string?[] notes =
        [
            !scenario.Channel.Fades ? Invariant($"|h1| = {one:G3}, |h2| = {two:G3}") : $"Rayleigh, path gains {Fixed(1, one * one)} and {Fixed(2, two * two)}",
            x == Quantities[0] ? null : Quantities[0].Text(shown),
            scenario.StepDb > 0 ? Invariant($"{scenario.StepDb} dB steps") : null,
            scenario.PhaseErrorDegrees > 0 && !swept.Contains(Quantities[3]) ? Quantities[3].Text(shown) : null,
            scenario.EstimateError > 0 ? Invariant($"{10 * Math.Log10(scenario.EstimateError):G3} dB estimate error") : null,
        ];

        // A rival has no phase error, so its one point is a level line against that.
        return BerPlot.Draw(
            (points[0].Counts is null ? "Exact" : "Simulated") + " error rate, "
                + (scenario.Rates == Rates.Fixed ? $"sizes {scenario.Split}" : Invariant($"{Report.NameOf(scenario.Rates)} split of {scenario.Split.M1 * scenario.Split.M2}")),
            string.Join("; ", notes.OfType<string>()),
            x.Axis,
            [.. points.SelectMany(point => x.Of(point) is { } place ? [place] : x.Values(points), (point, place) => new BerPoint(Label(point), place, point.Ber, point.IsBound))]);

        string Fixed(int quantity, double gain) => swept.Contains(Quantities[quantity]) ? "swept" : Invariant($"{gain:G3}");

        string Label(Measurement point) => BerPlot.Label(point.Scenario.Scheme)
            + (namesControls ? Invariant($", {point.Scenario.Antennas} antenna{(point.Scenario.Antennas > 1 ? "s" : "")}") : "")
            + (namesControls && point.Scenario.Scheme == Scheme.Noma ? (point.Scenario.ControlsPhase ? ", phase" : ", power") : "")
            + (namesReceivers && point.Scenario.Scheme == Scheme.Noma ? $", {Report.NameOf(point.Scenario.Receiver)}" : "")
            + string.Concat(swept.Skip(1).Where(quantity => quantity.Of(point) is not null).Select(quantity => ", " + quantity.Text(point)));
    }

    /// <summary>Something that may be swept: its axis, its words in a label, and its value where it applies.</summary>
    private sealed record Quantity(string Axis, string Words, Func<Measurement, double?> Of)
    {
        public double[] Values(List<Measurement> points) => [.. points.Select(Of).OfType<double>().Distinct()];

        public string Text(Measurement point) => string.Format(null, Words, Of(point));
    }
}
