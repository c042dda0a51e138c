namespace Noma.Simd;

/// <summary>Stores from vectors that have I and Q apart, the same for every vector width.</summary>
internal static class BlockStores
{
    [MethodImpl(AggressiveInlining)]
    public static void Samples<T>(T i, T q, ref Iq destination)
        where T : struct, IBlockLanes<T>
    {
        T.Interleave(T.InInterleaveOrder(i), T.InInterleaveOrder(q), out T first, out T second);
        T.Store(first, ref destination);
        T.Store(second, ref Unsafe.Add(ref destination, T.Samples));
    }

    /// <summary>Stores I and Q of each bit in turn. It spoils them, and the 12 vectors after the first 24.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Floats<TKernels, T>(ref T llrs, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        ref Llrs<T> first = ref Unsafe.As<T, Llrs<T>>(ref llrs);
        ref Llrs<T> second = ref Unsafe.As<T, Llrs<T>>(ref Unsafe.Add(ref llrs, 24));
        for (int bit = 0; bit < TKernels.Bits1 + TKernels.Bits2; bit++)
        {
            T.Interleave(T.InInterleaveOrder(Unsafe.Add(ref llrs, 2 * bit)), T.InInterleaveOrder(Unsafe.Add(ref llrs, (2 * bit) + 1)), out first[bit], out second[bit]);
        }

        for (nuint half = 0; half < 2; half++, first = ref second)
        {
            nuint floats = 2 * half * T.Samples * sizeof(float);
            TKernels.StoreFloats(ref first, ref Unsafe.Add(ref llr1, floats * (uint)TKernels.Bits1), ref Unsafe.Add(ref llr2, floats * (uint)TKernels.Bits2));
        }
    }
}
