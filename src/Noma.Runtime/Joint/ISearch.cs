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

/// <summary>The stack room of a joint pass: a tile's blocks, then two vectors for each bit, and then the searches' own.</summary>
internal static class SearchRoom
{
    /// <summary>A block has 18 vectors, so longer tiles would crowd the first cache.</summary>
    public const int TileLength = 64;

    private const int Differences = 24;

    [MethodImpl(AggressiveInlining)]
    public static int Bytes<TKernels>()
        where TKernels : struct, IPairKernels
    {
        int bits = TKernels.TriesBothUsers ? Math.Max(TKernels.Bits1, TKernels.Bits2) : Math.Min(TKernels.Bits1, TKernels.Bits2);
        return (SearchBlock<byte>.Vectors * TileLength * sizeof(float)) + ((Differences + (6 << bits) + 32) * Tiles.WidestVector);
    }

    [MethodImpl(AggressiveInlining)]
    public static ref T ForDifferences<T>(ref T room) => ref Unsafe.AddByteOffset(ref room, SearchBlock<byte>.Vectors * TileLength * sizeof(float));

    [MethodImpl(AggressiveInlining)]
    public static ref T ForSearch<T>(ref T room) => ref Unsafe.Add(ref ForDifferences(ref room), Differences);
}
