using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The same register, holding one axis of sixteen samples, or their words.</summary>
internal readonly partial struct Lanes512 : IAxisLanes<Lanes512>
{
    /// <summary>Has VRANGEPS take the smaller magnitude and clear its sign.</summary>
    private const byte SmallerMagnitude = 0b1010;

    /// <summary>Has VFIXUPIMMPS give the largest float for either kind of NaN.</summary>
    private const int LargestForNaN = 0xEE;

    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq source, out Lanes512 i, out Lanes512 q)
    {
        (Vector512<float> first, Vector512<float> second) = (Load(ref source)._value, Load(ref Unsafe.Add(ref source, 8))._value);
        i = new(Avx512F.PermuteVar16x32x2(first, Vector512.CreateSequence(0, 2), second));
        q = new(Avx512F.PermuteVar16x32x2(first, Vector512.CreateSequence(1, 2), second));
    }

    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq16 source, out Lanes512 i, out Lanes512 q)
    {
        Vector512<int> samples = Raw.Read<Iq16, Vector512<int>>(ref source);
        (i, q) = (new(Vector512.ConvertToSingle((samples << 16) >> 16)), new(Vector512.ConvertToSingle(samples >> 16)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadMagnitudes(ref Iq source, float scale, out Lanes512 signs)
    {
        // The low word of each float, and then the high one, as [I I I I Q Q Q Q].
        (Vector512<float> first, Vector512<float> second) = (Load(ref source)._value, Load(ref Unsafe.Add(ref source, 8))._value);
        var low = Vector512.Create((short)0, 4, 8, 12, 2, 6, 10, 14, 16, 20, 24, 28, 18, 22, 26, 30, 32, 36, 40, 44, 34, 38, 42, 46, 48, 52, 56, 60, 50, 54, 58, 62);
        signs = new(Words512.Lookup(first.AsInt16(), low + Vector512<short>.One, second.AsInt16()).AsSingle());
        return new(Words512.Lookup(Count(first, 1 / scale), low, Count(second, 1 / scale)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadMagnitudes(ref Iq16 source, Lanes512 limit, Lanes512 factor, int shift, out Lanes512 signs)
    {
        signs = LaneMaths.SeparateAxes(Raw.Read<Iq16, Lanes512>(ref source));
        return new(((Vector512.Min(Vector512.Abs(signs._value.AsInt16()).AsUInt16(), limit._value.AsUInt16()) * factor._value.AsUInt16()) >>> shift).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyHigh(Lanes512 left, Lanes512 right) => new(Avx512BW.MultiplyHigh(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreAxes(Lanes512 i, Lanes512 q, ref Iq destination) => BlockStores.Samples(i, q, ref destination);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFloats<TKernels>(ref Lanes512 llrs, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => BlockStores.Floats<TKernels, Lanes512>(ref llrs, ref llr1, ref llr2);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadIsTwoOfEach(ref User source) =>
        new(Avx512F.ConvertToVector512Int32(Vector128.Equals(Raw.Read<User, Vector128<sbyte>>(ref source), Vector128.Create((sbyte)User.Two))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadIsTwoOfAxes(ref User source)
    {
        Lanes512 isTwo = LoadIsTwoOfEach(ref source);
        return NarrowToWords(isTwo, isTwo);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Clamp(Lanes512 value, float limit) => new(Avx512F.Max(Vector512.Create(-limit), Avx512F.Min(Vector512.Create(limit), value._value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MinMagnitude(Lanes512 value, float limit) => new(Avx512DQ.Range(value._value, Vector512.Create(limit), SmallerMagnitude));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ToIntegers(Lanes512 value) => new(Avx512F.ConvertToVector512Int32(value._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ToFloats(Lanes512 integers) => new(Vector512.ConvertToSingle(integers._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ToWords(Lanes512 i, Lanes512 q) => NarrowToWords(i, q);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Least(Lanes512 left, Lanes512 right) => new(Vector512.Min(left._value.AsInt32(), right._value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Fold(Lanes512 value, float middle) => new(Vector512.Abs(value._value) - Vector512.Create(middle));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Miss(Lanes512 value, float half) =>
        new(value._value - Vector512.Round(Avx512F.Min(Avx512F.Max(value._value, Vector512.Create(-half)), Vector512.Create(half - 1))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Hinges(Lanes512 value, Lanes512 edge)
    {
        var size = Vector512.Abs(value._value);
        return new(Avx512F.FusedMultiplyAdd(Vector512.Max(size.AsInt32(), edge._value.AsInt32()).AsSingle(), Vector512.Create(2f), size));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddStored(Lanes512 left, in Lanes512 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SubtractStored(Lanes512 left, in Lanes512 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SquaresPlus(Lanes512 i, Lanes512 q, in Lanes512 stored) => new((i._value * i._value) + stored._value + (q._value * q._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Known(Lanes512 i, Lanes512 q) =>
        ToWords(new(Words512.Erase(Vector512<float>.AllBitsSet, i._value)), new(Words512.Erase(Vector512<float>.AllBitsSet, q._value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 OppositeSigns(Lanes512 i, Lanes512 q) =>
        new(Vector512.SubtractSaturate(Vector512<short>.Zero, NarrowToWords(i, q)._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AllWords(int value) => Words(value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddWords(Lanes512 left, Lanes512 right) => new((left._value.AsInt16() + right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SubtractWords(Lanes512 left, Lanes512 right) => new((left._value.AsInt16() - right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MinWords(Lanes512 left, Lanes512 right) => new(Vector512.Min(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MaxWords(Lanes512 left, Lanes512 right) => new(Vector512.Max(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AbsWords(Lanes512 words) => new(Vector512.Abs(words._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 WithSign(Lanes512 words, Lanes512 signs) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(signs._value.AsInt16(), Vector512<short>.Zero), Vector512<short>.Zero - words._value.AsInt16(), words._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IsNegative(Lanes512 words) => new((words._value.AsInt16() >> 15).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 WordIndex(Lanes512 entries) => WordTables.Index(entries);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ReadWords(ref byte tables, int table) => Raw.Read<byte, Lanes512>(ref WordTables.At(ref tables, table));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LookUpWords(ref byte tables, int table, Lanes512 index) => Lookup(ReadWords(ref tables, table), index);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyFractions(Lanes512 left, Lanes512 right) => new(Words512.Times(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Entry(Lanes512 index, ulong low, ulong high) =>
        Lookup(new(Vector512.Create(low, high, low, high, low, high, low, high).AsSingle()), index);

    /// <remarks>The generated shuffles stay within 128 bits, so they would store a user with 3 or 4 bits in eight pieces.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static void StoreWords<TKernels>(ref Llrs<Lanes512> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels
    {
        if ((TKernels.Bits1 <= 2 && TKernels.Bits2 <= 2) || TKernels.Bits1 > 4 || (TKernels.Bits1 & 1) + TKernels.Bits2 > 4)
        {
            TKernels.StoreWords<TKernels, Lanes512>(ref words, ref llr1, ref llr2);
        }
        else
        {
            StorePermuted<TKernels>(ref words, ref llr1, ref llr2);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void StorePermuted<TKernels>(ref Llrs<Lanes512> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels
    {
        Vector512<short> first = Narrow(words.Bit0, words.Bit1), second = Narrow(words.Bit2, words.Bit3), third = Narrow(words.Bit4, words.Bit5);
        (Vector512<short> low, Vector512<short> high) =
            TKernels.Bits1 < 2 ? (first, second) : TKernels.Bits1 < 4 ? (second, third) : (third, Narrow(words.Bit6, words.Bit7));
        WordStores512.Store(first, second, 0, TKernels.Bits1, isInOrder: true, ref llr1);
        WordStores512.Store(low, high, TKernels.Bits1 & 1, TKernels.Bits2, isInOrder: true, ref llr2);
    }

    /// <summary>Narrows two bits, and brings each sample's I and Q together: [I I I I Q Q Q Q] becomes [I Q I Q I Q I Q].</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Narrow(Lanes512 first, Lanes512 second) => Lookup(
        new(WordStores512.Narrow(first._value.AsInt16(), second._value.AsInt16()).AsSingle()), Bytes(0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15))._value.AsInt16();

    /// <summary>
    /// Leaves ⌊|value|/unit⌋ in each float's low word, because at 2²³ a float counts ones. NaN becomes the largest float, whose low word is −1.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Count(Vector512<float> value, float unit)
    {
        Vector512<float> counted = Words512.AddRoundingDown(MinMagnitude(new(value), short.MaxValue * unit)._value, Vector512.Create((1 << 23) * unit));
        return Avx512F.Fixup(counted, value, Vector512.Create(LargestForNaN), 0).AsInt16();
    }
}
