using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>The orders of the users that a call's samples have: one, or either of two. Each order has a table.</summary>
internal interface IOrders
{
    /// <summary>Gets a value indicating whether each sample has its own order and distance.</summary>
    static abstract bool Vary { get; }

    /// <summary>Gets the generated lines of the first or the second order.</summary>
    static abstract ReadOnlySpan<sbyte> Segments<TKernels>(bool second)
        where TKernels : struct, IPairKernels;

    static abstract bool MayBeCoarse(User user);
}

internal readonly struct OneOrder<TCoarse> : IOrders
    where TCoarse : struct, ICoarse
{
    public static bool Vary => false;

    [MethodImpl(AggressiveInlining)]
    public static ReadOnlySpan<sbyte> Segments<TKernels>(bool second)
        where TKernels : struct, IPairKernels => TCoarse.Segments<TKernels>();

    [MethodImpl(AggressiveInlining)]
    public static bool MayBeCoarse(User user) => user == TCoarse.User;
}

internal readonly struct BothOrders : IOrders
{
    public static bool Vary => true;

    [MethodImpl(AggressiveInlining)]
    public static ReadOnlySpan<sbyte> Segments<TKernels>(bool second)
        where TKernels : struct, IPairKernels => second ? TKernels.SegmentsTwoCoarse : TKernels.SegmentsOneCoarse;

    [MethodImpl(AggressiveInlining)]
    public static bool MayBeCoarse(User user) => true;
}

/// <summary>What the forms need to know of a pair in some orders. All of it is constant.</summary>
internal static class Axis<TKernels, TOrders>
    where TKernels : struct, IPairKernels
    where TOrders : struct, IOrders
{
    /// <summary>Gets a value indicating whether a table holds the whole axis.</summary>
    public static bool FitsTable
    {
        [MethodImpl(AggressiveInlining)]
        get => Vectorization.Path == VectorPath.Avx512 && TKernels.Bits1 + TKernels.Bits2 <= 4 && !TOrders.Segments<TKernels>(false).IsEmpty;
    }

    /// <summary>Gets a value indicating whether each order takes half of one table: its entries 8 to 23, which hold up to 8 levels.</summary>
    public static bool SharesTable
    {
        [MethodImpl(AggressiveInlining)]
        get => TOrders.Vary && TKernels.Bits1 + TKernels.Bits2 <= 3;
    }

    /// <summary>Loads a row of 32 generated entries, for the first table or the second.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector256<sbyte> Row(int row, bool second) => SharesTable
        ? Vector256.Create(Vector128.LoadUnsafe(ref Raw.At(TOrders.Segments<TKernels>(false), (uint)row * 32), 8), Vector128.LoadUnsafe(ref Raw.At(TOrders.Segments<TKernels>(true), (uint)row * 32), 8))
        : Vector256.LoadUnsafe(ref Raw.At(TOrders.Segments<TKernels>(second), (uint)row * 32));

    /// <summary>Gets a user's largest step in units of d, which is 0 if it is silent. The forms bound their errors by it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Step(User user) => (user == User.One ? TKernels.Bits1 : TKernels.Bits2) == 0 ? 0
        : TOrders.MayBeCoarse(user) ? 1 << (user == User.One ? TKernels.Bits2 : TKernels.Bits1)
        : 1;

    /// <summary>Tells whether all of a bit's intercepts are 0, which they are for a fine QPSK user: its bit flips at every boundary.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool HasNoIntercept(int bit) => bit < TKernels.Bits1
        ? TKernels.Bits1 == 1 && (TKernels.Bits2 == 0 || !TOrders.MayBeCoarse(User.One))
        : TKernels.Bits2 == 1 && (TKernels.Bits1 == 0 || !TOrders.MayBeCoarse(User.Two));

    /// <summary>Looks up the entries of cells. Those of the second order follow those of the first.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Lookup(Vector512<short> first, Vector512<short> second, Vector512<short> cell) =>
        TOrders.Vary && !SharesTable ? Words512.Lookup(first, cell, second) : Words512.Lookup(first, cell);
}
