namespace Noma;

/// <summary>
/// Samples to both users' max-log LLRs as bytes. A tile goes through two short loops: one finds positions and factors, and the
/// other runs the pair's generated kernel and stores.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct BytePass<TKernels, TGrid, TSample, TNoise>(
    TGrid grid, ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<sbyte> output, LlrScales scales) : ITilePass
    where TKernels : struct, IPairKernels
    where TGrid : struct, IGrid, allows ref struct
    where TNoise : struct, INoise, allows ref struct
{
    private readonly TGrid _grid = grid;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly TNoise _noise = noise;
    private readonly LlrOutput<sbyte> _output = output;
    private readonly LlrScales _scales = scales;

    public static int TileLength => 256;

    public static int RoomBytes => Located<byte>.Vectors * TileLength * sizeof(float);

    /// <remarks>The JIT inlines more into a larger method, and the kernels need that. So both loops stand here.</remarks>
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
        located = ref Unsafe.As<T, Located<T>>(ref room);
        index = (uint)tile.Start;
        do
        {
            Unsafe.SkipInit(out Llrs<T> words);
            grid.Words<TKernels, T>(index, located, ref words);
            output.StoreWords<TKernels, T>(index, ref words);
            located = ref Unsafe.Add(ref located, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
