using Noma.CompilerServices;
using Noma.Lanes;

namespace Noma.Pipeline;

/// <summary>Where a receiver believes that the points of the sum lie.</summary>
internal interface IConstellation
{
    /// <summary>Checks the spans that the constellation holds.</summary>
    void Check<TOutput>(in Outputs<TOutput> outputs);

    /// <summary>
    /// Turns two vectors of samples into positions for the generated detector. A constellation that has no one coarse
    /// user gives them as if user 1 were coarse.
    /// </summary>
    void Locate<TKernels, T>(nuint firstIndex, ref T first, nuint secondIndex, ref T second)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>;

    /// <summary>Computes the scaled LLRs of one vector of samples.</summary>
    void Demap<TKernels, TMetric, TCoarse, T>(nuint index, T samples, T variance, LlrScales scales, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where T : struct, ILanes<T>;
}
