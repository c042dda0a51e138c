namespace Noma;

/// <summary>A pair's sizes as the searches see them. The <i>small</i> user has fewer levels, or is user 2 if both have as many.</summary>
internal static class Sizes<TKernels>
    where TKernels : struct, IPairKernels
{
    public static bool OneIsLarge
    {
        [MethodImpl(AggressiveInlining)]
        get => TKernels.Bits1 >= TKernels.Bits2;
    }

    public static int SmallBits
    {
        [MethodImpl(AggressiveInlining)]
        get => OneIsLarge ? TKernels.Bits2 : TKernels.Bits1;
    }

    public static int LargeBits
    {
        [MethodImpl(AggressiveInlining)]
        get => OneIsLarge ? TKernels.Bits1 : TKernels.Bits2;
    }

    /// <summary>Gets the bits of a symbol of both users, and so the vectors of a block's differences.</summary>
    public static int Differences
    {
        [MethodImpl(AggressiveInlining)]
        get => 2 * (TKernels.Bits1 + TKernels.Bits2);
    }

    /// <summary>Gets the vectors that <see cref="IPairKernels.SearchPoint"/> promises to a search. A store needs fewer.</summary>
    public static int SearchRoom
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            int levels = 1 << (TKernels.TriesBothUsers ? LargeBits : SmallBits);
            return Math.Max(Math.Max(6 * levels, 36), (2 * levels) + (4 * LargeBits) + 4);
        }
    }

    /// <summary>Turns the values of users 1 and 2 into those of the small and the large user, or back.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> Reorder<T>(Invariants<T> values) => OneIsLarge ? new(values.Second, values.First) : values;
}
