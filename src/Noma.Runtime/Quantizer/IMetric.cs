namespace Noma;

/// <summary>A way to compute float LLRs on a regular QAM.</summary>
internal interface IMetric
{
    static abstract void Compute<TKernels, TCoarse, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse
        where T : struct, ILanes<T>;
}

/// <summary>Max-log LLRs, from the generated kernels.</summary>
internal readonly struct MaxLog : IMetric
{
    [MethodImpl(AggressiveInlining)]
    public static void Compute<TKernels, TCoarse, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse
        where T : struct, ILanes<T> => TCoarse.MaxLog<TKernels, T>(input, ref llrs);
}
