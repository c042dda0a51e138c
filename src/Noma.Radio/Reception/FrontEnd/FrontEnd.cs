namespace Noma.Radio;

/// <summary>Cleans the stream a hop at a time: it sets the level, blanks pulses, and takes off DC and steady tones.</summary>
internal sealed class FrontEnd(int antennas)
{
    public const int Hop = ToneRemover.Frame / 2;

    /// <summary>The samples by which the output lags the input's last whole hop.</summary>
    public const int Lag = Hop + PulseBlanker.Reach;

    /// <summary>The share of its weight that the estimate of DC keeps from hop to hop. More is steadier, and slower to follow a change.</summary>
    private const float Memory = 0.9f;

    /// <summary>The most hops that the estimate may be worth, so that one silence does not fix it for good.</summary>
    private const float MostHops = 100;

    private readonly Agc _agc = new();
    private readonly ToneRemover _tones = new(antennas);
    private readonly Iq[] _staged = new Iq[Hop * antennas];
    private readonly (Iq Mean, float Weight)[] _offsets = new (Iq, float)[antennas];
    private readonly NoiseFloor[] _floors = [.. Enumerable.Repeat(new NoiseFloor(), antennas)];

    // Each holds a frame, and then the samples that the blanker looks ahead to.
    private readonly Wave[] _waves = Wave.Several(antennas, Hop + Lag);
    private int _filled;

    /// <summary>Gets the factor that the stream's samples have been given.</summary>
    public double Scale => _agc.Scale;

    public ReadOnlySpan<NoiseFloor> Floors => _floors;

    /// <summary>Gets the room for the rest of a hop, with the antennas interleaved.</summary>
    public Span<Iq> Free => _staged.AsSpan(_filled);

    /// <summary>Counts the samples of one antenna that have come in, and not gone out.</summary>
    public int Held => Lag + (_filled / antennas);

    public void Reset()
    {
        _filled = 0;
        Forget();
        _agc.Reset();
        _tones.Reset();
        foreach (Wave wave in _waves)
        {
            wave.Clear(0, Hop + Lag);
        }
    }

    /// <summary>Takes samples that were written to <see cref="Free"/>, and tells whether a hop is ready for <see cref="Clean"/>.</summary>
    public bool Take(int count) => (_filled += count) == _staged.Length;

    /// <summary>Writes a hop of each antenna from an index on.</summary>
    public void Clean(Wave[] output, int index)
    {
        if (_agc.Apply(_staged))
        {
            Forget();
        }

        _filled = 0;
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            Wave wave = _waves[antenna];
            wave.CopyTo(Hop, wave, 0, Lag);
            Part(antenna, wave.I.AsSpan(Lag, Hop), wave.Q.AsSpan(Lag, Hop));
            PulseBlanker.Clean(wave, Hop, Hop);
            _floors[antenna].Add(Centre(wave, ref _offsets[antenna]));
            _tones.Clean(antenna, wave, output[antenna], index);
        }
    }

    /// <summary>Takes DC off the second hop of a frame, and gives its variance. A quiet hop shows it best, and weighs the most.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static float Centre(Wave wave, ref (Iq Mean, float Weight) dc)
    {
        (Phasors sum, Vector<float> energy) = (default, default);
        for (int index = Hop; index < 2 * Hop; index += Phasors.Count)
        {
            (sum, energy) = (sum + wave[index], energy + wave[index].Energy);
        }

        (Iq mean, float power) = (sum.Sum() / Hop, Vector.Sum(energy) / Hop);
        float weight = 1 / (Math.Max(power - mean.MagnitudeSquared(), 1e-4f * power) + 1e-24f);
        dc.Weight = Math.Min(dc.Weight * Memory, MostHops * weight) + weight;
        dc.Mean += (mean - dc.Mean) * (weight / dc.Weight);
        var offset = Phasors.All(dc.Mean);
        for (int index = Hop; index < 2 * Hop; index += Phasors.Count)
        {
            wave.Store(index, wave[index] - offset);
        }

        return power - mean.MagnitudeSquared();
    }

    private void Forget()
    {
        Array.Clear(_offsets);
        Array.Fill(_floors, new());
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Part(int antenna, Span<float> i, Span<float> q)
    {
        (Iq[] staged, int step) = (_staged, _waves.Length);
        for (int index = 0, from = antenna; index < i.Length; index++, from += step)
        {
            (i[index], q[index]) = (staged[from].I, staged[from].Q);
        }
    }
}
