using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>The samples around the place that the search has reached. Indexes count from that place, and the stream starts after zeros.</summary>
internal sealed class SampleWindow
{
    /// <summary>How far from the place a burst's first and last samples can lie, less its length.</summary>
    public const int Reach = 20 * Size;

    private const int Needed = Length + (2 * Reach);

    private readonly Iq[] _samples;
    private int _first;
    private int _filled;

    public SampleWindow(int antennas)
    {
        (Antennas, _samples) = (antennas, new Iq[4 * Needed * antennas]);
        Reset();
    }

    public int Antennas { get; }

    /// <summary>Gets the place, in samples of the stream.</summary>
    public long Position { get; private set; }

    /// <summary>Gets the number of samples that the stream has had.</summary>
    public long End => Position - Reach + ((_filled - _first) / Antennas);

    /// <summary>Gets a value indicating whether a burst near the place would be whole.</summary>
    public bool IsReady => _filled - _first >= Needed * Antennas;

    public void Reset()
    {
        (Position, _first, _filled) = (0, 0, Reach * Antennas);
        Array.Clear(_samples, 0, _filled);
    }

    /// <summary>Takes as many samples as fit, and counts them.</summary>
    public int Append(ReadOnlySpan<Iq> samples)
    {
        Span<Iq> room = Room(samples.Length);
        for (int index = 0; index < room.Length; index++)
        {
            room[index] = float.IsFinite(samples[index].I) && float.IsFinite(samples[index].Q) ? samples[index] : default;
        }

        return room.Length;
    }

    /// <summary>Appends zeros until the window is ready.</summary>
    public void Pad()
    {
        while (!IsReady)
        {
            Room((Needed * Antennas) - (_filled - _first)).Clear();
        }
    }

    /// <summary>Moves the place on. What lay around it stays readable until more is appended.</summary>
    public void Advance(int samples) => (Position, _first) = (Position + samples, _first + (samples * Antennas));

    /// <summary>Copies one antenna's samples with their mean taken off, which removes the receiver's DC offset.</summary>
    public void Read(int antenna, int from, Span<Complex> samples)
    {
        Complex sum = 0;
        for (int n = 0, index = _first + ((Reach + from) * Antennas) + antenna; n < samples.Length; n++, index += Antennas)
        {
            sum += samples[n] = _samples[index];
        }

        Complex mean = sum / samples.Length;
        foreach (ref Complex sample in samples)
        {
            sample -= mean;
        }
    }

    private Span<Iq> Room(int most)
    {
        if (_filled == _samples.Length)
        {
            _samples.AsSpan(_first).CopyTo(_samples);
            (_first, _filled) = (0, _filled - _first);
        }

        Span<Iq> room = _samples.AsSpan(_filled, Math.Min(most, _samples.Length - _filled));
        _filled += room.Length;
        return room;
    }
}
