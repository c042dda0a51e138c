using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>A pair's whole axis as tables of 32 entries, one for each order of the users that a grid has. All of it is constant.</summary>
internal static class Axis<TKernels, TGrid>
    where TKernels : struct, IPairKernels
    where TGrid : struct, IGrid, allows ref struct
{
    /// <summary>Gets a value indicating whether a table holds the whole axis.</summary>
    public static bool FitsTable
    {
        [MethodImpl(AggressiveInlining)]
        get => Vectorization.Path == VectorPath.Avx512 && TKernels.Bits1 + TKernels.Bits2 <= 4 && !Segments(false).IsEmpty;
    }

    /// <summary>Gets a value indicating whether each order takes half of one table: its entries 8 to 23, which hold up to 8 levels.</summary>
    public static bool SharesTable
    {
        [MethodImpl(AggressiveInlining)]
        get => TGrid.Varies && TKernels.Bits1 + TKernels.Bits2 <= 3;
    }

    /// <summary>Loads a row of 32 generated entries, for the first table or the second.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector256<sbyte> Row(int row, bool second) => SharesTable
        ? Vector256.Create(Vector128.LoadUnsafe(ref Raw.At(Segments(false), (uint)row * 32), 8), Vector128.LoadUnsafe(ref Raw.At(Segments(true), (uint)row * 32), 8))
        : Vector256.LoadUnsafe(ref Raw.At(Segments(second), (uint)row * 32));

    /// <summary>Tells whether all of a bit's intercepts are 0, which they are for a fine QPSK user: its bit flips at every boundary.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool HasNoIntercept(int bit) => bit < TKernels.Bits1
        ? TKernels.Bits1 == 1 && (TKernels.Bits2 == 0 || !TGrid.MayBeCoarse(User.One))
        : TKernels.Bits2 == 1 && (TKernels.Bits1 == 0 || !TGrid.MayBeCoarse(User.Two));

    /// <summary>Looks up the entries of cells. Those of the second order follow those of the first.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Lookup(Vector512<short> first, Vector512<short> second, Vector512<short> cell) =>
        TGrid.Varies && !SharesTable ? Words512.Lookup(first, cell, second) : Words512.Lookup(first, cell);

    [MethodImpl(AggressiveInlining)]
    private static ReadOnlySpan<sbyte> Segments(bool second) =>
        second || !TGrid.MayBeCoarse(User.One) ? TKernels.SegmentsTwoCoarse : TKernels.SegmentsOneCoarse;
}
