namespace Noma;

/// <summary>One vector of positions and <see cref="LlrFactors"/>, limited so that no LLR made from them is NaN.</summary>
internal readonly struct SoftInput<T>
    where T : struct, ILanes<T>
{
    public readonly T Position;
    public readonly T Factor1;
    public readonly T Factor2;

    /// <summary>Limits the positions, and zeroes the factors where a position is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public SoftInput(T position, Invariants<T> factors)
    {
        T known = T.IsNumber(position);

        // Adding 2⁻⁴⁰ and taking it away rounds off the nudge, so that a sample of 0 has LLR 0 at any SNR.
        Position = LaneMaths.Limit(position, LlrFactors.Largest) + T.All(9.094947e-13f) - T.All(9.094947e-13f);
        Factor1 = factors.First & known;
        Factor2 = factors.Second & known;
    }
}
