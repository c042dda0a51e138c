namespace Noma.Radio;

/// <summary>Cleans the stream a hop at a time: it sets the level, blanks pulses, and takes off DC and steady tones.</summary>
internal sealed class FrontEnd
{
    public const int Hop = ToneRemover.Frame / 2;

    /// <summary>The samples by which the output lags the input's last whole hop.</summary>
    public const int Lag = Hop + PulseBlanker.Reach;

    /// <summary>The share of its weight that the estimate of DC keeps from hop to hop, and the most hops that it may be worth.</summary>
    private const float Memory = 0.9f;
    private const float MostHops = 100;

    private readonly Residual _stream;
    private readonly Agc _level = new();
    private readonly ToneRemover _tones;
    private readonly Iq[] _staged;
    private readonly (Iq Mean, float Weight)[] _offsets;

    // Each holds a frame, and then the samples that the blanker looks ahead to.
    private readonly Wave[] _waves;
    private int _filled;

    public FrontEnd(Residual stream)
    {
        int antennas = stream.Antennas.Length;
        (_stream, _tones, _staged, _offsets, _waves) = (stream, new(antennas), new Iq[Hop * antennas], new (Iq, float)[antennas], Wave.Several(antennas, Hop + Lag));
        Reset();
    }

    /// <summary>Gets the factor that the stream's samples have been given.</summary>
    public double Scale => _level.Scale;

    /// <summary>Gets the room for the next samples, with the antennas interleaved. It is never empty.</summary>
    public Span<Iq> Room => _staged.AsSpan(_filled);

    /// <summary>Counts the samples of one antenna that have come in.</summary>
    public long Taken => _stream.End + Lag + (_filled / _waves.Length);

    public void Reset()
    {
        _filled = 0;
        Array.Clear(_offsets);
        _level.Reset();
        _tones.Reset();
        _stream.Reset(-Lag);
        foreach (Wave wave in _waves)
        {
            wave.Clear(0, Hop + Lag);
        }
    }

    /// <summary>Takes samples that were written to the room, and tells whether the stream has grown by a hop.</summary>
    public bool Take(int count)
    {
        _filled += count;
        if (_filled < _staged.Length)
        {
            return false;
        }

        if (_level.Apply(_staged))
        {
            Array.Clear(_offsets);
        }

        (int index, _filled) = (_stream.Extend(Hop), 0);
        for (int antenna = 0; antenna < _waves.Length; antenna++)
        {
            Wave wave = _waves[antenna];
            wave.CopyTo(Hop, wave, 0, Lag);
            Part(antenna, wave.I.AsSpan(Lag, Hop), wave.Q.AsSpan(Lag, Hop));
            PulseBlanker.Clean(wave, Hop, Hop);
            Centre(wave, ref _offsets[antenna]);
            _tones.Clean(antenna, wave, _stream.Antennas[antenna], index);
        }

        return true;
    }

    /// <summary>Takes DC off the second hop of a frame. A quiet hop shows it best, and weighs the most.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Centre(Wave wave, ref (Iq Mean, float Weight) dc)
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
