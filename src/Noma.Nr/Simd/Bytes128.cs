using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Nr;

/// <summary>One register of SSE or NEON. Without either, .NET runs it as scalar code.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Bytes128(Vector128<sbyte> value) : IBytes<Bytes128>
{
    private readonly Vector128<sbyte> _value = value;

    public static int Count => 16;

    private Vector128<byte> Unsigned => _value.AsByte();

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Of(sbyte value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Load(ref sbyte source, nint offset) => new(Vector128.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref sbyte destination, nint offset) => _value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 operator ^(Bytes128 left, Bytes128 right) => new(left._value ^ right._value);

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 operator -(Bytes128 left, Bytes128 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 AddSaturate(Bytes128 left, Bytes128 right) => new(Vector128.AddSaturate(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 SubtractSaturate(Bytes128 left, Bytes128 right) => new(Vector128.SubtractSaturate(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Abs(Bytes128 value) => new(Vector128.Abs(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Min(Bytes128 left, Bytes128 right) => new(Vector128.Min(left.Unsigned, right.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Max(Bytes128 left, Bytes128 right) => new(Vector128.Max(left.Unsigned, right.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Reduce(Bytes128 magnitude, Bytes128 amount) => new(Vector128.SubtractSaturate(magnitude.Unsigned, amount.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 IfEqual(Bytes128 left, Bytes128 right, Bytes128 then, Bytes128 otherwise) => new(Sse41.IsSupported
        ? Sse41.BlendVariable(otherwise._value, then._value, Vector128.Equals(left._value, right._value))
        : Vector128.ConditionalSelect(Vector128.Equals(left._value, right._value), then._value, otherwise._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 TimesSign(Bytes128 value, Bytes128 sign) => new(Ssse3.IsSupported
        ? Ssse3.Sign(value._value, sign._value | Vector128<sbyte>.One)
        : Vector128.ConditionalSelect(Vector128.IsNegative(sign._value), -value._value, value._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Lookup(Vector128<sbyte> table, Bytes128 indices) => new(Vector128.ShuffleNative(table, indices._value));

    [MethodImpl(AggressiveInlining)]
    public ulong Signs() => _value.ExtractMostSignificantBits();
}
