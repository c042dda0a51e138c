using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>Four samples, on AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly partial struct Lanes256(Vector256<float> value) : IBlockLanes<Lanes256>
{
    private readonly Vector256<float> _value = value;

    public static nuint Samples => 4;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left._value * right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left._value / right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator &(Lanes256 left, Lanes256 right) => new(left._value & right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator ^(Lanes256 left, Lanes256 right) => new(left._value ^ right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator <<(Lanes256 value, int count) => new((value._value.AsInt32() << count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Index(Lanes256 value) => new(Vector256.ConvertToInt32Native(value._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Pick(Lanes256 index, float e0, float e1, float e2, float e3, float e4, float e5, float e6, float e7) =>
        new(Avx2.PermuteVar8x32(Vector256.Create(e0, e1, e2, e3, e4, e5, e6, e7), index._value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 All(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 All(float i, float q) => new(Vector256.Create(Raw.Pair(i, q)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AllBytes(ulong low, ulong high) => new(Vector256.Create(Vector128.Create(low, high)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(ref Iq source) => new(Vector256.LoadUnsafe(ref Unsafe.As<Iq, float>(ref source)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(ref Iq16 source) =>
        new(Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(Raw.Read<Iq16, Vector128<short>>(ref source))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadPerSample(ref float source) => Doubled(Vector128.LoadUnsafe(ref source).ToVector256Unsafe());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadIsTwo(ref User source)
    {
        Vector128<sbyte> users = Vector128.CreateScalarUnsafe(Raw.Read<User, int>(ref source)).AsSByte();
        return new(Avx2.ConvertToVector256Int64(Vector128.Equals(users, Vector128.Create((sbyte)User.Two))).AsSingle());
    }

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes256 value, ref Iq destination) => value._value.StoreUnsafe(ref Unsafe.As<Iq, float>(ref destination));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes256 value, ref Iq16 destination)
    {
        Lanes256 rounded = Round(value);
        Raw.Write(ref destination, Sse2.PackSignedSaturate(rounded._value.GetLower().AsInt32(), rounded._value.GetUpper().AsInt32()));
    }

    [MethodImpl(AggressiveInlining)]
    public static void StorePerSample(Lanes256 value, ref float destination) => Raw.Write(ref destination, InPhase(value).GetLower());

    [MethodImpl(AggressiveInlining)]
    public static void StoreIsTwo(Lanes256 mask, ref User destination)
    {
        Vector128<int> users = Vector128<int>.One - InPhase(mask).GetLower().AsInt32();
        Raw.Write(ref destination, Vector128.Shuffle(users.AsByte(), Vector128.Create(0x0C080400).AsByte()).AsInt32().ToScalar());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 value, Lanes256 limit) => new(Avx.Min(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 value, Lanes256 limit) => new(Avx.Max(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 value) => new(Vector256.Abs(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Floor(Lanes256 value) => new(Vector256.Floor(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Flush(Lanes256 value) => new(Avx2.Sign(value._value.AsInt32(), value._value.AsInt32() & Vector256.Create(Raw.Exponent)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Log(Lanes256 value) => new(Vector256.Log(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Swap(Lanes256 value) => new(Vector256.Shuffle(value._value, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 InInterleaveOrder(Lanes256 values) => new(Avx2.Permute4x64(values._value.AsDouble(), 0b11_01_10_00).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadIsTwoWords(ref User source) =>
        new(Vector256.Equals(Avx2.ConvertToVector256Int16(Raw.Read<User, Vector128<byte>>(ref source)), Vector256.Create((short)User.Two)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    private static void Deinterleave(Lanes256 first, Lanes256 second, out Lanes256 i, out Lanes256 q)
    {
        i = new(Avx.Shuffle(first._value, second._value, 0x88));
        q = new(Avx.Shuffle(first._value, second._value, 0xDD));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Interleave(Lanes256 i, Lanes256 q, out Lanes256 first, out Lanes256 second)
    {
        first = new(Avx.UnpackLow(i._value, q._value));
        second = new(Avx.UnpackHigh(i._value, q._value));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Less(Lanes256 left, Lanes256 right) => new(Vector256.LessThan(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IsNumber(Lanes256 value) => new(Vector256.Equals(value._value, value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Select(Lanes256 mask, Lanes256 whereSet, Lanes256 whereClear) =>
        new(Vector256.ConditionalSelect(mask._value, whereSet._value, whereClear._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfLess(Lanes256 left, Lanes256 right, Lanes256 whereLess, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(left._value, right._value), whereLess._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    private static Lanes256 Doubled(Vector256<float> values) => new(Vector256.Shuffle(values, Vector256.Create(0, 0, 1, 1, 2, 2, 3, 3)));

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> InPhase(Lanes256 value) => Vector256.Shuffle(value._value, Vector256.Create(0, 2, 4, 6, 0, 2, 4, 6));
}
