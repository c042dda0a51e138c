namespace Noma;

/// <summary>How a span of gains is laid out.</summary>
internal interface IGainLayout
{
    /// <summary>Loads an antenna's gains for the samples at an index.</summary>
    static abstract Phasor<T> Load<T>(ReadOnlySpan<Iq> gains, int antennas, int antenna, nuint index)
        where T : struct, IAxisLanes<T>;
}

/// <summary>Both users have a gain for each sample.</summary>
internal readonly struct GainPerSample : IGainLayout
{
    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> Load<T>(ReadOnlySpan<Iq> gains, int antennas, int antenna, nuint index)
        where T : struct, IAxisLanes<T> => Phasor<T>.Load(gains, index);
}

/// <summary>Each user has a gain for each sample, or for each antenna, or is silent and has none.</summary>
internal readonly struct AnyGainLayout : IGainLayout
{
    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> Load<T>(ReadOnlySpan<Iq> gains, int antennas, int antenna, nuint index)
        where T : struct, IAxisLanes<T> =>
        gains.Length > antennas ? Phasor<T>.Load(gains, index) : Phasor<T>.All(gains.IsEmpty ? default : Raw.At(gains, (uint)antenna));
}
