namespace Noma;

/// <summary>What a joint receiver makes of a search's blocks.</summary>
internal interface IJointOutput
{
    /// <summary>Gets a value indicating whether it needs each bit's difference, or the nearest point alone.</summary>
    static abstract bool NeedsDifferences { get; }

    /// <summary>Counts the vectors that it keeps for each block between its loops.</summary>
    static abstract int ResultVectors<TKernels>()
        where TKernels : struct, IPairKernels;

    /// <summary>Checks its spans, and those of the input against them.</summary>
    void Check<TKernels, TInput>(scoped ref TInput input)
        where TKernels : struct, IPairKernels
        where TInput : struct, IJointInput, allows ref struct;

    /// <summary>Searches a tile's blocks, and stores what it finds.</summary>
    void Finish<TKernels, TSearch, T>(scoped ref TSearch search, Tile tile, scoped ref T blocks, scoped ref T results, scoped ref T spare)
        where TKernels : struct, IPairKernels
        where TSearch : struct, ISearch, allows ref struct
        where T : struct, IAxisLanes<T>;
}
