namespace Noma;

/// <summary>One vector of positions and gains, made so safe that no later step can give NaN.</summary>
internal readonly struct SoftInput<T>
    where T : struct, ILanes<T>
{
    /// <summary>Leaves room below the largest float for a factor of 8192.</summary>
    public const float Largest = 1e34f;

    public readonly T Position;
    public readonly T Gain1;
    public readonly T Gain2;

    /// <summary>Limits the positions, and zeroes the gains where a position is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public SoftInput(T position, T gain1, T gain2)
    {
        T known = T.IsNumber(position);

        // Adding 2⁻⁴⁰ and taking it away rounds off the nudge, so that a sample of 0 has LLR 0 at any SNR.
        Position = LaneMaths.Limit(position, Largest) + T.All(9.094947e-13f) - T.All(9.094947e-13f);
        Gain1 = gain1 & known;
        Gain2 = gain2 & known;
    }
}
