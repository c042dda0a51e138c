namespace Noma.Loops;

/// <summary>The noise variance of each sample, and when its share of the <see cref="LlrFactors"/> is worked out.</summary>
internal interface INoise
{
    /// <summary>Gets a value indicating whether all samples have one variance.</summary>
    static abstract bool IsUniform { get; }

    /// <summary>Gets the variances, if there is one for each sample.</summary>
    ReadOnlySpan<float> Variances { get; }

    /// <summary>Gets the variance, if all samples have one.</summary>
    float Common { get; }

    void Check<TOutput>(in Outputs<TOutput> outputs);

    /// <summary>Loads each sample's variance into both its I and its Q lane.</summary>
    T Variance<T>(nuint index)
        where T : struct, ILanes<T>;

    /// <summary>Loads each sample's variance into one lane.</summary>
    T VarianceOfEach<T>(nuint index)
        where T : struct, IAxisLanes<T>;

    /// <summary>Works out as much of the factors as does not change while the distance stays the same.</summary>
    Invariants<T> Prepare<T>(T distance, LlrScales scales, float largest)
        where T : struct, IArithmetic<T>;

    /// <summary>Completes the factors that <see cref="Prepare"/> began.</summary>
    Invariants<T> Factors<T>(T distance, T variance, Invariants<T> prepared, float largest)
        where T : struct, IArithmetic<T>;
}

/// <summary>One variance for all samples.</summary>
internal readonly struct UniformNoise(float noiseVariance) : INoise
{
    public static bool IsUniform => true;

    public ReadOnlySpan<float> Variances => default;

    public float Common => noiseVariance;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Positive(noiseVariance);

    [MethodImpl(AggressiveInlining)]
    public T Variance<T>(nuint index)
        where T : struct, ILanes<T> => T.All(noiseVariance);

    [MethodImpl(AggressiveInlining)]
    public T VarianceOfEach<T>(nuint index)
        where T : struct, IAxisLanes<T> => T.All(noiseVariance);

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>(T distance, LlrScales scales, float largest)
        where T : struct, IArithmetic<T> => LlrFactors.Complete(distance, T.All(noiseVariance), LlrFactors.Begin(distance, LlrFactors.Sixteen<T>(scales)), largest);

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Factors<T>(T distance, T variance, Invariants<T> prepared, float largest)
        where T : struct, IArithmetic<T> => prepared;
}

/// <summary>One variance for each sample.</summary>
internal readonly ref struct SampleNoise(ReadOnlySpan<float> noiseVariance) : INoise
{
    public static bool IsUniform => false;

    public ReadOnlySpan<float> Variances { get; } = noiseVariance;

    public float Common => 0;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Input(Variances, nameof(noiseVariance), outputs);

    [MethodImpl(AggressiveInlining)]
    public T Variance<T>(nuint index)
        where T : struct, ILanes<T> => T.LoadPerSample(ref Raw.At(Variances, index));

    [MethodImpl(AggressiveInlining)]
    public T VarianceOfEach<T>(nuint index)
        where T : struct, IAxisLanes<T> => Raw.Read<float, T>(ref Raw.At(Variances, index));

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>(T distance, LlrScales scales, float largest)
        where T : struct, IArithmetic<T> => LlrFactors.Begin(distance, LlrFactors.Sixteen<T>(scales));

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Factors<T>(T distance, T variance, Invariants<T> prepared, float largest)
        where T : struct, IArithmetic<T> => LlrFactors.Complete(distance, variance, prepared, largest);
}
