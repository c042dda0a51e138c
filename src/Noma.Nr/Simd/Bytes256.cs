using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Nr;

/// <summary>One register of AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Bytes256(Vector256<sbyte> value) : IBytes<Bytes256>
{
    private readonly Vector256<sbyte> _value = value;

    public static bool IsSupported => Avx2.IsSupported;

    public static int Count => 32;

    private Vector256<byte> Unsigned => _value.AsByte();

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Of(sbyte value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Load(ref sbyte source, nint offset) => new(Vector256.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref sbyte destination, nint offset) => _value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 operator ^(Bytes256 left, Bytes256 right) => new(left._value ^ right._value);

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 operator -(Bytes256 left, Bytes256 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 AddSaturate(Bytes256 left, Bytes256 right) => new(Vector256.AddSaturate(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 SubtractSaturate(Bytes256 left, Bytes256 right) => new(Vector256.SubtractSaturate(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Abs(Bytes256 value) => new(Vector256.Abs(value._value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Min(Bytes256 left, Bytes256 right) => new(Vector256.Min(left.Unsigned, right.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Max(Bytes256 left, Bytes256 right) => new(Vector256.Max(left.Unsigned, right.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Reduce(Bytes256 magnitude, Bytes256 amount) => new(Vector256.SubtractSaturate(magnitude.Unsigned, amount.Unsigned).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 IfEqual(Bytes256 left, Bytes256 right, Bytes256 then, Bytes256 otherwise) =>
        new(Avx2.BlendVariable(otherwise._value, then._value, Vector256.Equals(left._value, right._value)));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 TimesSign(Bytes256 value, Bytes256 sign) => new(Avx2.Sign(value._value, sign._value | Vector256<sbyte>.One));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Lookup(Vector128<sbyte> table, Bytes256 indices) => new(Avx2.Shuffle(Vector256.Create(table), indices._value));

    [MethodImpl(AggressiveInlining)]
    public ulong Signs() => _value.ExtractMostSignificantBits();
}
