using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>The same register, seen as bytes, words and integers.</summary>
internal readonly partial struct Lanes512 : IVectorLanes<Lanes512>
{
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator |(Lanes512 left, Lanes512 right) => new(left._value | right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Words(int value) => new(Vector512.Create((short)value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Bytes(
        byte e0, byte e1, byte e2, byte e3, byte e4, byte e5, byte e6, byte e7,
        byte e8, byte e9, byte e10, byte e11, byte e12, byte e13, byte e14, byte e15) =>
        new(Vector512.Create(e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15,
            e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15,
            e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15,
            e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Quantize(Lanes512 value, float top) =>
        new(Avx512F.ConvertToVector512Int32(Avx512F.Min(Vector512.Create(top), value._value), FloatRoundingMode.ToNegativeInfinity).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Round(Lanes512 value) =>
        new(Avx512F.ConvertToVector512Int32(Avx512F.Min(value._value, Vector512.Create(32767f))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 NarrowToWords(Lanes512 first, Lanes512 second) =>
        new(Avx512BW.PackSignedSaturate(first._value.AsInt32(), second._value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 NarrowToBytes(Lanes512 first, Lanes512 second) =>
        new(Avx512BW.PackSignedSaturate(first._value.AsInt16(), second._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 InSampleOrder(Lanes512 bytes) =>
        new(Vector512.Shuffle(bytes._value.AsInt32(), Vector512.Create(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void Widen(Lanes512 bytes, out Lanes512 a, out Lanes512 b, out Lanes512 c, out Lanes512 d)
    {
        a = new(Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(bytes._value.GetLower().GetLower().AsSByte())));
        b = new(Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(Avx512F.ExtractVector128(bytes._value.AsSByte(), 1))));
        c = new(Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(Avx512F.ExtractVector128(bytes._value.AsSByte(), 2))));
        d = new(Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(Avx512F.ExtractVector128(bytes._value.AsSByte(), 3))));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MaxBytes(Lanes512 bytes, int limit) =>
        new(Vector512.Max(bytes._value.AsSByte(), Vector512.Create((sbyte)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MaxWords(Lanes512 words, int limit) =>
        new(Vector512.Max(words._value.AsInt16(), Vector512.Create((short)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddBytes(Lanes512 bytes, int value) =>
        new((bytes._value.AsByte() + Vector512.Create((byte)value)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 DecrementWhereLess(Lanes512 bytes, Lanes512 left, Lanes512 right, int limit) =>
        new(Vector512.Min(bytes._value.AsByte() + Vector512.LessThan(left._value.AsSByte(), right._value.AsSByte()).AsByte(), Vector512.Create((byte)limit)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 InWordOrder(Lanes512 bytes) => new(Vector512.Shuffle(bytes._value.AsInt64(), Vector512.Create(0L, 2, 4, 6, 1, 3, 5, 7)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyWords(Lanes512 left, Lanes512 right) =>
        new((left._value.AsInt16() * right._value.AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ShiftWords(Lanes512 words, int count) => new((words._value.AsInt16() >>> count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Lookup(Lanes512 table, Lanes512 index) =>
        new(Avx512BW.Shuffle(table._value.AsByte(), index._value.AsByte()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 JoinBytes(Lanes512 bytes, int shift) =>
        new(Avx512BW.MultiplyAddAdjacent(bytes._value.AsByte(), Vector512.Create((short)(0x100 + (1 << shift))).AsSByte()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 JoinWords(Lanes512 words, int shift) =>
        new(Avx512BW.MultiplyAddAdjacent(words._value.AsInt16(), Vector512.Create(0x10000 + (1 << shift)).AsInt16()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 JoinIntegers(Lanes512 integers, int shift) =>
        new(((integers._value.AsInt64() << shift) | (integers._value.AsInt64() >>> 32)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Zip(Lanes512 first, int firstSample, Lanes512 second, int secondSample)
    {
        Vector512<double> x = first._value.AsDouble();
        Vector512<double> y = second._value.AsDouble();
        return new((secondSample == 0 ? Avx512F.UnpackLow(x, y)
            : firstSample == 1 ? Avx512F.UnpackHigh(x, y)
            : Vector512.ConditionalSelect(Vector512.Create(-1L, 0, -1, 0, -1, 0, -1, 0).AsDouble(), x, y)).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadGroups(ref byte source, int bytes)
    {
        Vector512<short> word = Vector512<short>.Indices;
        Vector512<short> index = ((word >>> 3) * Vector512.Create((short)(bytes / 2))) + (word & Vector512.Create((short)7));
        return new(Avx512BW.PermuteVar32x16(Prefix.Load512(ref source, 4 * bytes).AsInt16(), index).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static void StoreGroups(Lanes512 value, int bytes, ref byte destination, int offset, int stride)
    {
        ref byte first = ref Unsafe.Add(ref destination, offset);
        if (stride == bytes)
        {
            // A word's group is word / (bytes / 2), here by a reciprocal. Each group skips its unused words.
            Vector512<short> word = Vector512<short>.Indices;
            Vector512<short> group = (word * Vector512.Create((short)((511 + bytes) / bytes))) >>> 8;
            Vector512<short> index = word + (group * Vector512.Create((short)(8 - (bytes / 2))));
            Prefix.Store(bytes == 16 ? value._value.AsByte() : Avx512BW.PermuteVar32x16(value._value.AsInt16(), index).AsByte(), 4 * bytes, ref first);
        }
        else
        {
            Prefix.Store(value._value.GetLower().GetLower().AsByte(), bytes, ref first);
            Prefix.Store(Avx512F.ExtractVector128(value._value, 1).AsByte(), bytes, ref Unsafe.Add(ref first, stride));
            Prefix.Store(Avx512F.ExtractVector128(value._value, 2).AsByte(), bytes, ref Unsafe.Add(ref first, 2 * stride));
            Prefix.Store(Avx512F.ExtractVector128(value._value, 3).AsByte(), bytes, ref Unsafe.Add(ref first, 3 * stride));
        }
    }
}
