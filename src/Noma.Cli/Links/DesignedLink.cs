namespace Noma.Cli.Links;

/// <summary>Both users' channels and power limits.</summary>
internal sealed record Uplinks(Complex H1, Complex H2, double Power1, double Power2);

/// <summary>Theorem 1's link and, when power is set in steps, the stepped link that is used in its place.</summary>
internal sealed record DesignedLink(Uplinks Channels, Link<AnyPair> Ideal, SteppedLink<AnyPair>? Stepped)
{
    public Split Split => Ideal.Split;

    public double Distance => Stepped?.Distance ?? Ideal.Distance;

    public Complex Precoder1 => Stepped?.Precoder1 ?? Ideal.Precoder1;

    public Complex Precoder2 => Stepped?.Precoder2 ?? Ideal.Precoder2;

    /// <summary>Gets the sum as the receiver sees it.</summary>
    public ReceivedLink Received =>
        Stepped is { } stepped ? new(Split, stepped.Gain1, stepped.Gain2) : ReceivedLink.OnGrid(Split, Ideal.Distance, Ideal.Coarse);

    public static DesignedLink Of(Split split, Uplinks channels, double? stepDb = null, double maxBackOffDb = double.PositiveInfinity)
    {
        (Complex h1, Complex h2, double power1, double power2) = channels;
        return new(
            channels,
            Link.Design<AnyPair>(split, h1, h2, power1, power2),
            stepDb is { } step ? Link.DesignStepped<AnyPair>(split, h1, h2, step, power1, power2, maxBackOffDb) : null);
    }
}
