namespace Noma.Radio;

/// <summary>The last samples of the stream, less the replica of every burst that has been estimated. The stream starts after zeros.</summary>
internal sealed class Residual(int antennas, int kept)
{
    private readonly Wave[] _waves = Wave.Several(antennas, 2 * kept);
    private long _origin = -kept;

    /// <summary>Gets the position after the last sample.</summary>
    public long End { get; private set; }

    /// <summary>Gets the samples, which hold until the stream grows.</summary>
    public Samples Samples => new(_waves, _origin);

    /// <summary>Appends the front end's next hop.</summary>
    public void Append(FrontEnd frontEnd)
    {
        if (Index(End) + FrontEnd.Hop > 2 * kept)
        {
            CopyFrom(this, End - kept, End);
        }

        frontEnd.Clean(_waves, Index(End));
        End += FrontEnd.Hop;
    }

    /// <summary>Becomes a stretch of a stream.</summary>
    public void CopyFrom(Residual other, long start, long end)
    {
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            other._waves[antenna].CopyTo(other.Index(start), _waves[antenna], 0, (int)(end - start));
        }

        (_origin, End) = (start, end);
    }

    /// <summary>Adds a row to each antenna, times a sign.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Add(Grid replica, long position, float sign)
    {
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            (Wave wave, int index) = (_waves[antenna], Index(position));
            foreach (Phasors values in replica[antenna])
            {
                wave.Store(index, wave[index] + (values * sign));
                index += Phasors.Count;
            }
        }
    }

    /// <summary>Starts a stream, whose next sample has this position.</summary>
    public void Reset(long end)
    {
        (End, _origin) = (end, end - kept);
        foreach (Wave wave in _waves)
        {
            wave.Clear(0, kept);
        }
    }

    private int Index(long position) => (int)(position - _origin);
}
