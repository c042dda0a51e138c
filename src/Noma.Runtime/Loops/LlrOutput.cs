namespace Noma.Loops;

/// <summary>Both users' LLR spans, of <see cref="float"/> or <see cref="sbyte"/>, and the stores to them.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct LlrOutput<TLlr>(Span<TLlr> one, Span<TLlr> two)
{
    public readonly Span<TLlr> One = one;
    public readonly Span<TLlr> Two = two;

    [MethodImpl(AggressiveInlining)]
    public Outputs<TLlr> Checked<TKernels>(int samples)
        where TKernels : struct, IPairKernels => new(samples, One, 2L * TKernels.Bits1 * samples, Two, 2L * TKernels.Bits2 * samples);

    /// <summary>Finds where a sample's LLRs start.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ref byte Start(Span<TLlr> llrs, nuint index, int bits) => ref Unsafe.As<TLlr, byte>(ref Raw.At(llrs, index * 2 * (nuint)bits));

    [MethodImpl(AggressiveInlining)]
    public void Store<TKernels, T>(nuint index, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, IVectorLanes<T>
    {
        if (typeof(TLlr) == typeof(float))
        {
            TKernels.StoreFloats(ref llrs, ref Start(One, index, TKernels.Bits1), ref Start(Two, index, TKernels.Bits2));
        }
        else
        {
            TKernels.StoreBytes(ref llrs, ref Start(One, index, TKernels.Bits1), ref Start(Two, index, TKernels.Bits2));
        }
    }

    /// <summary>Stores words. The spans must be of bytes.</summary>
    [MethodImpl(AggressiveInlining)]
    public void StoreWords<TKernels, T>(nuint index, ref Llrs<T> words)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T> => T.StoreWords<TKernels>(ref words, ref Start(One, index, TKernels.Bits1), ref Start(Two, index, TKernels.Bits2));

    [MethodImpl(AggressiveInlining)]
    public void StoreSample<TKernels>(nuint index, ref Llrs<OneSample> llrs)
        where TKernels : struct, IPairKernels
    {
        Store(ref llrs.Bit0, TKernels.Bits1, One, index);
        Store(ref Unsafe.Add(ref llrs.Bit0, TKernels.Bits1), TKernels.Bits2, Two, index);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(ref OneSample first, int bits, Span<TLlr> output, nuint index)
    {
        ref TLlr destination = ref Raw.At(output, index * 2 * (nuint)bits);
        for (int bit = 0; bit < bits; bit++)
        {
            OneSample llr = Unsafe.Add(ref first, bit);
            Unsafe.Add(ref destination, 2 * bit) = Convert(llr.I);
            Unsafe.Add(ref destination, (2 * bit) + 1) = Convert(llr.Q);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TLlr Convert(float llr) => typeof(TLlr) == typeof(float)
        ? Unsafe.BitCast<float, TLlr>(float.ClampNative(llr, float.MinValue, float.MaxValue))
        : Unsafe.BitCast<sbyte, TLlr>((sbyte)float.ConvertToIntegerNative<int>(MathF.Round(float.ClampNative(llr, -127, 127))));
}
