namespace Noma.Simulation;

/// <summary>The counts of a simulation, and a 95 % confidence interval on the rate of both users together.</summary>
/// <param name="Symbols">The symbols sent. Under TDMA and FDMA, one symbol of each user counts as one.</param>
/// <param name="Bits1">The bits that user 1 sent.</param>
/// <param name="Bits2">The bits that user 2 sent.</param>
/// <param name="Errors1">User 1's wrong bits.</param>
/// <param name="Errors2">User 2's wrong bits.</param>
/// <param name="Lower">The interval's lower end.</param>
/// <param name="Upper">The interval's upper end. It is above 0 even when no bit was wrong.</param>
public readonly record struct SimulatedBer(long Symbols, long Bits1, long Bits2, long Errors1, long Errors2, double Lower, double Upper)
{
    /// <summary>Gets the wrong bits of both users.</summary>
    public long Errors => Errors1 + Errors2;

    /// <summary>Gets the share of bits that were wrong. When <see cref="Errors"/> is 0, report <see cref="Upper"/> instead.</summary>
    public BitErrorRates Rates => new((double)Errors / (Bits1 + Bits2), (double)Errors1 / Bits1, (double)Errors2 / Bits2);
}
