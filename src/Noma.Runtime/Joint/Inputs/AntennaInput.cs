namespace Noma;

/// <summary>The samples of one or more antennas, with the gains of a <see cref="MimoReceiver{TScheme}"/>.</summary>
internal readonly ref struct AntennaInput<TSample> : IJointInput
{
    private readonly ReadOnlySpan<TSample> _samples;
    private readonly ReadOnlySpan<Iq> _small;
    private readonly ReadOnlySpan<Iq> _large;

    /// <summary>Checks the lengths. A silent user's gains are empty.</summary>
    public AntennaInput(Split split, ReadOnlySpan<TSample> samples, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas)
    {
        Require.Constructed(split);
        Require.That(samples.Length % antennas == 0, nameof(samples), "The span must hold as many samples for each antenna, one antenna after the other.");
        Require.That(split.M1 == 1 || gains1.Length == antennas || gains1.Length == samples.Length, nameof(gains1), "There must be one gain for each antenna, or one for each sample.");
        Require.That(split.M2 == 1 || gains2.Length == antennas || gains2.Length == samples.Length, nameof(gains2), "There must be one gain for each antenna, or one for each sample.");
        _samples = samples;
        _small = split.M1 >= split.M2 ? gains2 : gains1;
        _large = split.M1 >= split.M2 ? gains1 : gains2;
        (Antennas, Count) = (antennas, samples.Length / antennas);
    }

    public int Count { get; }

    public int Antennas { get; }

    public bool IsInPhase => false;

    public void Check<TOutput>(in Outputs<TOutput> outputs)
    {
        Require.Apart(_samples, outputs);
        Require.Apart(_small, outputs);
        Require.Apart(_large, outputs);
    }

    [MethodImpl(AggressiveInlining)]
    public void Load<T>(int antenna, nuint place, out Phasor<T> sample, out Phasor<T> small, out Phasor<T> large)
        where T : struct, IAxisLanes<T>
    {
        small = Phasor<T>.LoadGains(_small, Antennas, antenna, place);
        large = Phasor<T>.LoadGains(_large, Antennas, antenna, place);
        sample = Phasor<T>.Load(_samples, place);
    }
}
