namespace Noma;

/// <summary>The limits that every <see cref="ISearchInput"/> keeps, so that no search overflows or divides by 0.</summary>
internal static class SearchLimits
{
    /// <summary>
    /// 2⁻³⁰. A search measures in units of one user's gain, so neither counts as less than this share of the other. That is far
    /// below the rounding of a sample.
    /// </summary>
    public const float Least = 9.313226e-10f;

    /// <summary>The range of both users' energy in which its least share is a normal float, and its products are finite.</summary>
    private const float LeastEnergy = 5e-19f;

    private const float MostEnergy = 1e30f;

    /// <summary>Finds how many of the larger gain a sample may lie from 0. Past that, squares would drown the differences between points.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float Reach(Split split) => 2048f * (split.M1 + split.M2);

    /// <summary>Makes a mask of the positions that are not erased, from their gains' energy and anything that grows with their samples.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Usable<T>(T energy, T size)
        where T : struct, IAxisLanes<T> => T.Less(T.All(LeastEnergy), energy) & T.Less(energy, T.All(MostEnergy)) & T.Less(size, T.All(float.PositiveInfinity));

    /// <summary>Adds up the magnitudes of both matched filters' parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Size<T>(in Matched<T> matched)
        where T : struct, IAxisLanes<T> => T.Abs(matched.SmallI) + T.Abs(matched.SmallQ) + (T.Abs(matched.LargeI) + T.Abs(matched.LargeQ));
}
