namespace Noma.Loops;

/// <summary>Both users' LLR spans, of <see cref="float"/> or <see cref="sbyte"/>, and the stores to them.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct LlrOutput<TLlr>(Span<TLlr> one, Span<TLlr> two)
{
    /// <summary>The vectors of room that <see cref="StoreAxes"/> needs.</summary>
    public const int Room = 36;

    public readonly Span<TLlr> One = one;
    public readonly Span<TLlr> Two = two;

    /// <summary>Gets the vectors that one bit's I and Q take once they are scaled: two of floats, or one of words.</summary>
    private static int VectorsPerBit
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TLlr) == typeof(float) ? 2 : 1;
    }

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

    /// <summary>Stores differences, given as I and Q of each bit in turn, times each user's factor. Where that is 0 they may be NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public void StoreAxes<TKernels, T>(nuint index, ref T differences, T factor1, T factor2, ref T room)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        Scale(ref differences, ref room, TKernels.Bits1, factor1);
        Scale(ref Unsafe.Add(ref differences, 2 * TKernels.Bits1), ref Unsafe.Add(ref room, VectorsPerBit * TKernels.Bits1), TKernels.Bits2, factor2);
        if (typeof(TLlr) == typeof(float))
        {
            T.StoreFloats<TKernels>(ref room, ref Start(One, index, TKernels.Bits1), ref Start(Two, index, TKernels.Bits2));
        }
        else
        {
            StoreWords<TKernels, T>(index, ref Unsafe.As<T, Llrs<T>>(ref room));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void StoreSample<TKernels>(nuint index, ref Llrs<OneSample> llrs)
        where TKernels : struct, IPairKernels
    {
        Store(ref llrs.Bit0, TKernels.Bits1, One, index);
        Store(ref Unsafe.Add(ref llrs.Bit0, TKernels.Bits1), TKernels.Bits2, Two, index);
    }

    /// <summary>Scales one user's differences, to floats or to words.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Scale<T>(ref T differences, ref T scaled, int bits, T factor)
        where T : struct, IAxisLanes<T>
    {
        // The JIT does not unroll the loop, so the first two bits stand outside it.
        T known = T.Less(T.All(-0f), factor);
        known = typeof(TLlr) == typeof(float) ? known : T.ToWords(known, known);
        if (bits > 0)
        {
            Scale(ref differences, ref scaled, factor, known);
        }

        if (bits > 1)
        {
            Scale(ref Unsafe.Add(ref differences, 2), ref Unsafe.Add(ref scaled, VectorsPerBit), factor, known);
        }

        for (nint bit = 2; bit < bits; bit++)
        {
            Scale(ref Unsafe.Add(ref differences, 2 * bit), ref Unsafe.Add(ref scaled, VectorsPerBit * bit), factor, known);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Scale<T>(ref T differences, ref T scaled, T factor, T known)
        where T : struct, IAxisLanes<T>
    {
        (T i, T q) = (differences * factor, Unsafe.Add(ref differences, 1) * factor);
        if (typeof(TLlr) == typeof(float))
        {
            // Adding 0 turns −0 into +0, on which instruction sets agree.
            scaled = (i & known) + T.All(0);
            Unsafe.Add(ref scaled, 1) = (q & known) + T.All(0);
        }
        else
        {
            scaled = T.ToWords(T.ToIntegers(T.Min(i, T.All(32767))), T.ToIntegers(T.Min(q, T.All(32767)))) & known;
        }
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
