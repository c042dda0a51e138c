namespace Noma;

/// <summary>Where a receiver believes that the points of the sum lie.</summary>
internal interface IGrid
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

    /// <summary>Gets the length that the gains are based on.</summary>
    T Unit<T>(nuint index)
        where T : struct, ILanes<T>;

    /// <summary>Computes the LLRs of one vector of samples. A gain is 16·unit²/N0 times the user's scale, from 0 to 1e34.</summary>
    void Demap<TKernels, TMetric, TCoarse, T>(nuint index, T samples, T gain1, T gain2, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where T : struct, ILanes<T>;
}
