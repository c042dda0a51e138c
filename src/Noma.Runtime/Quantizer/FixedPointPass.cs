namespace Noma;

/// <summary>
/// Samples to both users' max-log LLRs as bytes, in 16-bit words throughout. It scales the pair's generated pieces to the
/// call's <see cref="FixedPointFormat"/>, and runs the generated kernel in one short loop.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct FixedPointPass<TKernels, TGrid, TSample>(ReadOnlySpan<TSample> samples, LlrOutput<sbyte> output, FixedPointFormat format) : ITilePass
    where TKernels : struct, IPairKernels
    where TGrid : struct, IGrid, allows ref struct
{
    private const int MostRows = 4;

    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly LlrOutput<sbyte> _output = output;
    private readonly FixedPointFormat _format = format;

    public static int TileLength => int.MaxValue;

    public static int RoomBytes => 2 * MostRows * WordTables.Stride;

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Run<T>(Tile tile, scoped ref T room)
        where T : struct, IAxisLanes<T>
    {
        ref byte pieces = ref Unsafe.As<T, byte>(ref room);
        ScalePieces(ref pieces);

        // Copies cannot be changed by the stores, so their fields stay in registers.
        ReadOnlySpan<TSample> input = _samples;
        LlrOutput<sbyte> output = _output;
        var placer = new Placer<T, TSample>(in _format);
        (nuint index, nuint last) = tile.Blocks<T>();
        placer.Place(placer.Load(input, index, out T sign), sign, out Placed<T> next);
        nuint ahead = Sweep.Next(index, Tile.Width<T>(), last);
        T magnitude = placer.Load(input, ahead, out sign);
        do
        {
            // Three blocks are under way: one is loaded, one placed and one stored. In one chain, their instructions would fill the scheduler.
            (Placed<T> placed, T nextMagnitude, T nextSign) = (next, magnitude, sign);
            ahead = Sweep.Next(ahead, Tile.Width<T>(), last);
            magnitude = placer.Load(input, ahead, out sign);
            placer.Place(nextMagnitude, nextSign, out next);
            Unsafe.SkipInit(out Llrs<T> words);
            if (TGrid.MayBeCoarse(User.One))
            {
                TKernels.FixedPointOneCoarse(in placed, ref pieces, ref words);
            }
            else
            {
                TKernels.FixedPointTwoCoarse(in placed, ref pieces, ref words);
            }

            output.StoreWords<TKernels, T>(index, ref words);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    /// <summary>Puts roots in counts, and slopes in bytes for each count. A slope saturates only where its LLR does.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void ScalePieces(scoped ref byte tables)
    {
        ReadOnlySpan<sbyte> pieces = TGrid.MayBeCoarse(User.One) ? TKernels.PiecesOneCoarse : TKernels.PiecesTwoCoarse;
        int rows = pieces.Length / (2 * WordTables.Entries);
        int firstRows = rows * TKernels.Bits1 / (TKernels.Bits1 + TKernels.Bits2);
        (float unit, float slope1, float slope2) = (_format.Unit, _format.Factor1 * _format.PerCount, _format.Factor2 * _format.PerCount);
        for (int row = 0; row < rows; row++)
        {
            WordTables.Fill(ref Raw.At(pieces, (uint)row * 2 * WordTables.Entries), unit, row < firstRows ? slope1 : slope2, ref WordTables.At(ref tables, 2 * row));
        }
    }
}
