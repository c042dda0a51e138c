using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Receives a file's bursts with I and Q taken one way round: it moves their band to 0, brings it to their rate, and decodes.</summary>
internal sealed class Listener
{
    private readonly Band _band;
    private readonly bool _draws;
    private readonly BurstReceiver<AnyPair> _receiver;
    private readonly Resampler[] _resamplers;
    private readonly int _antennas;
    private Iq[] _antenna = [];
    private Iq[] _frames = [];
    private long _position;

    public Listener(Split[] splits, Band band, int antennas, bool isSwapped, bool draws)
    {
        (_band, _antennas, IsSwapped, _draws) = (band, antennas, isSwapped, draws);
        _receiver = new(splits, Keep, antennas);
        _resamplers = band.Ratio == 1 ? [] : [.. Enumerable.Range(0, antennas).Select(_ => new Resampler(band.Ratio))];
    }

    public bool IsSwapped { get; }

    /// <summary>Gets the bursts that nobody has taken yet.</summary>
    public Queue<Heard> Heard { get; } = new();

    /// <summary>Gets the plot of the first burst, if one was asked for.</summary>
    public string? Drawing { get; private set; }

    /// <summary>Takes whole frames of interleaved antennas.</summary>
    public void Push(ReadOnlySpan<Iq> frames)
    {
        int count = frames.Length / _antennas, made = 0;
        if (_antenna.Length < count)
        {
            (_antenna, _frames) = (new Iq[count], new Iq[(count + 2) * _antennas]);
        }

        for (int antenna = 0; antenna < _antennas; antenna++)
        {
            Span<Iq> own = _antenna.AsSpan(0, count);
            for (int frame = 0; frame < count; frame++)
            {
                Iq sample = frames[(frame * _antennas) + antenna];
                own[frame] = IsSwapped ? new(sample.Q, sample.I) : sample;
            }

            Band.Turn(own, -_band.Offset, _position);
            own = _resamplers.Length == 0 ? own : _resamplers[antenna].Push(own);
            for (made = 0; made < own.Length; made++)
            {
                _frames[(made * _antennas) + antenna] = own[made];
            }
        }

        _position += count;
        _receiver.Push(_frames.AsSpan(0, made * _antennas));
    }

    public void Finish()
    {
        Push(new Iq[_resamplers.Sum(resampler => resampler.Tail)]);
        _receiver.Finish();
    }

    private void Keep(Burst burst)
    {
        foreach (User user in (ReadOnlySpan<User>)[User.One, User.Two])
        {
            if (burst.Of(user) is { Status: not BurstStatus.Absent } report)
            {
                Heard.Enqueue(new(burst.Position, user, report, report.Payload.ToArray()));
            }
        }

        Drawing ??= _draws ? BurstPlot.Of(burst) : null;
    }
}
