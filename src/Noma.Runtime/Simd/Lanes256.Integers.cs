using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The same register, seen as bytes, words and integers.</summary>
internal readonly partial struct Lanes256 : IVectorLanes<Lanes256>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator |(Lanes256 left, Lanes256 right) => new(left._value | right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Words(int value) => new(Vector256.Create((short)value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Bytes(
        byte e0, byte e1, byte e2, byte e3, byte e4, byte e5, byte e6, byte e7,
        byte e8, byte e9, byte e10, byte e11, byte e12, byte e13, byte e14, byte e15) =>
        new(Vector256.Create(e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15,
            e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Quantize(Lanes256 value, float top) =>
        new(Avx.ConvertToVector256Int32WithTruncation(Avx.Floor(Avx.Min(Vector256.Create(top), value._value))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Round(Lanes256 value) =>
        new(Avx.ConvertToVector256Int32(Avx.Min(value._value, Vector256.Create(32767f))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 NarrowToWords(Lanes256 first, Lanes256 second) =>
        new(Avx2.PackSignedSaturate(first._value.AsInt32(), second._value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 NarrowToBytes(Lanes256 first, Lanes256 second) =>
        new(Avx2.PackSignedSaturate(first._value.AsInt16(), second._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 InSampleOrder(Lanes256 bytes) =>
        new(Vector256.Shuffle(bytes._value.AsInt32(), Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void Widen(Lanes256 bytes, out Lanes256 a, out Lanes256 b, out Lanes256 c, out Lanes256 d)
    {
        Vector128<sbyte> low = bytes._value.GetLower().AsSByte();
        Vector128<sbyte> high = bytes._value.GetUpper().AsSByte();
        a = new(Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(low)));
        b = new(Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(Sse2.ShiftRightLogical128BitLane(low, 8))));
        c = new(Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(high)));
        d = new(Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(Sse2.ShiftRightLogical128BitLane(high, 8))));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MaxBytes(Lanes256 bytes, int limit) =>
        new(Vector256.Max(bytes._value.AsSByte(), Vector256.Create((sbyte)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MaxWords(Lanes256 words, int limit) =>
        new(Vector256.Max(words._value.AsInt16(), Vector256.Create((short)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddBytes(Lanes256 bytes, int value) =>
        new((bytes._value.AsByte() + Vector256.Create((byte)value)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 DecrementWhereLess(Lanes256 bytes, Lanes256 left, Lanes256 right, int limit) =>
        new(Vector256.Min(bytes._value.AsByte() + Vector256.LessThan(left._value.AsSByte(), right._value.AsSByte()).AsByte(), Vector256.Create((byte)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 InWordOrder(Lanes256 bytes) => InInterleaveOrder(bytes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyWords(Lanes256 left, Lanes256 right) =>
        new((left._value.AsInt16() * right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 ShiftWords(Lanes256 words, int count) => new((words._value.AsInt16() >>> count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Lookup(Lanes256 table, Lanes256 index) =>
        new(Avx2.Shuffle(table._value.AsByte(), index._value.AsByte()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 JoinBytes(Lanes256 bytes, int shift) =>
        new(Avx2.MultiplyAddAdjacent(bytes._value.AsByte(), Vector256.Create((short)(0x100 + (1 << shift))).AsSByte()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 JoinWords(Lanes256 words, int shift) =>
        new(Avx2.MultiplyAddAdjacent(words._value.AsInt16(), Vector256.Create(0x10000 + (1 << shift)).AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 JoinIntegers(Lanes256 integers, int shift) =>
        new(((integers._value.AsInt64() << shift) | (integers._value.AsInt64() >>> 32)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Zip(Lanes256 first, int firstSample, Lanes256 second, int secondSample)
    {
        Vector256<double> x = first._value.AsDouble();
        Vector256<double> y = second._value.AsDouble();
        return new((secondSample == 0 ? Avx.UnpackLow(x, y)
            : firstSample == 1 ? Avx.UnpackHigh(x, y)
            : Vector256.ConditionalSelect(Vector256.Create(-1L, 0, -1, 0).AsDouble(), x, y)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadGroups(ref byte source, int bytes) =>
        new(Vector256.Create(Prefix.Load128(ref source, bytes), Prefix.Load128(ref Unsafe.Add(ref source, bytes), bytes)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreGroups(Lanes256 value, int bytes, ref byte destination, int offset, int stride)
    {
        ref byte first = ref Unsafe.Add(ref destination, offset);
        if (stride == bytes && bytes % 4 == 0)
        {
            // The JIT does not fold a comparison of constant vectors, so each order is written out.
            Vector256<float> joined = bytes == 16 ? value._value
                : bytes == 12 ? Avx2.PermuteVar8x32(value._value, Vector256.Create(0, 1, 2, 4, 5, 6, 6, 6))
                : bytes == 8 ? Avx2.Permute4x64(value._value.AsDouble(), 0b10_00).AsSingle()
                : Sse.UnpackLow(value._value.GetLower(), value._value.GetUpper()).ToVector256Unsafe();
            Prefix.Store(joined.AsByte(), 2 * bytes, ref first);
        }
        else if (stride == bytes && bytes < 8)
        {
            // [x x x . . . . .] and [y y y . . . . .] in words become [x x x y y y . .], which takes half as many stores.
            (Vector128<short> lower, Vector128<short> upper) = (value._value.GetLower().AsInt16(), value._value.GetUpper().AsInt16());
            Vector128<short> joined = bytes == 2 ? Sse2.UnpackLow(lower, upper) : Sse41.Blend(lower, Sse2.ShiftLeftLogical128BitLane(upper, 6), 0b111000);
            Prefix.Store(joined.AsByte(), 2 * bytes, ref first);
        }
        else if (bytes == 16)
        {
            // Written as one expression, the upper half is extracted straight to memory.
            value._value.GetLower().AsByte().StoreUnsafe(ref first);
            value._value.GetUpper().AsByte().StoreUnsafe(ref first, (nuint)stride);
        }
        else
        {
            Prefix.Store(value._value.GetLower().AsByte(), bytes, ref first);
            Prefix.Store(value._value.GetUpper().AsByte(), bytes, ref Unsafe.Add(ref first, stride));
        }
    }
}
