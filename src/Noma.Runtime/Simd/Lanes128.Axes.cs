using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The same register, holding one axis of four samples, or their words.</summary>
internal readonly partial struct Lanes128 : IAxisLanes<Lanes128>
{
    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq source, out Lanes128 i, out Lanes128 q) =>
        Deinterleave(Load(ref source), Load(ref Unsafe.Add(ref source, 2)), out i, out q);

    [MethodImpl(AggressiveInlining)]
    public static void LoadAxes(ref Iq16 source, out Lanes128 i, out Lanes128 q)
    {
        Vector128<int> samples = Raw.Read<Iq16, Vector128<int>>(ref source);
        (i, q) = (new(Vector128.ConvertToSingle((samples << 16) >> 16)), new(Vector128.ConvertToSingle(samples >> 16)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadMagnitudes(ref Iq source, float scale, out Lanes128 signs)
    {
        LoadAxes(ref source, out Lanes128 i, out Lanes128 q);
        signs = ToWords(Truncate(LaneMaths.Scale(i, scale)), Truncate(LaneMaths.Scale(q, scale)));
        return MaxWords(AbsWords(signs), AllWords(-1));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadMagnitudes(ref Iq16 source, Lanes128 limit, Lanes128 factor, int shift, out Lanes128 signs)
    {
        signs = LaneMaths.SeparateAxes(Raw.Read<Iq16, Lanes128>(ref source));
        (Vector128<ushort> size, Vector128<ushort> most) = (AbsWords(signs)._value.AsUInt16(), limit._value.AsUInt16());
        return new((((Sse2.IsSupported ? Sse41.Min(size, most) : AdvSimd.Min(size, most)) * factor._value.AsUInt16()) >>> shift).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyHigh(Lanes128 left, Lanes128 right) => new((Sse2.IsSupported
        ? Sse2.MultiplyHigh(left._value.AsInt16(), right._value.AsInt16())
        : AdvSimd.MultiplyDoublingSaturateHigh(left._value.AsInt16(), right._value.AsInt16()) >> 1).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreAxes(Lanes128 i, Lanes128 q, ref Iq destination) => BlockStores.Samples(i, q, ref destination);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFloats<TKernels>(ref Lanes128 llrs, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => BlockStores.Floats<TKernels, Lanes128>(ref llrs, ref llr1, ref llr2);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadIsTwoOfEach(ref User source) =>
        Lookup(IsTwo(ref source), new(Vector128.Create(0, 0x01010101, 0x02020202, 0x03030303).AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadIsTwoOfAxes(ref User source) => Lookup(IsTwo(ref source), new(Vector128.Create(0x0303020201010000).AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Clamp(Lanes128 value, float limit) => new(Sse.IsSupported
        ? Sse.Max(Vector128.Create(-limit), Sse.Min(Vector128.Create(limit), value._value))
        : AdvSimd.Max(Vector128.Create(-limit), AdvSimd.Min(Vector128.Create(limit), value._value)));

    // Magnitudes compare like their bits, with NaN above all, and x64 has more integer units than float ones.
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MinMagnitude(Lanes128 value, float limit) => new((Sse2.IsSupported
        ? Sse41.Min(Vector128.Abs(value._value).AsInt32(), Vector128.Create(limit).AsInt32())
        : AdvSimd.Min(Vector128.Abs(value._value).AsInt32(), Vector128.Create(limit).AsInt32())).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ToIntegers(Lanes128 value) =>
        new((Sse2.IsSupported ? Sse2.ConvertToVector128Int32(value._value) : AdvSimd.ConvertToInt32RoundToEven(value._value)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ToFloats(Lanes128 integers) => new(Vector128.ConvertToSingle(integers._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ToWords(Lanes128 i, Lanes128 q) => NarrowToWords(i, q);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Least(Lanes128 left, Lanes128 right) =>
        new((Sse2.IsSupported ? Sse41.Min(left._value.AsInt32(), right._value.AsInt32()) : AdvSimd.Min(left._value.AsInt32(), right._value.AsInt32())).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Fold(Lanes128 value, float middle) => new(Vector128.Abs(value._value) - Vector128.Create(middle));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Miss(Lanes128 value, float half) =>
        new(value._value - Vector128.Round(Vector128.MinNative(Vector128.MaxNative(value._value, Vector128.Create(-half)), Vector128.Create(half - 1))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Hinges(Lanes128 value, Lanes128 edge)
    {
        var size = Vector128.Abs(value._value);
        Vector128<float> outer = (Sse2.IsSupported ? Sse41.Max(size.AsInt32(), edge._value.AsInt32()) : AdvSimd.Max(size.AsInt32(), edge._value.AsInt32())).AsSingle();
        return new(Sse2.IsSupported ? size + (outer * 2) : AdvSimd.FusedMultiplyAdd(size, outer, Vector128.Create(2f)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddStored(Lanes128 left, in Lanes128 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 SubtractStored(Lanes128 left, in Lanes128 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 SquaresPlus(Lanes128 i, Lanes128 q, in Lanes128 stored) => new((i._value * i._value) + stored._value + (q._value * q._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Known(Lanes128 i, Lanes128 q) => ToWords(IsNumber(i), IsNumber(q));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 OppositeSigns(Lanes128 i, Lanes128 q) =>
        new(Vector128.SubtractSaturate(Vector128<short>.Zero, NarrowToWords(i, q)._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AllWords(int value) => Words(value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddWords(Lanes128 left, Lanes128 right) => new((left._value.AsInt16() + right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 SubtractWords(Lanes128 left, Lanes128 right) => new((left._value.AsInt16() - right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MinWords(Lanes128 left, Lanes128 right) => new(Vector128.Min(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MaxWords(Lanes128 left, Lanes128 right) => new(Vector128.Max(left._value.AsInt16(), right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AbsWords(Lanes128 words) =>
        new((Sse2.IsSupported ? Ssse3.Abs(words._value.AsInt16()) : AdvSimd.Abs(words._value.AsInt16())).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 WithSign(Lanes128 words, Lanes128 signs) => Sse2.IsSupported
        ? new(Ssse3.Sign(words._value.AsInt16(), signs._value.AsInt16()).AsSingle())
        : SubtractWords(words ^ IsNegative(signs), IsNegative(signs));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IsNegative(Lanes128 words) => new((words._value.AsInt16() >> 15).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 WordIndex(Lanes128 entries) => WordTables.Index(entries);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ReadWords(ref byte tables, int table) => Raw.Read<byte, Lanes128>(ref WordTables.At(ref tables, table));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LookUpWords(ref byte tables, int table, Lanes128 index) => Lookup(ReadWords(ref tables, table), index);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyFractions(Lanes128 left, Lanes128 right) => new((Sse2.IsSupported
        ? Ssse3.MultiplyHighRoundScale(left._value.AsInt16(), right._value.AsInt16())
        : AdvSimd.MultiplyRoundedDoublingSaturateHigh(left._value.AsInt16(), right._value.AsInt16())).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Entry(Lanes128 index, ulong low, ulong high) => Lookup(new(Vector128.Create(low, high).AsSingle()), index);

    [MethodImpl(AggressiveInlining)]
    public static void StoreWords<TKernels>(ref Llrs<Lanes128> words, ref byte llr1, ref byte llr2)
        where TKernels : struct, IPairKernels => TKernels.StoreWords<TKernels, Lanes128>(ref words, ref llr1, ref llr2);

    /// <summary>Compares four users, in the first four bytes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes128 IsTwo(ref User source) =>
        new(Vector128.Equals(Vector128.CreateScalarUnsafe(Raw.Read<User, int>(ref source)).AsByte(), Vector128.Create((byte)User.Two)).AsSingle());

    /// <summary>Rounds towards 0, within ±32,767. NaN converts to the lowest integer on x64, but to 0 on Arm.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes128 Truncate(Lanes128 value) => new((Sse2.IsSupported
        ? Sse2.ConvertToVector128Int32WithTruncation(Clamp(value, short.MaxValue)._value)
        : AdvSimd.ConvertToInt32RoundToZero(Max(Clamp(value, short.MaxValue), All(short.MinValue))._value)).AsSingle());
}
