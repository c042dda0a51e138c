namespace Noma.Cli;

/// <summary>The sum at the receiver: any two gains, or a regular grid, which the quantizer can decide.</summary>
internal sealed record ReceivedLink(Split Split, Complex Gain1, Complex Gain2, (double Distance, User Coarse)? Grid = null)
{
    /// <summary>Gets the RMS of the points.</summary>
    public double Rms => double.Hypot(Gain1.Magnitude * Qam.Rms(Split.M1), Gain2.Magnitude * Qam.Rms(Split.M2));

    public static ReceivedLink OnGrid(Split split, double distance, User coarse) => new(
        split, split.M1 == 1 ? 0 : distance * (coarse == User.One ? split.M2 : 1), split.M2 == 1 ? 0 : distance * (coarse == User.Two ? split.M1 : 1), (distance, coarse));

    public ReceivedLink Scaled(double scale) => Grid is var (distance, coarse) ? OnGrid(Split, distance * scale, coarse) : new(Split, Gain1 * scale, Gain2 * scale);

    public IReceiver Receiver() => Grid is var (distance, coarse) ? new Receiver<AnyPair>(Split, distance, coarse) : new JointReceiver<AnyPair>(Split, Gain1, Gain2);

    public double Evm(ReadOnlySpan<Iq> samples) =>
        Grid is var (distance, coarse) ? new Receiver<AnyPair>(Split, distance, coarse).Evm(samples) : new JointReceiver<AnyPair>(Split, Gain1, Gain2).Evm(samples);

    public IEnumerable<Complex> Points() => Qam.Points(Split.M1).SelectMany(_ => Qam.Points(Split.M2), (one, two) => (Gain1 * one) + (Gain2 * two));
}
