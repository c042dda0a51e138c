using Noma.Lanes;

namespace Noma.Pipeline;

/// <summary>The noise variance of each sample.</summary>
internal interface INoise
{
    void Check<TOutput>(in Outputs<TOutput> outputs);

    T Variance<T>(nuint index)
        where T : struct, ILanes<T>;
}

/// <summary>One variance for all samples.</summary>
internal readonly struct UniformNoise(float noiseVariance) : INoise
{
    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Positive(noiseVariance);

    [MethodImpl(AggressiveInlining)]
    public T Variance<T>(nuint index)
        where T : struct, ILanes<T> => T.All(noiseVariance);
}

/// <summary>One variance for each sample.</summary>
internal readonly ref struct SampleNoise(ReadOnlySpan<float> noiseVariance) : INoise
{
    private readonly ReadOnlySpan<float> _variances = noiseVariance;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Input(_variances, nameof(noiseVariance), outputs);

    [MethodImpl(AggressiveInlining)]
    public T Variance<T>(nuint index)
        where T : struct, ILanes<T> => T.LoadPerSample(ref Raw.At(_variances, index));
}
