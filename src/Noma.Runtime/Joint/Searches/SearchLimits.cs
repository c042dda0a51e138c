namespace Noma;

/// <summary>The limits that every <see cref="ISearch"/> keeps, so that none overflows or divides by 0.</summary>
internal static class SearchLimits
{
    /// <summary>
    /// 2⁻³⁰. A search measures in units of one user's gain, so neither counts as less than this share of the other. That is far
    /// below the rounding of a sample.
    /// </summary>
    public const float Least = 9.313226e-10f;

    /// <summary>The limit on a sample's parts, in units of the larger gain. The least gain's filter does not overflow it.</summary>
    public const float LargestSample = 1e27f;

    /// <summary>The range of both users' energy in which its least share is a normal float, and its products are finite.</summary>
    private const float LeastEnergy = 5e-19f;

    private const float MostEnergy = 1e30f;

    /// <summary>The margin below the largest float keeps scores finite.</summary>
    private const float MostSize = float.MaxValue / 16;

    /// <summary>Makes a mask of the positions that are not erased, from their gains' energy and anything that grows with their samples.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Usable<T>(T energy, T size)
        where T : struct, IAxisLanes<T> => T.Less(T.All(LeastEnergy), energy) & T.Less(energy, T.All(MostEnergy)) & T.Less(size, T.All(MostSize));

    /// <summary>Makes a mask of the lanes above 0. The JIT would make a +0 anew for each use, and takes −0 from memory.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T IsPositive<T>(T value)
        where T : struct, IAxisLanes<T> => T.Less(T.All(-0f), value);

    /// <summary>Multiplies a user's factor by the unit of its differences, up to the cap. It is 0 where the user is absent.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Factor<T>(T factor, T unit, T isPresent)
        where T : struct, IAxisLanes<T> => T.Min(unit * factor, T.All(LlrFactors.Largest)) & isPresent;
}
