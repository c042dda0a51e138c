using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>
/// The AVX-512 instructions that narrower sets lack, above all tables of 32 words. A block has sixteen samples, with a word
/// for each axis. They come as narrowing leaves them: 0, 1, 8, 9, 2, 3, 10, 11 and so on.
/// </summary>
internal static class Words512
{
    public const int Samples = 16;

    /// <summary>Collects the low word of each lane of two vectors of samples, in a block's order.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> LowWords(Vector512<float> first, Vector512<float> second) => Avx512BW.PermuteVar32x16x2(
        first.AsInt16(),
        Vector512.Create((short)0, 2, 4, 6, 32, 34, 36, 38, 8, 10, 12, 14, 40, 42, 44, 46, 16, 18, 20, 22, 48, 50, 52, 54, 24, 26, 28, 30, 56, 58, 60, 62),
        second.AsInt16());

    /// <summary>Loads a float for each sample, in a block's order.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> LoadInOrder(ref float source) =>
        Vector512.Shuffle(Raw.Read<float, Vector512<long>>(ref source), Vector512.Create(0L, 4, 1, 5, 2, 6, 3, 7)).AsSingle();

    /// <summary>Loads a mask of the words whose sample's entry is <see cref="User.Two"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> LoadIsTwo(ref User source) => Lookup(
        WidenToWords(Vector128.Equals(Raw.Read<User, Vector128<sbyte>>(ref source), Vector128.Create((sbyte)User.Two)).ToVector256Unsafe()),
        Vector512.Create((short)0, 0, 1, 1, 8, 8, 9, 9, 2, 2, 3, 3, 10, 10, 11, 11, 4, 4, 5, 5, 12, 12, 13, 13, 6, 6, 7, 7, 14, 14, 15, 15));

    /// <summary>Gives 0 where the sample is NaN. The table 0x88 says: 0 for either kind of NaN, and otherwise the first operand.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Erase(Vector512<float> value, Vector512<float> sample) => Avx512F.Fixup(value, sample, Vector512.Create(0x88), 0);

    /// <summary>Limits a value to ±limit in one instruction.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Limit(Vector512<float> value, Vector512<float> limit) => Avx512DQ.Range(value, limit, 2);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> AddRoundingDown(Vector512<float> left, Vector512<float> right) =>
        Avx512F.Add(left, right, FloatRoundingMode.ToNegativeInfinity);

    /// <summary>Subtracts on the multipliers, which are idler than the adders.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Subtract(Vector512<float> left, Vector512<float> right) => Avx512F.FusedMultiplySubtract(left, Vector512<float>.One, right);

    /// <summary>Doubles the first two lanes of each 128 bits: [a b c d] becomes [a a b b].</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> DoubleLow(Vector512<float> value) => Avx512F.UnpackLow(value, value);

    /// <summary>Doubles the last two: [a b c d] becomes [c c d d].</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> DoubleHigh(Vector512<float> value) => Avx512F.UnpackHigh(value, value);

    /// <summary>Copies the low word of each integer into its high word.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> DoubleWords(Vector512<int> value) =>
        Avx512BW.Shuffle(value.AsByte(), Lanes512.Bits(Lanes512.Bytes(0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13)).AsByte()).AsInt16();

    /// <summary>Rounds to the nearest integer.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<int> Round(Vector512<float> value) => Avx512F.ConvertToVector512Int32(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> WidenToWords(Vector256<sbyte> value) => Avx512BW.ConvertToVector512Int16(value);

    /// <summary>Saturates to words. Each 128 bits of the result hold those of both inputs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Saturate(Vector512<int> first, Vector512<int> second) => Avx512BW.PackSignedSaturate(first, second);

    /// <summary>Saturates to bytes, in the same way.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<sbyte> Saturate(Vector512<short> first, Vector512<short> second) => Avx512BW.PackSignedSaturate(first, second);

    /// <summary>Multiplies words and divides by 32,768, rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Times(Vector512<short> left, Vector512<short> right) => Avx512BW.MultiplyHighRoundScale(left, right);

    /// <summary>Looks up the entry in an index's low five bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Lookup(Vector512<short> table, Vector512<short> index) => Avx512BW.PermuteVar32x16(table, index);

    /// <summary>Looks up the entry in an index's low six bits, in two tables.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Lookup(Vector512<short> low, Vector512<short> index, Vector512<short> high) => Avx512BW.PermuteVar32x16x2(low, index, high);
}
