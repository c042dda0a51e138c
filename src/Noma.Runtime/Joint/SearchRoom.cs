namespace Noma;

/// <summary>The stack room of a joint pass: a tile's blocks, their differences, and then spare vectors for one search or store.</summary>
internal static class SearchRoom
{
    /// <summary>A block has 18 vectors, so longer tiles would crowd the first cache.</summary>
    public const int TileLength = 64;

    [MethodImpl(AggressiveInlining)]
    public static int Bytes<TKernels>()
        where TKernels : struct, IPairKernels
    {
        int bits = TKernels.TriesBothUsers ? Math.Max(TKernels.Bits1, TKernels.Bits2) : Math.Min(TKernels.Bits1, TKernels.Bits2);
        return TileBytes(Differences<TKernels>()) + (((6 << bits) + 32) * Tiles.WidestVector);
    }

    /// <summary>Counts a block's differences: I and Q of each bit.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Differences<TKernels>()
        where TKernels : struct, IPairKernels => 2 * (TKernels.Bits1 + TKernels.Bits2);

    [MethodImpl(AggressiveInlining)]
    public static ref T ForDifferences<T>(ref T room) => ref Unsafe.AddByteOffset(ref room, TileBytes(0));

    [MethodImpl(AggressiveInlining)]
    public static ref T Spare<TKernels, T>(ref T room)
        where TKernels : struct, IPairKernels => ref Unsafe.AddByteOffset(ref room, TileBytes(Differences<TKernels>()));

    /// <summary>Counts the bytes of a tile's blocks, and of some more floats for each sample.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int TileBytes(int floats) => (Unsafe.SizeOf<SearchBlock<Lanes32>>() + (floats * sizeof(float))) * TileLength;
}
