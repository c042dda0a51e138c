namespace Noma;

/// <summary>
/// How a call's samples become 16-bit words: they are multiplied by a power of two, and rounded towards 0. One d is then
/// <see cref="Unit"/> counts. So <see cref="Iq"/> and <see cref="Iq16"/> samples of the same value give the same words.
/// </summary>
/// <remarks>
/// The unit is so large that a count moves no unsaturated LLR by 1/2. A byte is then off by less than 1.2: 1/2 from its
/// rounding, 1/2 from the sample and the slope, and 0.12 where the sample takes the piece next to its own.
/// Samples and roots are both rounded down, so no LLR gets the wrong sign.
/// </remarks>
internal struct FixedPointFormat
{
    /// <summary>The LLR from which a byte is saturated, whichever way it was rounded.</summary>
    private const float Saturated = 129;

    /// <summary>The counts for each step of a byte. It is a little over 2, so that a rounded slope stays under 1/2.</summary>
    private const float CountsPerStep = 2.01f;

    /// <summary>The least unit, which leaves the factors that find a cell within a word.</summary>
    private const float LeastUnit = 8.01f;

    /// <summary>The power of two.</summary>
    public float Scale;

    /// <summary>The counts in one d.</summary>
    public float Unit;

    /// <summary>32,768 over the unit.</summary>
    public float PerCount;

    /// <summary>4d²/N0 times user 1's scale, which is what a slope of 1 adds to a byte in one d.</summary>
    public float Factor1;

    public float Factor2;

    /// <summary>Gets the bits by which the scale shifts an integer left.</summary>
    public readonly int LeftShift
    {
        [MethodImpl(AggressiveInlining)]
        get => Math.Max(Raw.Log2(Scale), 0);
    }

    public readonly int RightShift
    {
        [MethodImpl(AggressiveInlining)]
        get => Math.Max(-Raw.Log2(Scale), 0);
    }

    /// <summary>Chooses the format, unless a word is too short for both the precision and the range that these LLRs need.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool TryChoose<TKernels, TGrid, TSample>(Spacing spacing, float variance, LlrScales scales, out FixedPointFormat format)
        where TKernels : struct, IPairKernels
        where TGrid : struct, IGrid, allows ref struct
    {
        double factor = 4.0 * spacing.Distance * spacing.Distance / variance;
        (format.Factor1, format.Factor2) = ((float)(factor * scales.One), (float)(factor * scales.Two));
        float steepest = float.MaxNative(
            Steepest(format.Factor1, Steps<TKernels, TGrid>.Span(User.One)), Steepest(format.Factor2, Steps<TKernels, TGrid>.Span(User.Two)));

        // The first power of two above the least unit over d.
        float least = float.MaxNative(CountsPerStep * steepest, LeastUnit);
        format.Scale = Raw.RoundDownToPowerOfTwo(4 * least * spacing.Inverse);
        format.Unit = spacing.Distance * format.Scale;
        format.PerCount = 32768 / format.Unit;

        // A word must reach so far past the outermost point that every LLR saturates.
        bool isInteger = typeof(TSample) == typeof(Iq16);
        int mostShift = isInteger ? 15 : 80;
        int largest = isInteger ? short.MaxValue >> format.LeftShift << format.LeftShift : short.MaxValue;
        float past = (largest * format.PerCount / 32768) + 1 - (1 << (TKernels.Bits1 + TKernels.Bits2));
        return format.Unit < short.MaxValue / 2 && Raw.Log2(format.Scale) >= -mostShift && Raw.Log2(format.Scale) <= mostShift
            && Saturates(format.Factor1, Steps<TKernels, TGrid>.Step(User.One), past)
            && Saturates(format.Factor2, Steps<TKernels, TGrid>.Step(User.Two), past);
    }

    /// <summary>
    /// Bounds what one d adds to a user's unsaturated LLRs. Slopes go up to half its span, but where the slope is k,
    /// the LLR is at least factor·k(k − 1).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static float Steepest(float factor, int span) => float.MinNative(factor * (span / 2), float.MaxNative(factor, Saturated));

    /// <summary>Tells whether a user's weakest LLR has saturated at some multiple of d past the outermost point.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool Saturates(float factor, int step, float past) => step == 0 || factor * step * (step + past) >= Saturated;
}
