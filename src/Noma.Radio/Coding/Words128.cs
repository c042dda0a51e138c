using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Noma.Radio;

/// <summary>Two registers of SSE or NEON, or plain code.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Words128(Vector128<short> lower, Vector128<short> upper) : IWords<Words128>
{
    private readonly Vector128<short> _lower = lower;
    private readonly Vector128<short> _upper = upper;

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator +(Words128 left, Words128 right) => new(left._lower + right._lower, left._upper + right._upper);

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator -(Words128 left, Words128 right) => new(left._lower - right._lower, left._upper - right._upper);

    [MethodImpl(AggressiveInlining)]
    public static Words128 Max(Words128 left, Words128 right) => new(Vector128.Max(left._lower, right._lower), Vector128.Max(left._upper, right._upper));

    [MethodImpl(AggressiveInlining)]
    public static Words128 Of(Vector128<short> lower, Vector128<short> upper) => new(lower, upper);

    [MethodImpl(AggressiveInlining)]
    public static Words128 Times(ref sbyte llr, Vector128<short> signs) => Both(Vector128.Create((short)llr) * signs);

    [MethodImpl(AggressiveInlining)]
    public static Words128 First(Words128 words) => Both(Vector128.Shuffle(words._lower, Vector128<short>.Zero));

    [MethodImpl(AggressiveInlining)]
    public static void Zip(Words128 even, Words128 odd, out Words128 lower, out Words128 upper) => (lower, upper) = (Zip(even._lower, odd._lower), Zip(even._upper, odd._upper));

    [MethodImpl(AggressiveInlining)]
    public static void Unzip(Words128 lower, Words128 upper, out Words128 even, out Words128 odd)
    {
        even = new(Narrow(lower, 0), Narrow(upper, 0));
        odd = new(Narrow(lower, 16), Narrow(upper, 16));
    }

    [MethodImpl(AggressiveInlining)]
    public static uint ZippedSigns(Words128 even, Words128 odd) => ZippedSigns(even._lower, odd._lower) | (ZippedSigns(even._upper, odd._upper) << 16);

    [MethodImpl(AggressiveInlining)]
    public static Vector128<short> FoldHalves(Words128 words) => Vector128.Max(words._lower, words._upper);

    [MethodImpl(AggressiveInlining)]
    private static Words128 Both(Vector128<short> half) => new(half, half);

    [MethodImpl(AggressiveInlining)]
    private static Words128 Zip(Vector128<short> even, Vector128<short> odd) =>
        Sse2.IsSupported ? new(Sse2.UnpackLow(even, odd), Sse2.UnpackHigh(even, odd))
        : AdvSimd.Arm64.IsSupported ? new(AdvSimd.Arm64.ZipLow(even, odd), AdvSimd.Arm64.ZipHigh(even, odd))
        : new(
            Vector128.Create(even[0], odd[0], even[1], odd[1], even[2], odd[2], even[3], odd[3]),
            Vector128.Create(even[4], odd[4], even[5], odd[5], even[6], odd[6], even[7], odd[7]));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<short> Narrow(Words128 words, int shift) => Vector128.Narrow(words._lower.AsUInt32() >> shift, words._upper.AsUInt32() >> shift).AsInt16();

    [MethodImpl(AggressiveInlining)]
    private static uint ZippedSigns(Vector128<short> even, Vector128<short> odd) => ((even >>> 8) | (odd & Vector128.Create(short.MinValue))).AsByte().ExtractMostSignificantBits();
}
