namespace Noma;

/// <summary>A regular QAM whose distance and coarse user change from sample to sample.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct SubcarrierGrid(ReadOnlySpan<float> distances, ReadOnlySpan<User> coarse) : IGrid
{
    /// <summary>The distances between which a sample is usable.</summary>
    public const float TooSmall = (float)(Require.MinDistance / 2);
    public const float TooLarge = (float)(Require.MaxDistance * 2);

    public static bool Varies => true;

    public Spacing Common => new(1);

    public ReadOnlySpan<float> Distances { get; } = distances;

    public ReadOnlySpan<User> Coarse { get; } = coarse;

    [MethodImpl(AggressiveInlining)]
    public static bool MayBeCoarse(User user) => true;

    public UserRates AchievableRates(Split split, double noiseVariance)
    {
        Require.That(!Distances.IsEmpty && Coarse.Length >= Distances.Length, "coarse", "There must be one or more distances, and a coarse user for each.");
        var sum = new RateSum(split);
        for (int index = 0; index < Distances.Length; index++)
        {
            double distance = Distances[index];
            sum.Add(distance is > TooSmall and < TooLarge ? (float)(distance * distance / noiseVariance) : 0, Coarse[index] == User.Two);
        }

        return sum.Mean(Distances.Length);
    }

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs)
    {
        Require.Input(Distances, "distances", outputs);
        Require.Input(Coarse, "coarse", outputs);
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> PrepareSpacing<T>()
        where T : struct, IFloatLanes<T> => default;

    [MethodImpl(AggressiveInlining)]
    public void Detect<TKernels, T>(nuint index, T a, T b, T c, T d, Invariants<T> spacing, ref byte bits1, ref byte bits2)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        Positions(index, ref a, ref b);
        Positions(index + (2 * T.Samples), ref c, ref d);
        TKernels.DetectEitherCoarse<TKernels, T>(a, b, c, d, T.LoadIsTwoWords(ref Raw.At(Coarse, index)), ref bits1, ref bits2);
    }

    [MethodImpl(AggressiveInlining)]
    public (int One, int Two) Detect<TKernels>(nuint index, OneSample sample)
        where TKernels : struct, IPairKernels
    {
        OneSample position = Position(sample, OneSample.LoadPerSample(ref Raw.At(Distances, index)));
        return Raw.At(Coarse, index) == User.Two ? UniformGrid<TwoCoarse>.Labels<TKernels>(position) : UniformGrid<OneCoarse>.Labels<TKernels>(position);
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> PrepareFactors<TNoise, T>(TNoise noise, LlrScales scales, float largest)
        where TNoise : struct, INoise, allows ref struct
        where T : struct, IArithmetic<T> => LlrFactors.Sixteen<T>(scales);

    [MethodImpl(AggressiveInlining)]
    public void Demap<TKernels, TMetric, TNoise, T>(nuint index, T samples, TNoise noise, Invariants<T> prepared, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where TNoise : struct, INoise, allows ref struct
        where T : struct, ILanes<T>
    {
        T distance = T.LoadPerSample(ref Raw.At(Distances, index));
        var input = new SoftInput<T>(Position(samples, distance), LlrFactors.Complete(distance, noise.Variance<T>(index), LlrFactors.Begin(distance, prepared), LlrFactors.Largest));
        Unsafe.SkipInit(out Llrs<T> other);
        TMetric.Compute<TKernels, OneCoarse, T>(input, ref llrs);
        TMetric.Compute<TKernels, TwoCoarse, T>(input, ref other);
        T isTwo = T.LoadIsTwo(ref Raw.At(Coarse, index));
        for (int bit = 0; bit < TKernels.Bits1 + TKernels.Bits2; bit++)
        {
            llrs[bit] = T.Select(isTwo, other[bit], llrs[bit]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Locate<TNoise, T>(nuint index, ref T i, ref T q, TNoise noise, Invariants<T> spacing, Invariants<T> prepared)
        where TNoise : struct, INoise, allows ref struct
        where T : struct, IAxisLanes<T>
    {
        T distance = Raw.Read<float, T>(ref Raw.At(Distances, index));
        (T nudge, T inverse) = (distance * T.All(Spacing.NudgeShare), Inverse(distance));
        (i, q) = ((i + nudge) * inverse, (q + nudge) * inverse);
        return LlrFactors.Complete(distance, noise.VarianceOfEach<T>(index), LlrFactors.Begin(distance, prepared), LlrFactors.LargestForWords);
    }

    [MethodImpl(AggressiveInlining)]
    public void Words<TKernels, T>(nuint index, scoped in Located<T> samples, scoped ref Llrs<T> words)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        ref User users = ref Raw.At(Coarse, index);
        Unsafe.SkipInit(out Llrs<T> spare);
        TKernels.WordsEitherCoarse<TKernels, T>(samples, T.LoadIsTwoOfEach(ref users), T.LoadIsTwoOfAxes(ref users), ref words, ref spare);
    }

    /// <summary>Finds 1/2d. A distance out of range gives NaN, which is what erases a sample.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Inverse<T>(T distance)
        where T : struct, IArithmetic<T>
    {
        T usable = T.Less(T.All(TooSmall), distance) & T.Less(distance, T.All(TooLarge));
        return T.Select(usable, T.All(0.5f) / distance, T.All(float.NaN));
    }

    [MethodImpl(AggressiveInlining)]
    private static T Position<T>(T samples, T distance)
        where T : struct, IArithmetic<T> => (samples + (distance * T.All(Spacing.NudgeShare))) * Inverse(distance);

    /// <summary>Does <see cref="Position"/> on two vectors, with one division for both.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Positions<T>(nuint index, ref T first, ref T second)
        where T : struct, IBlockLanes<T>
    {
        T distance = T.InInterleaveOrder(Raw.Read<float, T>(ref Raw.At(Distances, index)));
        (T nudge, T inverse) = (distance * T.All(Spacing.NudgeShare), Inverse(distance));
        T.Interleave(nudge, nudge, out T firstNudge, out T secondNudge);
        T.Interleave(inverse, inverse, out T firstInverse, out T secondInverse);
        (first, second) = ((first + firstNudge) * firstInverse, (second + secondNudge) * secondInverse);
    }
}
