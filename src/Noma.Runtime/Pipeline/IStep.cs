using Noma.CompilerServices;
using Noma.Lanes;

namespace Noma.Pipeline;

/// <summary>What one operation does to a block of samples and to one sample. <see cref="Sweep"/> has the loops.</summary>
internal interface IStep
{
    /// <summary>Gets the number of vectors in a block.</summary>
    static abstract nuint Vectors { get; }

    /// <summary>Does one block. Doing a sample again gives the same result.</summary>
    void Block<TKernels, T>(nuint index)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>, IVectorLanes<T>;

    /// <summary>Does one sample, with the same result as in a block. Samples come in order.</summary>
    void Sample<TKernels>(nuint index)
        where TKernels : struct, IPairKernels;
}
