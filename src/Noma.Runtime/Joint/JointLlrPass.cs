namespace Noma;

/// <summary>Samples at any gains to both users' max-log LLRs: reduce a tile, search it, and then scale and store it.</summary>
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

    // The three loops stand apart, so that no chain of dependent instructions gets long.
    [MethodImpl(AggressiveInlining)]
    public void Run<TKernels, T>(Tile tile, scoped ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        ref SearchBlock<T> block = ref Unsafe.As<T, SearchBlock<T>>(ref room);
        if (IsMatched<TKernels>())
        {
            _input.Match(tile, ref block);
        }
        else
        {
            _input.Reduce(tile, TSearch.TriesBoth<TKernels>(), ref block);
        }

        if (TwoBlocks.AreWorthJoining<TKernels, T>(tile))
        {
            SearchJoined<TKernels>(ref Unsafe.As<T, Lanes512>(ref room));
        }
        else
        {
            Search<TKernels, T>(tile.Length, ref block, ref SearchRoom.ForDifferences(ref room), ref SearchRoom.Spare<TKernels, T>(ref room));
        }

        Store<TKernels, T>(tile, ref room);
    }

    /// <summary>Finds each user's factor from a reduced block. An absent user's is 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Invariants<T> InUnits<TKernels, T>(in SearchBlock<T> block, Invariants<T> factors)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        bool oneIsLarge = TKernels.Bits1 >= TKernels.Bits2;
        T largeUnit = TSearch.TriesBoth<TKernels>() ? block.LargeUnit : block.SmallUnit;
        T large = T.Min(largeUnit * (oneIsLarge ? factors.First : factors.Second), T.All(LlrFactors.Largest)) & block.HasLarge;
        T small = T.Min(block.SmallUnit * (oneIsLarge ? factors.Second : factors.First), T.All(LlrFactors.Largest)) & block.HasSmall;
        return new(oneIsLarge ? large : small, oneIsLarge ? small : large);
    }

    /// <summary>Clears the factors of erased positions. The margin keeps the scores of all others finite.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Invariants<T> WhereUsable<T>(in Matched<T> matched, Invariants<T> factors)
        where T : struct, IAxisLanes<T>
    {
        T usable = SearchLimits.Usable(matched.SmallEnergy + matched.LargeEnergy, SearchLimits.Size(matched) * T.All(16));
        return new(factors.First & usable, factors.Second & usable);
    }

    /// <summary>
    /// Tells whether to search straight from the matched filters. On one antenna two points of the sum may nearly coincide,
    /// and residuals tell them apart more finely, so only two QPSK users do without them there.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private bool IsMatched<TKernels>()
        where TKernels : struct, IPairKernels => QpskSearch.Serves<TKernels>() || (TKernels.HasMatchedSearch && !_input.IsFlat);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SearchJoined<TKernels>(scoped ref Lanes512 room)
        where TKernels : struct, IPairKernels
    {
        int count = SearchRoom.Differences<TKernels>();
        ref Lanes512 differences = ref SearchRoom.ForDifferences(ref room);
        ref SearchBlock<Lanes512> block = ref TwoBlocks.Join(ref room, TSearch.TriesBoth<TKernels>());
        Search<TKernels, Lanes512>((int)Tile.Width<Lanes512>(), ref block, ref Unsafe.Add(ref differences, count), ref SearchRoom.Spare<TKernels, Lanes512>(ref room));
        TwoBlocks.Part(ref differences, count);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Search<TKernels, T>(int samples, scoped ref SearchBlock<T> block, scoped ref T differences, scoped ref T spare)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        bool isFlat = _input.IsFlat;
        for (int left = samples; left > 0; left -= (int)Tile.Width<T>())
        {
            if (QpskSearch.Serves<TKernels>())
            {
                QpskSearch.Differences(block.Matched, ref differences);
            }
            else if (IsMatched<TKernels>())
            {
                TKernels.SearchMatched(block.Matched, ref spare, ref differences);
            }
            else
            {
                TSearch.Differences<TKernels, T>(block, isFlat, ref spare, ref differences);
            }

            block = ref Unsafe.Add(ref block, 1);
            differences = ref Unsafe.Add(ref differences, SearchRoom.Differences<TKernels>());
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Store<TKernels, T>(Tile tile, scoped ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        ref SearchBlock<T> block = ref Unsafe.As<T, SearchBlock<T>>(ref room);
        ref T differences = ref SearchRoom.ForDifferences(ref room);
        ref T spare = ref SearchRoom.Spare<TKernels, T>(ref room);
        TNoise noise = _noise;
        LlrOutput<TLlr> output = _output;

        // The factors here are unit²/N0 times each scale, and twice that for the half differences of matched filters.
        (T length, bool isMatched) = (T.All(unit), IsMatched<TKernels>());
        float share = isMatched ? 1f / 8 : 1f / 16;
        Invariants<T> prepared = noise.Prepare(length, new(scales.One * share, scales.Two * share), float.MaxValue);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Invariants<T> factors = noise.Factors(length, noise.VarianceOfEach<T>(index), prepared, float.MaxValue);
            factors = QpskSearch.Serves<TKernels>() || (TKernels.HasMatchedSearch && isMatched) ? WhereUsable(block.Matched, factors) : InUnits<TKernels, T>(block, factors);
            output.StoreAxes<TKernels, T>(index, ref differences, factors.First, factors.Second, ref spare);
            block = ref Unsafe.Add(ref block, 1);
            differences = ref Unsafe.Add(ref differences, SearchRoom.Differences<TKernels>());
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
