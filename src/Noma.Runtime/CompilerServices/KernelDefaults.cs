namespace Noma.CompilerServices;

/// <summary>
/// <b>What serves code from release 1.0.0.</b> Each member that the contract has gained since has its default here, built
/// from the members that 1.0.0's generator writes. They favour brevity over speed.
/// </summary>
internal static class KernelDefaults
{
    [MethodImpl(AggressiveInlining)]
    public static int Label<TKernels>(int level, bool oneIsCoarse)
        where TKernels : struct, IPairKernels
    {
        int fineBits = oneIsCoarse ? TKernels.Bits2 : TKernels.Bits1;
        int coarseBits = TKernels.Bits1 + TKernels.Bits2 - fineBits;
        return (Pam.Label(level >> fineBits, 1 << coarseBits) << fineBits) | Pam.Label(level & ((1 << fineBits) - 1), 1 << fineBits);
    }

    [MethodImpl(AggressiveInlining)]
    public static void DetectEitherCoarse<TKernels, T>(T a, T b, T c, T d, T isTwo, ref byte bits1, ref byte bits2)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T>
    {
        // Widening the mask gives −1 on both axes of each sample whose user 2 is coarse.
        T.Widen(isTwo, out T twoA, out T twoB, out T twoC, out T twoD);
        TKernels.DetectOneCoarse(
            AsOneCoarse<TKernels, T>(a, twoA), AsOneCoarse<TKernels, T>(b, twoB), AsOneCoarse<TKernels, T>(c, twoC), AsOneCoarse<TKernels, T>(d, twoD), ref bits1, ref bits2);
    }

    /// <summary>Stores words one at a time. The scalar path does this for every pair.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void StoreWords<TKernels, T>(ref Llrs<T> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels
        where T : struct
    {
        StoreUser(ref words[0], TKernels.Bits1, ref llr1);
        StoreUser(ref words[TKernels.Bits1], TKernels.Bits2, ref llr2);
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreUser<T>(ref T words, int bits, ref byte llrs)
    {
        int samples = Unsafe.SizeOf<T>() / sizeof(float);
        int together = Math.Min(samples, 4);
        for (int sample = 0; sample < samples; sample++)
        {
            for (int bit = 0; bit < bits; bit++, llrs = ref Unsafe.Add(ref llrs, 2))
            {
                ref short i = ref Unsafe.Add(ref Unsafe.As<T, short>(ref Unsafe.Add(ref words, bit)), sample + (sample & ~3));
                llrs = (byte)Math.Min(Math.Max((int)i, -127), 127);
                Unsafe.Add(ref llrs, 1) = (byte)Math.Min(Math.Max((int)Unsafe.Add(ref i, together), -127), 127);
            }
        }
    }

    /// <summary>Where user 2 is coarse, exchanges the level's two fields: index2·M1 + index1 becomes index1·M2 + index2.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T AsOneCoarse<TKernels, T>(T position, T minusOneIfTwo)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T>
    {
        (int m1, int m2) = (1 << TKernels.Bits1, 1 << TKernels.Bits2);
        T half = T.All(m1 * m2 / 2);
        T level = T.Floor(T.Min(T.Max(position, T.All(-m1 * m2 / 2)), T.All((m1 * m2 / 2) - 1))) + half;
        T index2 = T.Floor(level * T.All(1f / m1));
        T exchanged = ((level - (index2 * T.All(m1))) * T.All(m2)) + index2;
        return level - half + ((level - exchanged) * minusOneIfTwo);
    }
}
