using Noma.CompilerServices;
using Noma.Lanes;

namespace Noma.Pipeline;

/// <summary>A regular QAM with one distance for all samples.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct UniformGrid(float distance) : IConstellation
{
    private readonly float _distance = distance;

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
    public void Demap<TKernels, TMetric, TCoarse, T>(nuint index, T samples, T variance, LlrScales scales, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where T : struct, ILanes<T>
    {
        var input = new SoftInput<T>(samples * T.All(Scale), T.All(_distance), variance, scales);
        TMetric.Compute<TKernels, TCoarse, T>(input, ref llrs);
    }
}
