namespace Noma;

/// <summary>A way to compute LLRs on a regular QAM.</summary>
internal interface IMetric
{
    static abstract void Compute<TKernels, TCoarse, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>;
}

/// <summary>Max-log LLRs, from the generated kernels.</summary>
internal readonly struct MaxLog : IMetric
{
    [MethodImpl(AggressiveInlining)]
    public static void Compute<TKernels, TCoarse, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        if (typeof(TCoarse) == typeof(UserOne))
        {
            TKernels.MaxLogOneCoarse(input.Position, input.Gain1, input.Gain2, ref llrs);
        }
        else
        {
            TKernels.MaxLogTwoCoarse(input.Position, input.Gain1, input.Gain2, ref llrs);
        }
    }
}
