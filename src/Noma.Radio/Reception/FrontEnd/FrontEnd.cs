namespace Noma.Radio;

/// <summary>Cleans the stream a hop at a time: it sets the level, blanks pulses, and takes off DC and steady tones.</summary>
internal sealed class FrontEnd
{
    public const int Hop = ToneRemover.Frame / 2;

    /// <summary>The samples by which the output lags the input's last whole hop.</summary>
    public const int Lag = Hop + Blanker.Reach;

    /// <summary>The hops over which DC is averaged.</summary>
    private const int MostHops = 16;

    private readonly Residual _stream;
    private readonly Level _level = new();
    private readonly ToneRemover _tones;
    private readonly Iq[] _staged;
    private readonly Iq[] _means;

    // Each holds a frame, and then the samples that the blanker looks ahead to.
    private readonly Wave[] _waves;
    private int _filled;
    private int _hops;

    public FrontEnd(Residual stream)
    {
        int antennas = stream.Antennas.Length;
        (_stream, _tones, _staged, _means, _waves) = (stream, new(antennas), new Iq[Hop * antennas], new Iq[antennas], Wave.Several(antennas, Hop + Lag));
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
        (_filled, _hops) = (0, 0);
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

        _hops = _level.Apply(_staged) ? 1 : Math.Min(_hops + 1, MostHops);
        (int index, _filled) = (_stream.Extend(Hop), 0);
        for (int antenna = 0; antenna < _waves.Length; antenna++)
        {
            Wave wave = _waves[antenna];
            wave.CopyTo(Hop, wave, 0, Lag);
            Part(antenna, wave.I.AsSpan(Lag, Hop), wave.Q.AsSpan(Lag, Hop));
            Blanker.Clean(wave, Hop, Hop);
            Centre(wave, ref _means[antenna]);
            _tones.Clean(antenna, wave, _stream.Antennas[antenna], index);
        }

        return true;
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

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Centre(Wave wave, ref Iq mean)
    {
        Phasors sum = default;
        for (int index = Hop; index < 2 * Hop; index += Phasors.Count)
        {
            sum += wave[index];
        }

        mean = (mean * (1 - (1f / _hops))) + (sum.Sum() / (Hop * _hops));
        var offset = Phasors.All(mean);
        for (int index = Hop; index < 2 * Hop; index += Phasors.Count)
        {
            wave.Store(index, wave[index] - offset);
        }
    }
}
