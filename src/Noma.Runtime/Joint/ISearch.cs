namespace Noma;

/// <summary>Picks the generated searches that suit the gains.</summary>
internal interface ISearch
{
    /// <summary>Tells whether the large user's LLRs come from trying its own points.</summary>
    static abstract bool TriesBoth<TKernels>()
        where TKernels : struct, IPairKernels;

    /// <inheritdoc cref="IPairKernels.SearchPoint"/>
    static abstract void Point<TKernels, T>(in SearchBlock<T> block, bool isFlat, ref T room, out T i, out T q)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>;

    /// <inheritdoc cref="IPairKernels.SearchDifferences"/>
    static abstract void Differences<TKernels, T>(in SearchBlock<T> block, bool isFlat, ref T room, ref T differences)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>;
}

/// <summary>For any gains: every point of a user is tried.</summary>
internal readonly struct PlaneSearch : ISearch
{
    [MethodImpl(AggressiveInlining)]
    public static bool TriesBoth<TKernels>()
        where TKernels : struct, IPairKernels => TKernels.TriesBothUsers;

    [MethodImpl(AggressiveInlining)]
    public static void Point<TKernels, T>(in SearchBlock<T> block, bool isFlat, ref T room, out T i, out T q)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T> => TKernels.SearchPoint<TKernels, T>(block.Small, isFlat, ref room, out i, out q);

    [MethodImpl(AggressiveInlining)]
    public static void Differences<TKernels, T>(in SearchBlock<T> block, bool isFlat, ref T room, ref T differences)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T> => TKernels.SearchDifferences<TKernels, T>(block.Small, block.Large, isFlat, ref room, ref differences);
}

/// <summary>
/// For gains that are in phase: each axis tries the small user's levels alone. A block's position is limited to a box around
/// the points, and its "across" holds twice the distance past that box, so a huge sample on one axis drowns nothing.
/// </summary>
internal readonly struct AxisSearch : ISearch
{
    [MethodImpl(AggressiveInlining)]
    public static bool TriesBoth<TKernels>()
        where TKernels : struct, IPairKernels => false;

    [MethodImpl(AggressiveInlining)]
    public static void Point<TKernels, T>(in SearchBlock<T> block, bool isFlat, ref T room, out T i, out T q)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        i = TKernels.SearchLevel<TKernels, T>(block.Small.I, block.Small.AcrossI, block.Small.CrossI);
        q = TKernels.SearchLevel<TKernels, T>(block.Small.Q, block.Small.AcrossQ, block.Small.CrossI);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Differences<TKernels, T>(in SearchBlock<T> block, bool isFlat, ref T room, ref T differences)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        TKernels.SearchAxisDifferences<TKernels, T>(block.Small.I, block.Small.AcrossI, block.Small.CrossI, ref room, ref differences);
        TKernels.SearchAxisDifferences<TKernels, T>(block.Small.Q, block.Small.AcrossQ, block.Small.CrossI, ref room, ref Unsafe.Add(ref differences, 1));
    }
}
