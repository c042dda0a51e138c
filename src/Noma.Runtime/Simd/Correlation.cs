using System.Numerics;
using System.Runtime.Intrinsics;

namespace Noma.Simd;

/// <summary>Sums of products in doubles, where the product of two floats is exact. Every path adds in the same order.</summary>
internal static class Correlation
{
    /// <summary>Sums left·conj(right) over spans of one length.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex Of(ReadOnlySpan<Iq> left, ReadOnlySpan<Iq> right)
    {
        (Vector256<double> straight, Vector256<double> crossed) = (default, default);
        nuint index = 0;
        for (; index + 2 <= (uint)left.Length; index += 2)
        {
            Add(Raw.Read<Iq, Vector128<float>>(ref Raw.At(left, index)), Raw.Read<Iq, Vector128<float>>(ref Raw.At(right, index)), ref straight, ref crossed);
        }

        if (index < (uint)left.Length)
        {
            Add(Alone(Raw.At(left, index)), Alone(Raw.At(right, index)), ref straight, ref crossed);
        }

        (Vector128<double> real, Vector128<double> imaginary) = (straight.GetLower() + straight.GetUpper(), crossed.GetLower() + crossed.GetUpper());
        return new(real[0] + real[1], imaginary[1] - imaginary[0]);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Alone(Iq sample) => Vector128.Create(sample.I, sample.Q, 0, 0);

    [MethodImpl(AggressiveInlining)]
    private static void Add(Vector128<float> left, Vector128<float> right, ref Vector256<double> straight, ref Vector256<double> crossed)
    {
        var wide = Vector256.WidenLower(left.ToVector256Unsafe());
        straight += wide * Vector256.WidenLower(right.ToVector256Unsafe());
        crossed += wide * Vector256.WidenLower(Vector128.Shuffle(right, Vector128.Create(1, 0, 3, 2)).ToVector256Unsafe());
    }
}
