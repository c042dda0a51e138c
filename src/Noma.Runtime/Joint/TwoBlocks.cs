using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>
/// Lets 9 to 15 samples take one search of 512 bits. They are too few to load and store at that width, so they come as two
/// blocks of 256 bits. The joined values lie in the room right after the two runs that they are made of.
/// </summary>
internal static class TwoBlocks
{
    /// <summary>Tells whether a tile is two such blocks, and its search costs more than moving them.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool AreWorthJoining<TKernels, T>(Tile tile)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T> =>
        Vectorization.Path == VectorPath.Avx512 && typeof(T) == typeof(Lanes256) && TKernels.Bits1 + TKernels.Bits2 > 4 && tile.Length > Tile.Width<T>();

    /// <summary>Joins the two blocks at the start of the room, as far as a search reads them.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref SearchBlock<Lanes512> Join(ref Lanes512 room, bool largeToo)
    {
        nint count = Unsafe.SizeOf<SearchBlock<Lanes32>>() / sizeof(float);
        ref Vector256<float> halves = ref Unsafe.As<Lanes512, Vector256<float>>(ref room);
        ref Vector512<float> joined = ref Unsafe.As<Lanes512, Vector512<float>>(ref Unsafe.Add(ref room, count));
        for (nint index = 0; index < (largeToo ? 2 : 1) * Unsafe.SizeOf<Reduced<Lanes32>>() / sizeof(float); index++)
        {
            Unsafe.Add(ref joined, index) = Vector512.Create(Unsafe.Add(ref halves, index), Unsafe.Add(ref halves, count + index));
        }

        return ref Unsafe.As<Vector512<float>, SearchBlock<Lanes512>>(ref joined);
    }

    /// <summary>Parts joined values into a run for each block, at the start of the room.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Part(ref Lanes512 room, nint count)
    {
        ref Vector256<float> halves = ref Unsafe.As<Lanes512, Vector256<float>>(ref room);
        ref Vector512<float> joined = ref Unsafe.As<Lanes512, Vector512<float>>(ref Unsafe.Add(ref room, count));
        for (nint index = 0; index < count; index++)
        {
            Vector512<float> both = Unsafe.Add(ref joined, index);
            Unsafe.Add(ref halves, index) = both.GetLower();
            Unsafe.Add(ref halves, count + index) = both.GetUpper();
        }
    }
}
