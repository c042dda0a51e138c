using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Noma.Simd;

/// <summary>A block of sixteen samples, with a word for each axis. They come as narrowing leaves them: 0, 1, 8, 9, 2, 3, 10, 11 and so on.</summary>
internal static class Words512
{
    public const int Samples = 16;

    /// <summary>Collects the low word of each lane of two vectors of samples, in a block's order.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> LowWords(Vector512<float> first, Vector512<float> second) => Avx512BW.PermuteVar32x16x2(
        first.AsInt16(),
        Vector512.Create((short)0, 2, 4, 6, 32, 34, 36, 38, 8, 10, 12, 14, 40, 42, 44, 46, 16, 18, 20, 22, 48, 50, 52, 54, 24, 26, 28, 30, 56, 58, 60, 62),
        second.AsInt16());

    /// <summary>Gives 0 where the sample is NaN. The table 0x88 says: 0 for either kind of NaN, and otherwise the first operand.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<float> Erase(Vector512<float> value, Vector512<float> sample) => Avx512F.Fixup(value, sample, Vector512.Create(0x88), 0);

    /// <summary>Multiplies words and divides by 32,768, rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Times(Vector512<short> left, Vector512<short> right) => Avx512BW.MultiplyHighRoundScale(left, right);

    /// <summary>Looks up the entry in a cell's low five bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Lookup(Vector512<short> table, Vector512<short> cell) => Avx512BW.PermuteVar32x16(table, cell);
}
