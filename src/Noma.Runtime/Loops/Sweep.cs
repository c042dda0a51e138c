namespace Noma.Loops;

/// <summary>The loop over a span: the choice of width, the blocks and the tail.</summary>
internal static class Sweep
{
    [MethodImpl(AggressiveInlining)]
    public static void Run<TPass, TKernels>(in TPass pass, int samples)
        where TPass : struct, IPass, allows ref struct
        where TKernels : struct, IPairKernels
    {
        // Blocks cover a multiple of four samples, so each starts on a byte of packed bits.
        nuint count = (uint)samples;
        nuint covered = count & ~(nuint)3;
        if (Vectorization.Path == VectorPath.Avx512 && covered >= TPass.Vectors * Lanes512.Samples)
        {
            Blocks<TPass, TKernels, Lanes512>(in pass, covered);
        }
        else if (Vectorization.Path == VectorPath.Avx2 && covered >= TPass.Vectors * Lanes256.Samples)
        {
            Blocks<TPass, TKernels, Lanes256>(in pass, covered);
        }
        else if (Vectorization.Path != VectorPath.Scalar && covered >= TPass.Vectors * Lanes128.Samples)
        {
            Blocks<TPass, TKernels, Lanes128>(in pass, covered);
        }
        else
        {
            covered = 0;
        }

        if (covered != count)
        {
            Samples<TPass, TKernels>(in pass, covered, count);
        }
    }

    /// <summary>Moves to the next block, if there is one. When less than a block is left, the last overlaps the one before.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool Advance(ref nuint index, nuint size, nuint last)
    {
        index += size;
        if (index <= last)
        {
            return true;
        }

        bool more = index != last + size;
        index = last;
        return more;
    }

    /// <summary>Finds where the next block starts, or the last if there is no other. In a loop, the JIT would branch for a minimum.</summary>
    [MethodImpl(AggressiveInlining)]
    public static nuint Next(nuint index, nuint size, nuint last)
    {
        nint over = (nint)(index + size - last);
        return last + (nuint)(over & (over >> 63));
    }

    /// <summary>Runs at least one block of one width.</summary>
    /// <remarks>
    /// The loops skip tiering: an unoptimised first version would be far slower, just when a link starts. The largest kernel
    /// that the JIT will inline grows with this method's own size, so moving its body out leaves a call in the loop.
    /// </remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Blocks<TPass, TKernels, T>(in TPass shared, nuint count)
        where TPass : struct, IPass, allows ref struct
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        // A copy cannot be changed by the stores, so its fields stay in registers.
        TPass pass = shared;
        Invariants<T> invariants = pass.Prepare<T>();
        nuint size = TPass.Vectors * T.Samples;
        nuint last = count - size;
        nuint index = 0;
        do
        {
            pass.Block<TKernels, T>(index, invariants);
        }
        while (Advance(ref index, size, last));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Samples<TPass, TKernels>(in TPass shared, nuint start, nuint count)
        where TPass : struct, IPass, allows ref struct
        where TKernels : struct, IPairKernels
    {
        TPass pass = shared;
        Invariants<OneSample> invariants = pass.Prepare<OneSample>();
        for (nuint index = start; index < count; index++)
        {
            pass.Sample<TKernels>(index, invariants);
        }
    }
}
