using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The same register, seen as bytes, words and integers.</summary>
internal readonly partial struct Lanes128 : IVectorLanes<Lanes128>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator |(Lanes128 left, Lanes128 right) => new(left._value | right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Words(int value) => new(Vector128.Create((short)value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Bytes(
        byte e0, byte e1, byte e2, byte e3, byte e4, byte e5, byte e6, byte e7,
        byte e8, byte e9, byte e10, byte e11, byte e12, byte e13, byte e14, byte e15) =>
        new(Vector128.Create(e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15).AsSingle());

    // On x64 the minimum passes its second operand's NaN on, and NaN and overflow both convert to int.MinValue.
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Quantize(Lanes128 value, float top) =>
        new((Sse2.IsSupported
        ? Sse2.ConvertToVector128Int32WithTruncation(Sse41.Floor(Sse.Min(Vector128.Create(top), value._value)))
        : AdvSimd.ConvertToInt32RoundToNegativeInfinity(AdvSimd.Min(AdvSimd.MaxNumber(value._value, Vector128.Create(-65536f)), Vector128.Create(top)))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Round(Lanes128 value) =>
        new((Sse2.IsSupported
        ? Sse2.ConvertToVector128Int32(Sse.Min(value._value, Vector128.Create(32767f)))
        : AdvSimd.ConvertToInt32RoundToEven(value._value)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 NarrowToWords(Lanes128 first, Lanes128 second) =>
        new((Sse2.IsSupported
        ? Sse2.PackSignedSaturate(first._value.AsInt32(), second._value.AsInt32())
        : AdvSimd.ExtractNarrowingSaturateUpper(AdvSimd.ExtractNarrowingSaturateLower(first._value.AsInt32()), second._value.AsInt32())).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 NarrowToBytes(Lanes128 first, Lanes128 second) =>
        new((Sse2.IsSupported
        ? Sse2.PackSignedSaturate(first._value.AsInt16(), second._value.AsInt16())
        : AdvSimd.ExtractNarrowingSaturateUpper(AdvSimd.ExtractNarrowingSaturateLower(first._value.AsInt16()), second._value.AsInt16())).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 InSampleOrder(Lanes128 bytes) => bytes;

    [MethodImpl(AggressiveInlining)]
    public static void Widen(Lanes128 bytes, out Lanes128 a, out Lanes128 b, out Lanes128 c, out Lanes128 d)
    {
        Vector128<short> low = Vector128.WidenLower(bytes._value.AsSByte());
        Vector128<short> high = Vector128.WidenUpper(bytes._value.AsSByte());
        a = new(Vector128.ConvertToSingle(Vector128.WidenLower(low)));
        b = new(Vector128.ConvertToSingle(Vector128.WidenUpper(low)));
        c = new(Vector128.ConvertToSingle(Vector128.WidenLower(high)));
        d = new(Vector128.ConvertToSingle(Vector128.WidenUpper(high)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MaxBytes(Lanes128 bytes, int limit) =>
        new((Sse2.IsSupported
        ? Sse41.Max(bytes._value.AsSByte(), Vector128.Create((sbyte)limit))
        : AdvSimd.Max(bytes._value.AsSByte(), Vector128.Create((sbyte)limit))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MaxWords(Lanes128 words, int limit) =>
        new(Vector128.Max(words._value.AsInt16(), Vector128.Create((short)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AddBytes(Lanes128 bytes, int value) =>
        new((bytes._value.AsByte() + Vector128.Create((byte)value)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 DecrementWhereLess(Lanes128 bytes, Lanes128 left, Lanes128 right, int limit) =>
        new(Vector128.Min(bytes._value.AsByte() + Vector128.LessThan(left._value.AsSByte(), right._value.AsSByte()).AsByte(), Vector128.Create((byte)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 InWordOrder(Lanes128 bytes) => bytes;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyWords(Lanes128 left, Lanes128 right) =>
        new((left._value.AsInt16() * right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 ShiftWords(Lanes128 words, int count) => new((words._value.AsInt16() >>> count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Lookup(Lanes128 table, Lanes128 index) =>
        new((Sse2.IsSupported
        ? Ssse3.Shuffle(table._value.AsByte(), index._value.AsByte())
        : AdvSimd.Arm64.VectorTableLookup(table._value.AsByte(), index._value.AsByte())).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 JoinBytes(Lanes128 bytes, int shift) =>
        new((Sse2.IsSupported
        ? Ssse3.MultiplyAddAdjacent(bytes._value.AsByte(), Vector128.Create((short)(0x100 + (1 << shift))).AsSByte())
        : ((bytes._value.AsInt16() & Vector128.Create((short)0xFF)) << shift) + (bytes._value.AsInt16() >>> 8)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 JoinWords(Lanes128 words, int shift) =>
        new((Sse2.IsSupported
        ? Sse2.MultiplyAddAdjacent(words._value.AsInt16(), Vector128.Create(0x10000 + (1 << shift)).AsInt16())
        : ((words._value.AsInt32() & Vector128.Create(0xFFFF)) << shift) + (words._value.AsInt32() >>> 16)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 JoinIntegers(Lanes128 integers, int shift) =>
        new(((integers._value.AsInt64() << shift) | (integers._value.AsInt64() >>> 32)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Zip(Lanes128 first, int firstSample, Lanes128 second, int secondSample)
    {
        Vector128<double> x = first._value.AsDouble();
        Vector128<double> y = second._value.AsDouble();
        return new((secondSample == 0 ? (Sse2.IsSupported ? Sse2.UnpackLow(x, y) : AdvSimd.Arm64.ZipLow(x, y))
            : firstSample == 1 ? (Sse2.IsSupported ? Sse2.UnpackHigh(x, y) : AdvSimd.Arm64.ZipHigh(x, y))
            : Vector128.ConditionalSelect(Vector128.Create(-1L, 0).AsDouble(), x, y)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadGroups(ref byte source, int bytes) => new(Prefix.Load128(ref source, bytes).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreGroups(Lanes128 value, int bytes, ref byte destination, int offset, int stride) =>
        Prefix.Store(value._value.AsByte(), bytes, ref Unsafe.Add(ref destination, offset));
}
