namespace Noma.Loops;

/// <summary>What one operation does to a tile, with I and Q in vectors of their own.</summary>
internal interface ITilePass
{
    /// <summary>Gets the most samples in a tile.</summary>
    static abstract int TileLength { get; }

    /// <summary>Counts the bytes of aligned stack that the pass needs, at any width.</summary>
    static abstract int RoomBytes<TKernels>()
        where TKernels : struct, IPairKernels;

    /// <summary>Does one tile. Every width gives the same result.</summary>
    void Run<TKernels, T>(Tile tile, scoped ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>;
}

/// <summary>
/// The loop over a span for operations with long formulas. In one loop, a formula's chain of dependent instructions fills
/// the processor's scheduler. Short loops over a tile keep more samples in flight, and each stays within the JIT's limits.
/// </summary>
internal static class Tiles
{
    public const int WidestVector = 64;

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run<TPass, TKernels>(ref TPass pass, int start, int samples)
        where TPass : struct, ITilePass, allows ref struct
        where TKernels : struct, IPairKernels
    {
        Span<byte> stack = stackalloc byte[TPass.RoomBytes<TKernels>() + WidestVector];
        ref byte room = ref Raw.Aligned(ref stack[0], WidestVector);
        for (int rest = samples; rest > 0; rest -= TPass.TileLength)
        {
            var tile = new Tile(start + (samples - rest), Math.Min(rest, TPass.TileLength));
            if (Vectorization.Path == VectorPath.Avx512 && rest >= Tile.Width<Lanes512>())
            {
                pass.Run<TKernels, Lanes512>(tile, ref Unsafe.As<byte, Lanes512>(ref room));
            }
            else if (Vectorization.Has256 && rest >= Tile.Width<Lanes256>())
            {
                pass.Run<TKernels, Lanes256>(tile, ref Unsafe.As<byte, Lanes256>(ref room));
            }
            else if (Vectorization.Path != VectorPath.Scalar && rest >= Tile.Width<Lanes128>())
            {
                pass.Run<TKernels, Lanes128>(tile, ref Unsafe.As<byte, Lanes128>(ref room));
            }
            else
            {
                pass.Run<TKernels, Lanes32>(tile, ref Unsafe.As<byte, Lanes32>(ref room));
            }
        }
    }
}
