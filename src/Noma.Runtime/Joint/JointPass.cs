namespace Noma;

/// <summary>
/// Takes a tile through three loops, so that no chain of dependent instructions gets long: the search reduces it to blocks,
/// and the output then has them searched, and stores the results. The room holds spare vectors, the blocks and those results.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct JointPass<TKernels, TSearch, TOutput>(TSearch search, TOutput output) : ITilePass
    where TKernels : struct, IPairKernels
    where TSearch : struct, ISearch, allows ref struct
    where TOutput : struct, IJointOutput, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TSearch _search = search;
    private TOutput _output = output;

    public static int TileLength
    {
        [MethodImpl(AggressiveInlining)]
        get => Tiles.LengthWithin(Sizes<TKernels>.SearchRoom, FloatsPerSample);
    }

    public static int RoomBytes
    {
        [MethodImpl(AggressiveInlining)]
        get => Tiles.Bytes(Sizes<TKernels>.SearchRoom, FloatsPerSample);
    }

    private static int FloatsPerSample
    {
        [MethodImpl(AggressiveInlining)]
        get => TSearch.BlockVectors + TOutput.ResultVectors<TKernels>();
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(Tile tile, scoped ref T room)
        where T : struct, IAxisLanes<T>
    {
        ref T blocks = ref Unsafe.Add(ref room, Sizes<TKernels>.SearchRoom);
        _search.Reduce(tile, TOutput.NeedsDifferences, ref blocks);
        _output.Finish<TKernels, TSearch, T>(ref _search, tile, ref blocks, ref Unsafe.Add(ref blocks, TSearch.BlockVectors * tile.BlockCount<T>()), ref room);
    }
}
