using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>Eight samples, on AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly partial struct Lanes512(Vector512<float> value) : IBlockLanes<Lanes512>
{
    private readonly Vector512<float> _value = value;

    public static nuint Samples => 8;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Bits(Lanes512 lanes) => lanes._value;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left._value * right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left._value / right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 left, Lanes512 right) => new(left._value & right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator ^(Lanes512 left, Lanes512 right) => new(left._value ^ right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator <<(Lanes512 value, int count) => new((value._value.AsInt32() << count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Index(Lanes512 value) => new(Vector512.ConvertToInt32Native(value._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Pick(Lanes512 index, float e0, float e1, float e2, float e3, float e4, float e5, float e6, float e7) =>
        Pick(index, e0, e1, e2, e3, e4, e5, e6, e7, 0, 0, 0, 0, 0, 0, 0, 0);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Pick(
        Lanes512 index, float e0, float e1, float e2, float e3, float e4, float e5, float e6, float e7,
        float e8, float e9, float e10, float e11, float e12, float e13, float e14, float e15) =>
        new(Avx512F.PermuteVar16x32(Vector512.Create(e0, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, e14, e15), index._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 All(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 All(float i, float q) => new(Vector512.Create(Raw.Pair(i, q)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AllBytes(ulong low, ulong high) => new(Vector512.Create(Vector128.Create(low, high)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(ref Iq source) => new(Vector512.LoadUnsafe(ref Unsafe.As<Iq, float>(ref source)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(ref Iq16 source) =>
        new(Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(Raw.Read<Iq16, Vector256<short>>(ref source))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadPerSample(ref float source) => Doubled(Vector256.LoadUnsafe(ref source).ToVector512Unsafe());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadIsTwo(ref User source)
    {
        Vector128<sbyte> users = Vector128.CreateScalarUnsafe(Raw.Read<User, long>(ref source)).AsSByte();
        return new(Avx512F.ConvertToVector512Int64(Vector128.Equals(users, Vector128.Create((sbyte)User.Two))).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes512 value, ref Iq destination) => value._value.StoreUnsafe(ref Unsafe.As<Iq, float>(ref destination));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes512 value, ref Iq16 destination)
    {
        Lanes512 rounded = Round(value);
        Raw.Write(ref destination, Avx512F.ConvertToVector256Int16WithSaturation(rounded._value.AsInt32()));
    }

    [MethodImpl(AggressiveInlining)]
    public static void StorePerSample(Lanes512 value, ref float destination) => Raw.Write(ref destination, InPhase(value).GetLower());

    [MethodImpl(AggressiveInlining)]
    public static void StoreIsTwo(Lanes512 mask, ref User destination) =>
        Raw.Write(ref destination, (Vector128<sbyte>.One - Avx512F.ConvertToVector128SByte(mask._value.AsInt64())).AsInt64().ToScalar());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 value, Lanes512 limit) => new(Avx512F.Min(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 value, Lanes512 limit) => new(Avx512F.Max(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 value) => new(Vector512.Abs(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Floor(Lanes512 value) => new(Vector512.Floor(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Flush(Lanes512 value) => new(Vector512.ConditionalSelect(
        Avx512F.CompareNotEqual(value._value.AsInt32() & Vector512.Create(Raw.Exponent), Vector512<int>.Zero), value._value.AsInt32(), Vector512<int>.Zero).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Log(Lanes512 value) => new(Vector512.Log(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Swap(Lanes512 value) =>
        new(Vector512.Shuffle(value._value, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 InInterleaveOrder(Lanes512 values) =>
        new(Vector512.Shuffle(values._value.AsInt64(), Vector512.Create(0L, 4, 1, 5, 2, 6, 3, 7)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadIsTwoWords(ref User source) =>
        new(Words512.WidenToWords(Vector256.Equals(Raw.Read<User, Vector256<sbyte>>(ref source), Vector256.Create((sbyte)User.Two))).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void Interleave(Lanes512 i, Lanes512 q, out Lanes512 first, out Lanes512 second)
    {
        first = new(Avx512F.UnpackLow(i._value, q._value));
        second = new(Avx512F.UnpackHigh(i._value, q._value));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Less(Lanes512 left, Lanes512 right) => new(Vector512.LessThan(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IsNumber(Lanes512 value) => new(Vector512.Equals(value._value, value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 whereClear) =>
        new(Vector512.ConditionalSelect(mask._value, whereSet._value, whereClear._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 left, Lanes512 right, Lanes512 whereLess, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left._value, right._value), whereLess._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    private static Lanes512 Doubled(Vector512<float> values) =>
        new(Vector512.Shuffle(values, Vector512.Create(0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7)));

    [MethodImpl(AggressiveInlining)]
    private static Vector512<float> InPhase(Lanes512 value) =>
        Vector512.Shuffle(value._value, Vector512.Create(0, 2, 4, 6, 8, 10, 12, 14, 0, 2, 4, 6, 8, 10, 12, 14));
}
