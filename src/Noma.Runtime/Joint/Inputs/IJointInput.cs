namespace Noma;

/// <summary>
/// Samples and the gains at which they arrived. The <i>small</i> user has fewer levels, or is user 2 if both have as many.
/// </summary>
internal interface IJointInput
{
    /// <summary>Gets the number of positions.</summary>
    int Count { get; }

    int Antennas { get; }

    /// <summary>Gets a value indicating whether the gains are the same everywhere and in phase, so that I and Q can be decided apart.</summary>
    bool IsInPhase { get; }

    /// <summary>Checks the spans that it holds against the outputs.</summary>
    void Check<TOutput>(in Outputs<TOutput> outputs);

    /// <summary>Loads one vector of an antenna. The place counts through all antennas: it is antenna·Count + position.</summary>
    void Load<T>(int antenna, nuint place, out Phasor<T> sample, out Phasor<T> small, out Phasor<T> large)
        where T : struct, IAxisLanes<T>;
}
