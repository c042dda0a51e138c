namespace Noma;

/// <summary>Samples at any gains to both users' max-log LLRs: reduce a tile, and then search, scale and store each block.</summary>
/// <param name="input">The samples and gains.</param>
/// <param name="noise">The variances.</param>
/// <param name="output">The LLRs.</param>
/// <param name="scales">The scales.</param>
/// <param name="unit">The length that the input's distances are measured in.</param>
[method: MethodImpl(AggressiveInlining)]
internal ref struct JointLlrPass<TInput, TSearch, TNoise, TLlr>(TInput input, TNoise noise, LlrOutput<TLlr> output, LlrScales scales, float unit) : ITilePass, IKernelJob
    where TInput : struct, ISearchInput, allows ref struct
    where TSearch : struct, ISearch
    where TNoise : struct, INoise, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TInput _input = input;
    private readonly TNoise _noise = noise;
    private readonly LlrOutput<TLlr> _output = output;

    public static int TileLength => SearchRoom.TileLength;

    [MethodImpl(AggressiveInlining)]
    public static int RoomBytes<TKernels>()
        where TKernels : struct, IPairKernels => SearchRoom.Bytes<TKernels>();

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Outputs<TLlr> outputs = _output.Checked<TKernels>(_input.Count);
        _input.Check(outputs);
        _noise.Check(outputs);
        Tiles.Run<JointLlrPass<TInput, TSearch, TNoise, TLlr>, TKernels>(ref this, 0, _input.Count);
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels, T>(Tile tile, scoped ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        if (TKernels.Bits1 == 1 && TKernels.Bits2 == 1)
        {
            SearchQpsk<TKernels, T>(tile, ref room);
        }
        else
        {
            Search<TKernels, T>(tile, ref room);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SearchQpsk<TKernels, T>(Tile tile, scoped ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        ref SearchBlock<T> block = ref Unsafe.As<T, SearchBlock<T>>(ref room);
        _input.Match(tile, ref block);

        // The factors here are 2·unit²/N0 times each scale.
        TNoise noise = _noise;
        T length = T.All(unit);
        Invariants<T> prepared = noise.Prepare(length, new(scales.One / 8, scales.Two / 8), float.MaxValue);
        LlrOutput<TLlr> output = _output;
        ref T differences = ref SearchRoom.ForDifferences(ref room);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            ref Matched<T> matched = ref Unsafe.As<SearchBlock<T>, Matched<T>>(ref block);
            T usable = Matched<T>.Usable(matched.SmallEnergy + matched.LargeEnergy, (matched.Small.Size + matched.Large.Size) * T.All(8));
            Invariants<T> factors = noise.Factors(length, noise.VarianceOfEach<T>(index), prepared, float.MaxValue);
            QpskSearch.Differences(matched, ref differences);
            output.StoreAxes<TKernels, T>(index, ref differences, factors.First & usable, factors.Second & usable);
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Search<TKernels, T>(Tile tile, scoped ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        ref SearchBlock<T> block = ref Unsafe.As<T, SearchBlock<T>>(ref room);
        _input.Reduce(tile, TSearch.TriesBoth<TKernels>(), ref block);

        // The factors here are unit²/N0 times each scale. They wait in the blocks, since a search leaves no register alone.
        TNoise noise = _noise;
        T length = T.All(unit);
        Invariants<T> prepared = noise.Prepare(length, new(scales.One / 16, scales.Two / 16), float.MaxValue);
        bool oneIsLarge = TKernels.Bits1 >= TKernels.Bits2;
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Invariants<T> factors = noise.Factors(length, noise.VarianceOfEach<T>(index), prepared, float.MaxValue);
            T largeUnit = TSearch.TriesBoth<TKernels>() ? block.LargeUnit : block.SmallUnit;
            block.LargeUnit = T.Min(largeUnit * (oneIsLarge ? factors.First : factors.Second), T.All(LlrFactors.Largest)) & block.HasLarge;
            block.SmallUnit = T.Min(block.SmallUnit * (oneIsLarge ? factors.Second : factors.First), T.All(LlrFactors.Largest)) & block.HasSmall;
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));

        LlrOutput<TLlr> output = _output;
        ref T differences = ref SearchRoom.ForDifferences(ref room);
        block = ref Unsafe.As<T, SearchBlock<T>>(ref room);
        index = (uint)tile.Start;
        do
        {
            TSearch.Differences<TKernels, T>(block, _input.IsFlat, ref SearchRoom.ForSearch(ref room), ref differences);
            output.StoreAxes<TKernels, T>(index, ref differences, oneIsLarge ? block.LargeUnit : block.SmallUnit, oneIsLarge ? block.SmallUnit : block.LargeUnit);
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
