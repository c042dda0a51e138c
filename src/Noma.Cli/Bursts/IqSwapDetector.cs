using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>
/// Finds whether a recording has I and Q swapped, by listening both ways until one has heard a burst. A mixer's image can be heard
/// the wrong way round too, so both go on for as long as a burst may be held, and the louder one stays.
/// </summary>
internal sealed class IqSwapDetector(Split[] splits, Band band, int antennas, bool draws)
{
    private Listener[] _listeners = [new(splits, band, antennas, isSwapped: false, draws), new(splits, band, antennas, isSwapped: true, draws)];
    private long _sinceFirst;

    /// <summary>Gets the way round that has been chosen, or the usual one until then.</summary>
    public Listener Chosen => _listeners[0];

    /// <summary>Takes whole frames, and gives the bursts that they complete.</summary>
    public IEnumerable<Heard> Push(ReadOnlySpan<Iq> frames)
    {
        _sinceFirst += _listeners.Any(listener => listener.Heard.Count > 0) ? frames.Length / antennas : 0;
        foreach (Listener listener in _listeners)
        {
            listener.Push(frames);
        }

        // Without an offset, the image lies under the signal and is never heard.
        return Take(mayChoose: _sinceFirst > 3 * BurstFormat.Samples * band.Ratio || (band.Offset == 0 && _listeners.Any(listener => listener.Heard.Count > 0)));
    }

    public IEnumerable<Heard> Finish()
    {
        Array.ForEach(_listeners, listener => listener.Finish());
        return Take(mayChoose: true);
    }

    private Heard[] Take(bool mayChoose)
    {
        if (mayChoose)
        {
            _listeners = [_listeners.MaxBy(listener => listener.Heard.Select(heard => heard.Report.SnrDb).DefaultIfEmpty(double.NegativeInfinity).Max())!];
        }

        if (_listeners.Length > 1)
        {
            return [];
        }

        Heard[] heard = [.. Chosen.Heard];
        Chosen.Heard.Clear();
        return heard;
    }
}
