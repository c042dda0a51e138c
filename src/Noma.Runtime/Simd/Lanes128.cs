using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>Two samples, on SSE4.1 or NEON.</summary>
/// <remarks>
/// Default x64 NativeAOT assumes SSE2 only. There, a test for SSE4.1 is a branch at run time, and a portable operation
/// that needs it is emulated. So <see cref="Vectorization.Path"/> tests once, and these methods name the instructions.
/// </remarks>
[method: MethodImpl(AggressiveInlining)]
internal readonly partial struct Lanes128(Vector128<float> value) : IBlockLanes<Lanes128>
{
    private readonly Vector128<float> _value = value;

    public static nuint Samples => 2;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left._value * right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left._value / right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator &(Lanes128 left, Lanes128 right) => new(left._value & right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator ^(Lanes128 left, Lanes128 right) => new(left._value ^ right._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator <<(Lanes128 value, int count) => new((value._value.AsInt32() << count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 All(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 All(float i, float q) => new(Vector128.Create(Raw.Pair(i, q)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 AllBytes(ulong low, ulong high) => new(Vector128.Create(low, high).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(ref Iq source) => new(Vector128.LoadUnsafe(ref Unsafe.As<Iq, float>(ref source)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(ref Iq16 source)
    {
        Vector128<short> words = Vector128.CreateScalarUnsafe(Raw.Read<Iq16, long>(ref source)).AsInt16();
        return new(Vector128.ConvertToSingle(Sse2.IsSupported ? Sse41.ConvertToVector128Int32(words) : Vector128.WidenLower(words)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadPerSample(ref float source) =>
        Doubled(Vector128.CreateScalarUnsafe(Raw.Read<float, double>(ref source)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadIsTwo(ref User source)
    {
        Vector128<byte> users = Vector128.CreateScalarUnsafe(Raw.Read<User, ushort>(ref source)).AsByte();
        Vector128<byte> isTwo = Vector128.Equals(users, Vector128.Create((byte)User.Two));
        return Lookup(new(isTwo.AsSingle()), new(Vector128.Create(0, 0x0101010101010101).AsSingle()));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes128 value, ref Iq destination) => value._value.StoreUnsafe(ref Unsafe.As<Iq, float>(ref destination));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Lanes128 value, ref Iq16 destination)
    {
        Lanes128 rounded = Round(value);
        Raw.Write(ref destination, NarrowToWords(rounded, rounded)._value.AsInt64().ToScalar());
    }

    [MethodImpl(AggressiveInlining)]
    public static void StorePerSample(Lanes128 value, ref float destination) =>
        Raw.Write(ref destination, InPhase(value).AsDouble().ToScalar());

    [MethodImpl(AggressiveInlining)]
    public static void StoreIsTwo(Lanes128 mask, ref User destination)
    {
        Vector128<int> users = Vector128<int>.One - InPhase(mask).AsInt32();
        Raw.Write(ref destination, Lookup(new(users.AsSingle()), new(Vector128.Create(0x0C080400).AsSingle()))._value.AsInt16().ToScalar());
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 value, Lanes128 limit) =>
        new(Sse2.IsSupported ? Sse.Min(value._value, limit._value) : AdvSimd.MinNumber(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 value, Lanes128 limit) =>
        new(Sse2.IsSupported ? Sse.Max(value._value, limit._value) : AdvSimd.MaxNumber(value._value, limit._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 value) => new(Vector128.Abs(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Floor(Lanes128 value) => new(Sse2.IsSupported ? Sse41.Floor(value._value) : AdvSimd.Floor(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Flush(Lanes128 value) => new(Sse2.IsSupported
        ? Ssse3.Sign(value._value.AsInt32(), value._value.AsInt32() & Vector128.Create(Raw.Exponent)).AsSingle()
        : value._value & AdvSimd.CompareTest(value._value.AsInt32(), Vector128.Create(Raw.Exponent)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 value) => new(Vector128.Sqrt(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Log(Lanes128 value) => new(Vector128.Log(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Swap(Lanes128 value) => new(Vector128.Shuffle(value._value, Vector128.Create(1, 0, 3, 2)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 InInterleaveOrder(Lanes128 values) => values;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadIsTwoWords(ref User source) => Lookup(
        new(Vector128.Equals(Vector128.CreateScalarUnsafe(Raw.Read<User, long>(ref source)).AsByte(), Vector128.Create((byte)User.Two)).AsSingle()),
        new(Vector128.Create(0x0303020201010000, 0x0707060605050404).AsSingle()));

    [MethodImpl(AggressiveInlining)]
    private static void Deinterleave(Lanes128 first, Lanes128 second, out Lanes128 i, out Lanes128 q)
    {
        i = new(Sse2.IsSupported ? Sse.Shuffle(first._value, second._value, 0x88) : AdvSimd.Arm64.UnzipEven(first._value, second._value));
        q = new(Sse2.IsSupported ? Sse.Shuffle(first._value, second._value, 0xDD) : AdvSimd.Arm64.UnzipOdd(first._value, second._value));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Interleave(Lanes128 i, Lanes128 q, out Lanes128 first, out Lanes128 second)
    {
        first = new(Sse2.IsSupported ? Sse.UnpackLow(i._value, q._value) : AdvSimd.Arm64.ZipLow(i._value, q._value));
        second = new(Sse2.IsSupported ? Sse.UnpackHigh(i._value, q._value) : AdvSimd.Arm64.ZipHigh(i._value, q._value));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Less(Lanes128 left, Lanes128 right) => new(Vector128.LessThan(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IsNumber(Lanes128 value) => new(Vector128.Equals(value._value, value._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Select(Lanes128 mask, Lanes128 whereSet, Lanes128 whereClear) =>
        new(Vector128.ConditionalSelect(mask._value, whereSet._value, whereClear._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 left, Lanes128 right, Lanes128 whereLess, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(left._value, right._value), whereLess._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    private static Lanes128 Doubled(Vector128<float> values) => new(Vector128.Shuffle(values, Vector128.Create(0, 0, 1, 1)));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> InPhase(Lanes128 value) => Vector128.Shuffle(value._value, Vector128.Create(0, 2, 0, 2));
}
