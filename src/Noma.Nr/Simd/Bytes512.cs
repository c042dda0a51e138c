using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Nr;

/// <summary>One register of AVX-512. Without it, .NET runs the same logic on narrower vectors, which the tests use.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Bytes512(Vector512<sbyte> value) : IBytes<Bytes512>
{
    private readonly Vector512<sbyte> _value = value;

    public static int Count => 64;

    private Vector512<byte> Unsigned => _value.AsByte();

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Of(sbyte value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Load(ref sbyte source, nint offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref sbyte destination, nint offset) => _value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 operator ^(Bytes512 left, Bytes512 right) => new(left._value ^ right._value);

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 operator -(Bytes512 left, Bytes512 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 AddSaturate(Bytes512 left, Bytes512 right) => new(Vector512.AddSaturate(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 SubtractSaturate(Bytes512 left, Bytes512 right) => new(Vector512.SubtractSaturate(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Abs(Bytes512 value) => new(Vector512.Abs(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Min(Bytes512 left, Bytes512 right) => new(Vector512.Min(left.Unsigned, right.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Max(Bytes512 left, Bytes512 right) => new(Vector512.Max(left.Unsigned, right.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Reduce(Bytes512 magnitude, Bytes512 amount) => new(Vector512.SubtractSaturate(magnitude.Unsigned, amount.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 IfEqual(Bytes512 left, Bytes512 right, Bytes512 then, Bytes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(left._value, right._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 TimesSign(Bytes512 value, Bytes512 sign) =>
        new(Vector512.ConditionalSelect(Vector512.IsNegative(sign._value), -value._value, value._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Lookup(Vector128<sbyte> table, Bytes512 indices) => new(Avx512BW.IsSupported
        ? Avx512BW.Shuffle(Vector512.Create(table), indices._value)
        : Vector512.Shuffle(Vector512.Create(table), indices._value));

    [MethodImpl(AggressiveInlining)]
    public ulong Signs() => _value.ExtractMostSignificantBits();
}
