namespace Noma.Loops;

/// <summary>
/// A user's <i>factor</i> is 16·d²/N0 times its scale. It turns lengths in units of 2d into that user's LLRs. It is found
/// as (d/N0)·(16·d·scale), because d² overflows sooner.
/// </summary>
internal static class LlrFactors
{
    /// <summary>The cap on factors and on positions. It leaves room below the largest float for a slope of 8192.</summary>
    public const float Largest = 1e34f;

    /// <summary>The cap for the word kernels. At it, a sample 1e-16·d from a boundary saturates, and a sample of 0 still gives 0.</summary>
    public const float LargestForWords = 1e20f;

    /// <summary>Finds 16·scale for each user.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> Sixteen<T>(LlrScales scales)
        where T : struct, IArithmetic<T> => new(T.All(16 * scales.One), T.All(16 * scales.Two));

    /// <summary>Multiplies by d.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> Begin<T>(T distance, Invariants<T> sixteen)
        where T : struct, IArithmetic<T> => new(T.Min(distance * sixteen.First, T.All(float.MaxValue)), T.Min(distance * sixteen.Second, T.All(float.MaxValue)));

    /// <summary>Multiplies by d/N0, up to a cap. The factors are 0 where N0 is not positive.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> Complete<T>(T distance, T variance, Invariants<T> begun, float largest)
        where T : struct, IArithmetic<T>
    {
        // The JIT makes a +0 anew in each turn of a loop, and takes −0 from memory.
        T ratio = (distance / variance) & T.Less(T.All(-0f), variance);
        return new(T.Min(ratio * begun.First, T.All(largest)), T.Min(ratio * begun.Second, T.All(largest)));
    }
}
