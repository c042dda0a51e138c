using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Noma.Lanewise;

namespace Noma;

/// <summary>The AVX-512 Foundation instructions that the runtime uses. A form that is not modelled throws.</summary>
internal static class Avx512F
{
    public static Vector512<float> Add(Vector512<float> left, Vector512<float> right, FloatRoundingMode mode) => Of(lane =>
    {
        // The error of a rounded sum is exact in floats, and its sign tells whether the sum was rounded up.
        (float a, float b) = (left[lane], right[lane]);
        float sum = a + b;
        float share = sum - a;
        return RoundsDown(mode) && a - (sum - share) + (b - share) < 0 ? MathF.BitDecrement(sum) : sum;
    });

    public static Vector512<float> FusedMultiplyAdd(Vector512<float> a, Vector512<float> b, Vector512<float> c) => Of(lane => MathF.FusedMultiplyAdd(a[lane], b[lane], c[lane]));

    public static Vector512<float> FusedMultiplySubtract(Vector512<float> a, Vector512<float> b, Vector512<float> c) => FusedMultiplyAdd(a, b, -c);

    // Both give the second operand when either is NaN, and when both are zeros.
    public static Vector512<float> Min(Vector512<float> left, Vector512<float> right) => Vector512.ConditionalSelect(Vector512.LessThan(left, right), left, right);

    public static Vector512<float> Max(Vector512<float> left, Vector512<float> right) => Vector512.ConditionalSelect(Vector512.GreaterThan(left, right), left, right);

    public static Vector512<int> CompareNotEqual(Vector512<int> left, Vector512<int> right) => ~Vector512.Equals(left, right);

    public static Vector512<float> Fixup(Vector512<float> value, Vector512<float> classified, Vector512<int> table, byte control) =>
        Of(lane => table[lane] is not (0x88 or 0xEE) || control != 0 ? throw new NotSupportedException()
            : !float.IsNaN(classified[lane]) ? value[lane]
            : table[lane] == 0x88 ? 0 : float.MaxValue);

    public static Vector512<int> ConvertToVector512Int32(Vector512<float> value) => Of(lane => Integer(MathF.Round(value[lane])));

    public static Vector512<int> ConvertToVector512Int32(Vector512<float> value, FloatRoundingMode mode) =>
        RoundsDown(mode) ? Of(lane => Integer(MathF.Floor(value[lane]))) : ConvertToVector512Int32(value);

    public static Vector512<int> ConvertToVector512Int32(Vector128<sbyte> value) => Of<int>(lane => value[lane]);

    public static Vector512<int> ConvertToVector512Int32(Vector256<short> value) => Of<int>(lane => value[lane]);

    public static Vector512<long> ConvertToVector512Int64(Vector128<sbyte> value) => Of<long>(lane => value[lane]);

    public static Vector128<sbyte> ConvertToVector128SByte(Vector512<long> value) => Of(lane => (sbyte)(lane < 8 ? value[lane] : 0)).GetLower().GetLower();

    public static Vector256<short> ConvertToVector256Int16WithSaturation(Vector512<int> value) => Of(lane => short.CreateSaturating(value[lane % 16])).GetLower();

    public static Vector128<T> ExtractVector128<T>(Vector512<T> value, int group)
    {
        Vector256<T> half = group < 2 ? value.GetLower() : value.GetUpper();
        return group % 2 == 0 ? half.GetLower() : half.GetUpper();
    }

    public static Vector512<float> PermuteVar16x32(Vector512<float> table, Vector512<int> index) => Of(lane => table.AsInt32()[index[lane] & 15]).AsSingle();

    public static Vector512<float> PermuteVar16x32x2(Vector512<float> lower, Vector512<int> index, Vector512<float> upper) =>
        Of(lane => ((index[lane] & 16) == 0 ? lower : upper).AsInt32()[index[lane] & 15]).AsSingle();

    public static Vector512<T> UnpackLow<T>(Vector512<T> first, Vector512<T> second)
        where T : struct => Unpack(first, second, 0);

    public static Vector512<T> UnpackHigh<T>(Vector512<T> first, Vector512<T> second)
        where T : struct => Unpack(first, second, 1);

    private static bool RoundsDown(FloatRoundingMode mode) => mode == FloatRoundingMode.ToEven ? false
        : mode == FloatRoundingMode.ToNegativeInfinity ? true
        : throw new NotSupportedException();

    /// <summary>NaN and overflow both give the lowest integer.</summary>
    private static int Integer(float whole) => whole is >= -2147483648f and < 2147483648f ? (int)whole : int.MinValue;
}
