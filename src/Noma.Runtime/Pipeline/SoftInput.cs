using Noma.Lanes;

namespace Noma.Pipeline;

/// <summary>One vector of positions and gains, made so safe that no later step can give NaN.</summary>
internal readonly struct SoftInput<T>
    where T : struct, ILanes<T>
{
    /// <summary>Leaves room below the largest float for a factor of 8192.</summary>
    private const float Largest = 1e34f;

    public readonly T Position;

    /// <summary>16·d²/N0 times the user's scale, or 0 for a NaN position or a variance that is not positive.</summary>
    public readonly T Gain1;

    /// <inheritdoc cref="Gain1"/>
    public readonly T Gain2;

    [MethodImpl(AggressiveInlining)]
    public SoftInput(T position, T distance, T variance, LlrScales scales)
    {
        // d/N0 first: d² alone leaves the range of float sooner.
        T ratio = (distance / variance) & T.Less(T.All(0), variance);
        T known = T.IsNumber(position);
        Position = LaneMaths.Limit(position, Largest);
        Gain1 = Gain(ratio, distance, scales.One) & known;
        Gain2 = Gain(ratio, distance, scales.Two) & known;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Gain(T ratio, T distance, float scale) =>
        T.Min(ratio * T.Min(distance * T.All(16 * scale), T.All(float.MaxValue)), T.All(Largest));
}
