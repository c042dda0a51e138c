using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>Builds a vector from a formula for each lane.</summary>
internal static class Lanewise
{
    public static Vector512<T> Of<T>(Func<int, T> lane)
        where T : struct
    {
        Vector512<T> result = default;
        Span<T> lanes = MemoryMarshal.Cast<Vector512<T>, T>(new Span<Vector512<T>>(ref result));
        for (int index = 0; index < lanes.Length; index++)
        {
            lanes[index] = lane(index);
        }

        return result;
    }

    /// <summary>Fills each 128-bit group with that group of the first input, then of the second, saturated to half the width.</summary>
    public static Vector512<TNarrow> Pack<TWide, TNarrow>(Vector512<TWide> first, Vector512<TWide> second)
        where TWide : INumberBase<TWide>
        where TNarrow : struct, INumberBase<TNarrow>
    {
        int wide = Vector128<TWide>.Count;
        return Of(lane => TNarrow.CreateSaturating((lane / wide % 2 == 0 ? first : second)[(lane / (2 * wide) * wide) + (lane % wide)]));
    }

    /// <summary>Alternates the lanes of one half of each 128-bit group.</summary>
    public static Vector512<T> Unpack<T>(Vector512<T> first, Vector512<T> second, int half)
        where T : struct
    {
        int group = Vector128<T>.Count;
        return Of(lane => (lane % 2 == 0 ? first : second)[(lane / group * group) + (half * group / 2) + (lane % group / 2)]);
    }
}
