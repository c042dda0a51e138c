using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The same register, holding one axis of eight samples, or their words.</summary>
internal readonly partial struct Lanes256 : IAxisLanes<Lanes256>
{
    // Loading samples [0 1 | 4 5] and [2 3 | 6 7] spares a permute across the halves, which is slow on Zen.
    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq source, out Lanes256 i, out Lanes256 q) => Deinterleave(Halves(ref source, 0), Halves(ref source, 4), out i, out q);

    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq16 source, out Lanes256 i, out Lanes256 q)
    {
        Vector256<int> samples = Raw.Read<Iq16, Vector256<int>>(ref source);
        (i, q) = (new(Vector256.ConvertToSingle((samples << 16) >> 16)), new(Vector256.ConvertToSingle(samples >> 16)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadMagnitudes(ref Iq source, float scale, out Lanes256 signs)
    {
        LoadAxes(ref source, out Lanes256 i, out Lanes256 q);
        signs = ToWords(Truncate(LaneMaths.Scale(i, scale)), Truncate(LaneMaths.Scale(q, scale)));
        return MaxWords(AbsWords(signs), AllWords(-1));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadMagnitudes(ref Iq16 source, Lanes256 limit, Lanes256 factor, int shift, out Lanes256 signs)
    {
        signs = LaneMaths.SeparateAxes(Raw.Read<Iq16, Lanes256>(ref source));
        return new(((Avx2.Min(Avx2.Abs(signs._value.AsInt16()), limit._value.AsUInt16()) * factor._value.AsUInt16()) >>> shift).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyHigh(Lanes256 left, Lanes256 right) => new(Avx2.MultiplyHigh(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreAxes(Lanes256 i, Lanes256 q, ref Iq destination) => BlockStores.Samples(i, q, ref destination);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFloats<TKernels>(ref Lanes256 llrs, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => BlockStores.Floats<TKernels, Lanes256>(ref llrs, ref llr1, ref llr2);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadIsTwoOfEach(ref User source) =>
        Lookup(IsTwo(ref source), new(Vector256.Create(0, 0x01010101, 0x02020202, 0x03030303, 0x04040404, 0x05050505, 0x06060606, 0x07070707).AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadIsTwoOfAxes(ref User source) =>
        Lookup(IsTwo(ref source), new(Vector256.Create(0x0303020201010000, 0x0303020201010000, 0x0707060605050404, 0x0707060605050404).AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Clamp(Lanes256 value, float limit) => new(Avx.Max(Vector256.Create(-limit), Avx.Min(Vector256.Create(limit), value._value)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MinMagnitude(Lanes256 value, float limit) =>
        new(Vector256.Min(Vector256.Abs(value._value).AsInt32(), Vector256.Create(limit).AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ToIntegers(Lanes256 value) => new(Avx.ConvertToVector256Int32(value._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ToFloats(Lanes256 integers) => new(Vector256.ConvertToSingle(integers._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ToWords(Lanes256 i, Lanes256 q) => new(Avx2.PackSignedSaturate(i._value.AsInt32(), q._value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Least(Lanes256 left, Lanes256 right) => new(Avx2.Min(left._value.AsInt32(), right._value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Fold(Lanes256 value, float middle) => new(Vector256.Abs(value._value) - Vector256.Create(middle));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Miss(Lanes256 value, float half)
    {
        // The integer units are the less busy. A signed minimum limits positive floats alone, and an unsigned one negative floats.
        Vector256<int> below = Avx2.Min(value._value.AsInt32(), Vector256.Create(half - 1).AsInt32());
        return new(value._value - Avx.RoundToNearestInteger(Avx2.Min(below.AsUInt32(), Vector256.Create(-half).AsUInt32()).AsSingle()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Hinges(Lanes256 value, Lanes256 edge)
    {
        var size = Vector256.Abs(value._value);
        return new(Fma.MultiplyAdd(Avx2.Max(size.AsInt32(), edge._value.AsInt32()).AsSingle(), Vector256.Create(2f), size));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddStored(Lanes256 left, in Lanes256 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SubtractStored(Lanes256 left, in Lanes256 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SquaresPlus(Lanes256 i, Lanes256 q, in Lanes256 stored) => new((i._value * i._value) + stored._value + (q._value * q._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Known(Lanes256 i, Lanes256 q) => ToWords(IsNumber(i), IsNumber(q));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 OppositeSigns(Lanes256 i, Lanes256 q) =>
        new(Vector256.SubtractSaturate(Vector256<short>.Zero, NarrowToWords(i, q)._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AllWords(int value) => Words(value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddWords(Lanes256 left, Lanes256 right) => new((left._value.AsInt16() + right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SubtractWords(Lanes256 left, Lanes256 right) => new((left._value.AsInt16() - right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MinWords(Lanes256 left, Lanes256 right) => new(Vector256.Min(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MaxWords(Lanes256 left, Lanes256 right) => new(Vector256.Max(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AbsWords(Lanes256 words) => new(Avx2.Abs(words._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 WithSign(Lanes256 words, Lanes256 signs) => new(Avx2.Sign(words._value.AsInt16(), signs._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IsNegative(Lanes256 words) => new((words._value.AsInt16() >> 15).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 WordIndex(Lanes256 entries) => WordTables.Index(entries);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ReadWords(ref byte tables, int table) => Raw.Read<byte, Lanes256>(ref WordTables.At(ref tables, table));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LookUpWords(ref byte tables, int table, Lanes256 index) => Lookup(ReadWords(ref tables, table), index);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyFractions(Lanes256 left, Lanes256 right) =>
        new(Avx2.MultiplyHighRoundScale(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Entry(Lanes256 index, ulong low, ulong high) =>
        new(Avx2.Shuffle(Vector256.Create(low, high, low, high).AsByte(), index._value.AsByte()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreWords<TKernels>(ref Llrs<Lanes256> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => TKernels.StoreWords<TKernels, Lanes256>(ref words, ref llr1, ref llr2);

    [MethodImpl(AggressiveInlining)]
    private static Lanes256 Halves(ref Iq source, nuint floats) => new(Avx.InsertVector128(
        Vector128.LoadUnsafe(ref Unsafe.As<Iq, float>(ref source), floats).ToVector256Unsafe(), Vector128.LoadUnsafe(ref Unsafe.As<Iq, float>(ref source), floats + 8), 1));

    /// <summary>Compares eight users, in the first eight bytes of both halves.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes256 IsTwo(ref User source) =>
        new(Vector256.Equals(Vector256.Create(Raw.Read<User, long>(ref source)).AsByte(), Vector256.Create((byte)User.Two)).AsSingle());

    /// <summary>Rounds towards 0, within ±32,767. NaN gives the lowest integer.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes256 Truncate(Lanes256 value) => new(Avx.ConvertToVector256Int32WithTruncation(Clamp(value, short.MaxValue)._value).AsSingle());
}
