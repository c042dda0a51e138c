namespace Noma;

/// <summary>
/// Samples to both users' max-log LLRs as bytes. A tile goes through short loops: one finds positions and factors, and the
/// next runs the pair's generated kernel and stores.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct BytePass<TKernels, TGrid, TSample, TNoise>(
    TGrid grid, ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<sbyte> output, LlrScales scales) : ITilePass
    where TKernels : struct, IPairKernels
    where TGrid : struct, IGrid, allows ref struct
    where TNoise : struct, INoise, allows ref struct
{
    /// <summary>The vectors of stack that are left to a long kernel.</summary>
    private const int KernelVectors = 40;

    private readonly TGrid _grid = grid;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly TNoise _noise = noise;
    private readonly LlrOutput<sbyte> _output = output;
    private readonly LlrScales _scales = scales;

    public static int TileLength
    {
        [MethodImpl(AggressiveInlining)]
        get => WordVectors == 0 ? 256 : Tiles.LengthWithin(KernelVectors, Located<byte>.Vectors + WordVectors);
    }

    public static int RoomBytes => (Located<byte>.Vectors + WordVectors) * TileLength * sizeof(float);

    /// <summary>Gets the words of a block that wait for a third loop. A long kernel and its stores together would fill the processor's scheduler.</summary>
    private static int WordVectors
    {
        [MethodImpl(AggressiveInlining)]
        get => TKernels.Bits1 + TKernels.Bits2 > 4 ? TKernels.Bits1 + TKernels.Bits2 : 0;
    }

    /// <remarks>The JIT inlines more into a larger method, and the kernels need that. So the loops stand here.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Run<T>(Tile tile, scoped ref T room)
        where T : struct, IAxisLanes<T>
    {
        // Copies cannot be changed by the stores, so their fields stay in registers.
        TGrid grid = _grid;
        TNoise noise = _noise;
        ReadOnlySpan<TSample> input = _samples;
        Invariants<T> spacing = grid.PrepareSpacing<T>();
        Invariants<T> prepared = grid.PrepareFactors<TNoise, T>(noise, _scales, LlrFactors.LargestForWords);
        ref Located<T> located = ref Unsafe.As<T, Located<T>>(ref room);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            LaneMaths.LoadAxes(input, index, out T i, out T q);
            Invariants<T> factors = grid.Locate(index, ref i, ref q, noise, spacing, prepared);
            located.I = i;
            located.Q = q;
            located.Factor1 = factors.First;
            located.Factor2 = factors.Second;
            located = ref Unsafe.Add(ref located, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));

        LlrOutput<sbyte> output = _output;
        ref T first = ref Unsafe.As<Located<T>, T>(ref located);
        ref T waiting = ref first;
        located = ref Unsafe.As<T, Located<T>>(ref room);
        index = (uint)tile.Start;
        do
        {
            if (WordVectors == 0)
            {
                Unsafe.SkipInit(out Llrs<T> words);
                grid.Words<TKernels, T>(index, located, ref words);
                output.StoreWords<TKernels, T>(index, ref words);
            }
            else
            {
                grid.Words<TKernels, T>(index, located, ref Unsafe.As<T, Llrs<T>>(ref waiting));
                waiting = ref Unsafe.Add(ref waiting, WordVectors);
            }

            located = ref Unsafe.Add(ref located, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));

        if (WordVectors > 0)
        {
            Store(_output, tile, ref first);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Store<T>(in LlrOutput<sbyte> spans, Tile tile, scoped ref T words)
        where T : struct, IAxisLanes<T>
    {
        LlrOutput<sbyte> output = spans;
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            output.StoreWords<TKernels, T>(index, ref Unsafe.As<T, Llrs<T>>(ref words));
            words = ref Unsafe.Add(ref words, WordVectors);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
