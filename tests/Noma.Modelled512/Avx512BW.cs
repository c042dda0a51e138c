using System.Runtime.Intrinsics;
using static Noma.Lanewise;

namespace Noma;

/// <summary>The AVX-512 byte and word instructions that the runtime uses.</summary>
internal static class Avx512BW
{
    public static Vector512<short> ConvertToVector512Int16(Vector256<sbyte> value) => Of<short>(lane => value[lane]);

    public static Vector512<short> MultiplyAddAdjacent(Vector512<byte> left, Vector512<sbyte> right) =>
        Of(lane => short.CreateSaturating((left[2 * lane] * right[2 * lane]) + (left[(2 * lane) + 1] * right[(2 * lane) + 1])));

    public static Vector512<int> MultiplyAddAdjacent(Vector512<short> left, Vector512<short> right) =>
        Of(lane => (left[2 * lane] * right[2 * lane]) + (left[(2 * lane) + 1] * right[(2 * lane) + 1]));

    public static Vector512<short> MultiplyHigh(Vector512<short> left, Vector512<short> right) => Of(lane => (short)((left[lane] * right[lane]) >> 16));

    public static Vector512<short> MultiplyHighRoundScale(Vector512<short> left, Vector512<short> right) => Of(lane => (short)(((left[lane] * right[lane]) + 16384) >> 15));

    public static Vector512<short> PackSignedSaturate(Vector512<int> first, Vector512<int> second) => Pack<int, short>(first, second);

    public static Vector512<sbyte> PackSignedSaturate(Vector512<short> first, Vector512<short> second) => Pack<short, sbyte>(first, second);

    public static Vector512<short> PermuteVar32x16(Vector512<short> table, Vector512<short> index) => Of(lane => table[index[lane] & 31]);

    public static Vector512<short> PermuteVar32x16x2(Vector512<short> lower, Vector512<short> index, Vector512<short> upper) =>
        Of(lane => ((index[lane] & 32) == 0 ? lower : upper)[index[lane] & 31]);

    public static Vector512<byte> Shuffle(Vector512<byte> table, Vector512<byte> index) => Of(lane => index[lane] > 127 ? (byte)0 : table[(lane & 48) + (index[lane] & 15)]);
}
