namespace Noma.Radio;

/// <summary>The last samples of the stream, less every burst that has been estimated. The stream starts after zeros.</summary>
internal sealed class Residual(int antennas)
{
    /// <summary>The samples that stay readable: those of the oldest burst that is held, and of a search just before it.</summary>
    private const int Kept = SicScheduler.Patience + 4096;

    private long _origin = -Kept;

    public Wave[] Antennas { get; } = Wave.Several(antennas, 2 * Kept);

    /// <summary>Gets the position after the last sample.</summary>
    public long End { get; private set; }

    /// <summary>Finds where a position of the stream stands in each antenna's wave.</summary>
    public int Index(long position) => (int)(position - _origin);

    /// <summary>Makes room for more samples, and gives the index of the first.</summary>
    public int Extend(int count)
    {
        if (Index(End) + count > 2 * Kept)
        {
            foreach (Wave wave in Antennas)
            {
                wave.CopyTo(Index(End) - Kept, wave, 0, Kept);
            }

            _origin = End - Kept;
        }

        End += count;
        return Index(End) - count;
    }

    /// <summary>Starts a stream, whose next sample has this position.</summary>
    public void Reset(long end)
    {
        (End, _origin) = (end, end - Kept);
        foreach (Wave wave in Antennas)
        {
            wave.Clear(0, Kept);
        }
    }
}
