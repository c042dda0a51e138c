namespace Noma.Loops;

/// <summary>What one operation does to a tile, with I and Q in vectors of their own.</summary>
internal interface ITilePass
{
    /// <summary>Gets the most samples in a tile.</summary>
    static abstract int TileLength { get; }

    /// <summary>Gets the bytes of aligned stack that the pass needs, at any width of the path.</summary>
    static abstract int RoomBytes { get; }

    /// <summary>Does one tile. Every width gives the same result.</summary>
    void Run<T>(Tile tile, scoped ref T room)
        where T : struct, IAxisLanes<T>;
}

/// <summary>
/// The loop over a span for operations with long formulas. In one loop, a formula's chain of dependent instructions fills
/// the processor's scheduler. Short loops over a tile keep more samples in flight, and each stays within the JIT's limits.
/// </summary>
internal static class Tiles
{
    /// <summary>The room that a pass aims at, so that a whole call fits a thread with 16 kB of stack.</summary>
    private const int Budget = 8192;

    /// <summary>Finds the longest tile that fits the budget beside some spare vectors. It is a multiple of the widest block.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int LengthWithin(int spareVectors, int floatsPerSample)
    {
        int fitting = (Budget - (spareVectors * Vectorization.Bytes)) / (floatsPerSample * sizeof(float));
        return fitting >= 64 ? fitting & ~31 : fitting >= 16 ? fitting & ~15 : 16;
    }

    /// <summary>Counts the room of that tile and those vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Bytes(int spareVectors, int floatsPerSample) =>
        (spareVectors * Vectorization.Bytes) + (LengthWithin(spareVectors, floatsPerSample) * floatsPerSample * sizeof(float));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run<TPass>(ref TPass pass, int start, int samples)
        where TPass : struct, ITilePass, allows ref struct
    {
        Span<byte> stack = stackalloc byte[TPass.RoomBytes + Vectorization.Bytes];
        ref byte room = ref Raw.Aligned(ref stack[0], Vectorization.Bytes);
        for (int rest = samples; rest > 0; rest -= TPass.TileLength)
        {
            var tile = new Tile(start + (samples - rest), Math.Min(rest, TPass.TileLength));
            if (Vectorization.Path == VectorPath.Avx512 && tile.Length >= Tile.Width<Lanes512>())
            {
                pass.Run(tile, ref Unsafe.As<byte, Lanes512>(ref room));
            }
            else if (Vectorization.Has256 && tile.Length >= Tile.Width<Lanes256>())
            {
                pass.Run(tile, ref Unsafe.As<byte, Lanes256>(ref room));
            }
            else if (Vectorization.Path != VectorPath.Scalar && tile.Length >= Tile.Width<Lanes128>())
            {
                pass.Run(tile, ref Unsafe.As<byte, Lanes128>(ref room));
            }
            else
            {
                pass.Run(tile, ref Unsafe.As<byte, Lanes32>(ref room));
            }
        }
    }
}
