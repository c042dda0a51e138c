namespace Noma;

/// <summary>
/// Samples at any gains to their nearest points. Each comes out as a position in its cell of a regular grid with user 1 coarse, or as NaN
/// where it is erased, so that the quantizer's kernels can label and pack it.
/// </summary>
/// <param name="input">The samples and gains.</param>
/// <param name="start">The first sample to decide.</param>
/// <param name="positions">Receives one position for each sample from there on.</param>
[method: MethodImpl(AggressiveInlining)]
internal ref struct PositionPass<TInput, TSearch>(TInput input, int start, Span<Iq> positions) : ITilePass, IKernelJob
    where TInput : struct, ISearchInput, allows ref struct
    where TSearch : struct, ISearch
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TInput _input = input;
    private readonly Span<Iq> _positions = positions;

    /// <summary>Gets the spacing of the grid that the positions lie on.</summary>
    public static Spacing Spacing => new(0.5f);

    public static int TileLength => SearchRoom.TileLength;

    [MethodImpl(AggressiveInlining)]
    public static int RoomBytes<TKernels>()
        where TKernels : struct, IPairKernels => SearchRoom.Bytes<TKernels>();

    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels => Tiles.Run<PositionPass<TInput, TSearch>, TKernels>(ref this, start, _positions.Length);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Run<TKernels, T>(Tile tile, scoped ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        ref SearchBlock<T> block = ref Unsafe.As<T, SearchBlock<T>>(ref room);
        _input.Reduce(tile, largeToo: false, ref block);
        bool isFlat = _input.IsFlat;
        for (int left = tile.Length; HasTwoUsers<TKernels>() && left > 0; left -= (int)Tile.Width<T>(), block = ref Unsafe.Add(ref block, 1))
        {
            // The large user is not tried, so its place in the block is free for the result.
            TSearch.Point<TKernels, T>(block, isFlat, ref SearchRoom.Spare<TKernels, T>(ref room), out block.Large.I, out block.Large.Q);
        }

        ref Iq output = ref Raw.At(_positions, 0);
        nuint first = (uint)start;
        block = ref Unsafe.As<T, SearchBlock<T>>(ref room);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            (T smallI, T smallQ) = HasTwoUsers<TKernels>() ? (block.Large.I, block.Large.Q) : default;
            (T restI, T restQ) = (block.Small.I, block.Small.Q);
            if (HasTwoUsers<TKernels>())
            {
                restI = restI - (block.Small.CrossI * smallI) + (block.Small.CrossQ * smallQ);
                restQ = restQ - (block.Small.CrossQ * smallI) - (block.Small.CrossI * smallQ);
            }

            // All bits set are a NaN.
            T erased = T.Less(block.SmallUnit, T.All(float.Epsilon));
            T i = T.Select(erased, erased, Position<TKernels, T>(restI, smallI, block));
            T q = T.Select(erased, erased, Position<TKernels, T>(restQ, smallQ, block));
            T.StoreAxes(i, q, ref Unsafe.Add(ref output, index - first));
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(AggressiveInlining)]
    private static bool HasTwoUsers<TKernels>()
        where TKernels : struct, IPairKernels => TKernels.Bits1 > 0 && TKernels.Bits2 > 0;

    /// <summary>Slices the large user, and joins both levels. An absent user gets its lowest.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Position<TKernels, T>(T rest, T small, in SearchBlock<T> block)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        bool oneIsLarge = TKernels.Bits1 >= TKernels.Bits2;
        float largeEdge = ((1 << (oneIsLarge ? TKernels.Bits1 : TKernels.Bits2)) - 1) / 2f;
        float smallEdge = ((1 << (oneIsLarge ? TKernels.Bits2 : TKernels.Bits1)) - 1) / 2f;
        T large = T.Select(block.HasLarge, rest, T.All(-largeEdge));
        if (!HasTwoUsers<TKernels>())
        {
            // The quantizer slices a lone user itself.
            return large;
        }

        // The large user's level is its cell plus 1/2.
        T cell = T.Floor(LaneMaths.Limit(large, largeEdge));
        small = T.Select(block.HasSmall, small, T.All(-smallEdge));
        return oneIsLarge ? (cell * T.All(1 << TKernels.Bits2)) + (small + T.All((1 << TKernels.Bits2) / 2f))
            : cell + ((small * T.All(1 << TKernels.Bits2)) + T.All(0.5f));
    }
}
