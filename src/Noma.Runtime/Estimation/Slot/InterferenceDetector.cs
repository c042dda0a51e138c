namespace Noma;

/// <summary>Tells whether residuals are mostly interference that a combiner can null: whether one antenna's can be predicted from the others'.</summary>
internal sealed class InterferenceDetector
{
    /// <summary>The subcarriers over which an interferer's direction is taken to hold.</summary>
    private const int Band = 24;

    /// <summary>The bands and the antennas that are looked at. More would only take time.</summary>
    private const int Most = 8;

    /// <summary>
    /// The depth of the null from which the fitted filter's bias costs more than the wide filter's noise. That bias is among the residuals,
    /// so an interferer 20 dB above the noise shows only this depth.
    /// </summary>
    private const double Depth = 20;

    private readonly Iq[] _room = new Iq[Cholesky.RoomLength(Most)];

    public bool IsStrong(ReadOnlySpan<Iq> residuals, int antennas, int perSubcarrier)
    {
        (int each, int used) = (residuals.Length / antennas, Math.Min(antennas, Most));
        (int width, double power, double left) = (Math.Min(Band * perSubcarrier, each), 0, 0);
        var cholesky = new Cholesky(used, _room);
        for (int band = 0; band < Most; band++)
        {
            // The last pivot of a covariance is what the earlier antennas leave of the last one's power.
            Interference.Sum(residuals[(band * (each - width) / (Most - 1))..], each, used, width, 1.0 / width, 0, cholesky.Factor);
            power += cholesky.Factor[^1].I;
            cholesky.Of(cholesky.Factor, zero: float.Epsilon);
            left += 1 / cholesky.Factor[^1].MagnitudeSquared();
        }

        return power > Depth * left;
    }
}
