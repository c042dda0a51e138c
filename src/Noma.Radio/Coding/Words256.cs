using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Radio;

/// <summary>One register of AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Words256(Vector256<short> value) : IWords<Words256>
{
    private readonly Vector256<short> _value = value;

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator +(Words256 left, Words256 right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator -(Words256 left, Words256 right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static Words256 Max(Words256 left, Words256 right) => new(Vector256.Max(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static Words256 Of(Vector128<short> lower, Vector128<short> upper) => new(Vector256.Create(lower, upper));

    [MethodImpl(AggressiveInlining)]
    public static Words256 Times(ref sbyte llr, Vector128<short> signs) => new((Vector256.Create(llr).AsInt16() >> 8) * Vector256.Create(signs));

    [MethodImpl(AggressiveInlining)]
    public static Words256 First(Words256 words) => new(Avx2.BroadcastScalarToVector256(words._value.GetLower()));

    [MethodImpl(AggressiveInlining)]
    public static void Zip(Words256 even, Words256 odd, out Words256 lower, out Words256 upper)
    {
        (Vector256<short> first, Vector256<short> second) = (Avx2.UnpackLow(even._value, odd._value), Avx2.UnpackHigh(even._value, odd._value));
        lower = new(Avx2.Permute2x128(first, second, 0x20));
        upper = new(Avx2.Permute2x128(first, second, 0x31));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Unzip(Words256 lower, Words256 upper, out Words256 even, out Words256 odd)
    {
        var evenFirst = Vector256.Create(Vector128.Create((byte)0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15));
        Vector256<long> first = Avx2.Shuffle(Avx2.Permute2x128(lower._value, upper._value, 0x20).AsByte(), evenFirst).AsInt64();
        Vector256<long> second = Avx2.Shuffle(Avx2.Permute2x128(lower._value, upper._value, 0x31).AsByte(), evenFirst).AsInt64();
        even = new(Avx2.UnpackLow(first, second).AsInt16());
        odd = new(Avx2.UnpackHigh(first, second).AsInt16());
    }

    [MethodImpl(AggressiveInlining)]
    public static uint ZippedSigns(Words256 even, Words256 odd) =>
        ((even._value >>> 8) | (odd._value & Vector256.Create(short.MinValue))).AsByte().ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Vector128<short> FoldHalves(Words256 words) => Vector128.Max(words._value.GetLower(), words._value.GetUpper());
}
