namespace Noma;

/// <summary>One regular QAM for all samples.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct UniformGrid<TCoarse>(Spacing uniform) : IGrid
    where TCoarse : struct, ICoarse
{
    public static bool Varies => false;

    public Spacing Common => uniform;

    public ReadOnlySpan<float> Distances => default;

    public ReadOnlySpan<User> Coarse => default;

    [MethodImpl(AggressiveInlining)]
    public static bool MayBeCoarse(User user) => user == TCoarse.User;

    /// <summary>Quantizes one position, and gives each user's label.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (int One, int Two) Labels<TKernels>(OneSample position)
        where TKernels : struct, IPairKernels
    {
        TCoarse.Slice<TKernels>(position.I, out int i1, out int i2);
        TCoarse.Slice<TKernels>(position.Q, out int q1, out int q2);
        return (TKernels.Label1(i1, q1), TKernels.Label2(i2, q2));
    }

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs)
    {
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> PrepareSpacing<T>()
        where T : struct, IFloatLanes<T> => new(T.All(uniform.Nudge), T.All(uniform.Inverse));

    [MethodImpl(AggressiveInlining)]
    public void Detect<TKernels, T>(nuint index, T a, T b, T c, T d, Invariants<T> spacing, ref byte bits1, ref byte bits2)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T> =>
        TCoarse.Detect<TKernels, T>(Position(a, spacing), Position(b, spacing), Position(c, spacing), Position(d, spacing), ref bits1, ref bits2);

    [MethodImpl(AggressiveInlining)]
    public (int One, int Two) Detect<TKernels>(nuint index, OneSample sample)
        where TKernels : struct, IPairKernels => Labels<TKernels>(uniform.Position(sample));

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> PrepareFactors<TNoise, T>(TNoise noise, LlrScales scales, float largest)
        where TNoise : struct, INoise, allows ref struct
        where T : struct, IArithmetic<T> => noise.Prepare(T.All(uniform.Distance), scales, largest);

    [MethodImpl(AggressiveInlining)]
    public void Demap<TKernels, TMetric, TNoise, T>(nuint index, T samples, TNoise noise, Invariants<T> prepared, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where TNoise : struct, INoise, allows ref struct
        where T : struct, ILanes<T>
    {
        Invariants<T> factors = noise.Factors(T.All(uniform.Distance), noise.Variance<T>(index), prepared, LlrFactors.Largest);
        TMetric.Compute<TKernels, TCoarse, T>(new(uniform.Position(samples), factors), ref llrs);
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Locate<TNoise, T>(nuint index, ref T i, ref T q, TNoise noise, Invariants<T> spacing, Invariants<T> prepared)
        where TNoise : struct, INoise, allows ref struct
        where T : struct, IAxisLanes<T>
    {
        (i, q) = (Position(i, spacing), Position(q, spacing));
        return noise.Factors(T.All(uniform.Distance), noise.VarianceOfEach<T>(index), prepared, LlrFactors.LargestForWords);
    }

    [MethodImpl(AggressiveInlining)]
    public void Words<TKernels, T>(nuint index, scoped in Located<T> samples, scoped ref Llrs<T> words)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T> => TCoarse.Words<TKernels, T>(samples, ref words);

    [MethodImpl(AggressiveInlining)]
    private static T Position<T>(T samples, Invariants<T> spacing)
        where T : struct, IFloatLanes<T> => (samples + spacing.First) * spacing.Second;
}
