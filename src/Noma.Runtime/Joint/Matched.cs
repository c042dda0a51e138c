namespace Noma;

/// <summary>All that a search needs of the antennas: each user's matched filter gᴴy and energy |g|², and the correlation largeᴴ·small.</summary>
internal struct Matched<T>
    where T : struct, IAxisLanes<T>
{
    /// <summary>The range of both users' energy in which its least share is a normal float, and its products are finite.</summary>
    private const float LeastEnergy = 5e-19f;

    private const float MostEnergy = 1e30f;

    public Phasor<T> Small;
    public Phasor<T> Large;
    public Phasor<T> Correlation;
    public T SmallEnergy;
    public T LargeEnergy;

    /// <summary>Makes a mask of the positions that are not erased, from their gains' energy and anything that grows with their samples.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Usable(T energy, T size) => T.Less(T.All(LeastEnergy), energy) & T.Less(energy, T.All(MostEnergy)) & T.Less(size, T.All(float.PositiveInfinity));
}
