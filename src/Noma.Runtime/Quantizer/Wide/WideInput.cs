namespace Noma;

/// <summary>The spans that a form reads. One that does not change from sample to sample is empty.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct WideInput<TSample>(ReadOnlySpan<TSample> samples, ReadOnlySpan<float> variances, ReadOnlySpan<float> distances, ReadOnlySpan<User> coarse)
{
    public readonly ReadOnlySpan<TSample> Samples = samples;
    public readonly ReadOnlySpan<float> Variances = variances;
    public readonly ReadOnlySpan<float> Distances = distances;
    public readonly ReadOnlySpan<User> Coarse = coarse;
}
