namespace Noma.Simd;

/// <summary>Lanes with one float for each sample, in order, so that I and Q have vectors of their own.</summary>
internal interface IAxisLanes<T> : IArithmetic<T>, IWordLanes<T>
    where T : struct, IAxisLanes<T>
{
    static abstract void LoadAxes(ref Iq source, out T i, out T q);

    static abstract void LoadAxes(ref Iq16 source, out T i, out T q);

    /// <summary>Loads samples as words: ⌊|x|·scale⌋ up to 32,767, or −1 for NaN. The scale is a power of two from 2⁻⁸⁰ to 2⁸⁰.</summary>
    /// <returns>The magnitudes. The signs are 0 only where those are.</returns>
    static abstract T LoadMagnitudes(ref Iq source, float scale, out T signs);

    /// <summary>Loads samples as words: (min(|x|, limit) · factor) &gt;&gt; shift, all unsigned.</summary>
    static abstract T LoadMagnitudes(ref Iq16 source, T limit, T factor, int shift, out T signs);

    /// <summary>Multiplies words and divides by 65,536, rounding down. They must not both be −32,768.</summary>
    static abstract T MultiplyHigh(T left, T right);

    /// <summary>Turns entries from 0 to 7 into indexes for <see cref="IWordLanes{T}.LookUpWords"/>. The entry −1 looks up 0.</summary>
    static abstract T WordIndex(T entries);

    static abstract void StoreAxes(T i, T q, ref Iq destination);

    /// <summary>Limits a value to ±limit. NaN stays.</summary>
    static abstract T Clamp(T value, float limit);

    /// <summary>Stores float LLRs, given as I and Q of each bit in turn, with the pair's generated shuffles where the lanes have them.</summary>
    /// <remarks>It may spoil 36 vectors from the first LLR on.</remarks>
    static abstract void StoreFloats<TKernels>(ref T llrs, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels;

    /// <summary>Loads a mask of the samples whose entry is <see cref="User.Two"/>.</summary>
    static abstract T LoadIsTwoOfEach(ref User source);

    /// <summary>Loads the same mask for the words of both axes.</summary>
    static abstract T LoadIsTwoOfAxes(ref User source);

    /// <summary>Stores a block's words with the pair's generated shuffles, where the lanes have them.</summary>
    static abstract void StoreWords<TKernels>(ref Llrs<T> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels;
}
