namespace Noma.Loops;

/// <summary>The noise variance of each sample.</summary>
internal interface INoise
{
    /// <summary>Gets the variances, if there is one for each sample.</summary>
    ReadOnlySpan<float> Variances { get; }

    void Check<TOutput>(in Outputs<TOutput> outputs);

    T Variance<T>(nuint index)
        where T : struct, ILanes<T>;
}

/// <summary>One variance for all samples.</summary>
internal readonly struct UniformNoise(float noiseVariance) : INoise
{
    public ReadOnlySpan<float> Variances => default;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Positive(noiseVariance);

    [MethodImpl(AggressiveInlining)]
    public T Variance<T>(nuint index)
        where T : struct, ILanes<T> => T.All(noiseVariance);
}

/// <summary>One variance for each sample.</summary>
internal readonly ref struct SampleNoise(ReadOnlySpan<float> noiseVariance) : INoise
{
    public ReadOnlySpan<float> Variances { get; } = noiseVariance;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Input(Variances, nameof(noiseVariance), outputs);

    [MethodImpl(AggressiveInlining)]
    public T Variance<T>(nuint index)
        where T : struct, ILanes<T> => T.LoadPerSample(ref Raw.At(Variances, index));
}
