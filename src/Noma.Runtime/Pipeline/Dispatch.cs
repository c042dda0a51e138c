namespace Noma.Pipeline;

/// <summary>Builds the step for a public call and hands it to the scheme's kernels.</summary>
internal static class Dispatch<TScheme>
    where TScheme : struct, INomaScheme
{
    [MethodImpl(AggressiveInlining)]
    public static void Modulate<TPrecoders, TSample>(Split split, User user, TPrecoders precoders, ReadOnlySpan<byte> bits, Span<TSample> samples, float scale)
        where TPrecoders : struct, IPrecoders, allows ref struct
    {
        if (user == User.One)
        {
            Run(split, new ModulateStep<TPrecoders, UserOne, TSample>(precoders, bits, samples, scale));
        }
        else
        {
            Run(split, new ModulateStep<TPrecoders, UserTwo, TSample>(precoders, bits, samples, scale));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Detect<TCoarse, TConstellation, TSample>(
        Split split, TConstellation constellation, ReadOnlySpan<TSample> samples, Span<byte> bits1, Span<byte> bits2)
        where TConstellation : struct, IConstellation, allows ref struct =>
        Run(split, new DetectStep<TConstellation, TCoarse, TSample>(constellation, samples, bits1, bits2));

    [MethodImpl(AggressiveInlining)]
    public static void Demap<TCoarse, TMetric, TConstellation, TSample, TNoise, TLlr>(
        Split split, TConstellation constellation, ReadOnlySpan<TSample> samples, TNoise noise, Span<TLlr> llr1, Span<TLlr> llr2, LlrScales scales)
        where TMetric : struct, IMetric
        where TConstellation : struct, IConstellation, allows ref struct
        where TNoise : struct, INoise, allows ref struct =>
        Run(split, new DemapStep<TConstellation, TCoarse, TMetric, TSample, TNoise, TLlr>(constellation, samples, noise, llr1, llr2, scales));

    /// <summary>Runs a job, and gives it back with any result that it holds.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TJob Run<TJob>(Split split, TJob job)
        where TJob : struct, CompilerServices.IKernelJob, allows ref struct
    {
        Require.Constructed(split);
        TScheme.Run(split, ref job);
        return job;
    }
}
