using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noma.Simd;

/// <summary>Sums in eight lanes on every processor, so that all round alike.</summary>
internal static class SplitSums
{
    /// <summary>The values that are summed in single precision.</summary>
    private const int Run = 256;

    /// <summary>Sums two spans. The first counts with its factor where the key is below a threshold, and the second with its own elsewhere.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static (double One, double Two) Of(ReadOnlySpan<int> keys, int threshold, ReadOnlySpan<float> costs1, int factor1, ReadOnlySpan<float> costs2, int factor2)
    {
        ReadOnlySpan<Vector256<int>> blocks = MemoryMarshal.Cast<int, Vector256<int>>(keys);
        ReadOnlySpan<Vector256<float>> ones = MemoryMarshal.Cast<float, Vector256<float>>(costs1);
        ReadOnlySpan<Vector256<float>> twos = MemoryMarshal.Cast<float, Vector256<float>>(costs2);
        (Vector256<int> limit, Vector256<float> more1, Vector256<float> more2) = (Vector256.Create(threshold), Vector256.Create(factor1 - 1f), Vector256.Create(factor2 - 1f));
        (Vector256<double> total1, Vector256<double> total2) = (default, default);
        for (int start = 0; start < blocks.Length; start += Run / 8)
        {
            (Vector256<float> sum1, Vector256<float> sum2) = (default, default);
            for (uint index = (uint)start, end = (uint)Math.Min(start + (Run / 8), blocks.Length); index < end; index++)
            {
                (Vector256<float> isBelow, Vector256<float> one, Vector256<float> two) = (Vector256.LessThan(Raw.At(blocks, index), limit).AsSingle(), Raw.At(ones, index), Raw.At(twos, index));
                sum1 += one + (one * (more1 & isBelow));
                sum2 += two + (two * Vector256.AndNot(more2, isBelow));
            }

            total1 += Vector256.WidenLower(sum1) + Vector256.WidenUpper(sum1);
            total2 += Vector256.WidenLower(sum2) + Vector256.WidenUpper(sum2);
        }

        (double One, double Two) sums = (total1[0] + total1[1] + total1[2] + total1[3], total2[0] + total2[1] + total2[2] + total2[3]);
        for (int index = 8 * blocks.Length; index < keys.Length; index++)
        {
            bool isBelow = keys[index] < threshold;
            sums = (sums.One + (costs1[index] * (isBelow ? factor1 : 1)), sums.Two + (costs2[index] * (isBelow ? 1 : factor2)));
        }

        return sums;
    }
}
