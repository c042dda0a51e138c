namespace Noma.Loops;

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
            var step = new ModulatePass<TPrecoders, UserOne, TSample>(precoders, bits, samples, scale);
            Run(split, ref step);
        }
        else
        {
            var step = new ModulatePass<TPrecoders, UserTwo, TSample>(precoders, bits, samples, scale);
            Run(split, ref step);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Detect<TCoarse, TGrid, TSample>(
        Split split, TGrid constellation, ReadOnlySpan<TSample> samples, Span<byte> bits1, Span<byte> bits2)
        where TGrid : struct, IGrid, allows ref struct
    {
        var step = new DetectPass<TGrid, TCoarse, TSample>(constellation, samples, bits1, bits2);
        Run(split, ref step);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Demap<TCoarse, TMetric, TGrid, TSample, TNoise, TLlr>(
        Split split, TGrid constellation, ReadOnlySpan<TSample> samples, TNoise noise, Span<TLlr> llr1, Span<TLlr> llr2, LlrScales scales)
        where TMetric : struct, IMetric
        where TGrid : struct, IGrid, allows ref struct
        where TNoise : struct, INoise, allows ref struct
    {
        var step = new LlrPass<TGrid, TCoarse, TMetric, TSample, TNoise, TLlr>(constellation, samples, noise, llr1, llr2, scales);
        Run(split, ref step);
    }

    /// <summary>Runs a step in place. A copy would load whole vectors from fields just stored, and wait for those stores.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Run<TJob>(Split split, ref TJob job)
        where TJob : struct, IKernelJob, allows ref struct => TScheme.Run(Require.Constructed(split), ref job);

    /// <summary>Runs a job, and gives it back with the result that it holds.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TJob Run<TJob>(Split split, TJob job)
        where TJob : struct, IKernelJob, allows ref struct
    {
        Run(split, ref job);
        return job;
    }
}
