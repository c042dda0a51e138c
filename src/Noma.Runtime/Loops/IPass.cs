namespace Noma.Loops;

/// <summary>What one operation does to a block of samples. <see cref="Sweep"/> has the loops.</summary>
internal interface IPass
{
    /// <summary>Gets the number of vectors in a block.</summary>
    static abstract nuint Vectors { get; }

    /// <summary>Works out what is the same for every block.</summary>
    Invariants<T> Prepare<T>()
        where T : struct, ILanes<T>;

    /// <summary>Does one block. Doing a sample again gives the same result.</summary>
    void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>;

    /// <summary>Does one sample, with the same result as in a block. Samples come in order.</summary>
    void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels;
}
