using Noma.CompilerServices;
using Noma.Lanes;

namespace Noma.Pipeline;

/// <summary>A regular QAM with one distance for all samples.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct UniformGrid(float distance) : IConstellation
{
    public float Distance { get; } = distance;

    /// <summary>Gets the factor from samples to positions, 1/2d.</summary>
    public float Scale { get; } = 0.5f / distance;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs)
    {
    }

    [MethodImpl(AggressiveInlining)]
    public void Locate<TKernels, T>(nuint firstIndex, ref T first, nuint secondIndex, ref T second)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        first *= T.All(Scale);
        second *= T.All(Scale);
    }

    [MethodImpl(AggressiveInlining)]
    public T Unit<T>(nuint index)
        where T : struct, ILanes<T> => T.All(Distance);

    [MethodImpl(AggressiveInlining)]
    public void Demap<TKernels, TMetric, TCoarse, T>(nuint index, T samples, T gain1, T gain2, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where T : struct, ILanes<T>
    {
        var input = new SoftInput<T>(samples * T.All(Scale), gain1, gain2);
        TMetric.Compute<TKernels, TCoarse, T>(input, ref llrs);
    }
}
