using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Fits a burst's channel: first to its preamble and pilots, and then to its soft symbols. Each method writes its last arguments.</summary>
internal sealed class ChannelEstimator
{
    /// <summary>The pilots that must agree in effect. Noise reaches this once in 1e10 trials, and a burst does at 11 dB below the rest.</summary>
    private const double LeastLock = 22;

    /// <summary>The pilots, of 176, that agree at the right start alone. At a start that is a period early, the prefixes make some agree.</summary>
    private const double SureLock = 60;

    private readonly OfdmDemodulator _demodulator = new();
    private readonly DelayProfile _profile = new();
    private readonly OffsetTracker _tracker = new();
    private readonly LmmseEstimator _taps = new();

    /// <summary>Gets the periods by which a start is moved, in the order in which they are tried.</summary>
    private static ReadOnlySpan<int> Slips => [0, -1, 1, -2, 2];

    /// <summary>Demodulates a new burst, and gives its arrival if the pilots confirm it. They also mend a start that is off by periods.</summary>
    public Arrival? Acquire(Samples stream, Pattern pattern, Arrival found, Grid[] cells, Channel channel, Noise noise, CellGains gains)
    {
        var seen = new Observation(pattern, cells, pattern.Known, noise);
        (int chosen, int tried, double best) = (0, 0, 0);
        for (int index = 0; index < Slips.Length && !(best > SureLock); index++)
        {
            double agreement = Try(tried = Slips[index]);
            (chosen, best) = agreement > best ? (tried, agreement) : (chosen, best);
        }

        if (!(best > LeastLock))
        {
            return null;
        }

        if (chosen != tried)
        {
            Try(chosen);
        }

        gains.Set(channel, pattern);
        noise.MeasureOnPilots(pattern, cells, gains);
        _tracker.Follow(seen, fromPreamble: true, channel);
        _taps.Fit(seen, toPreamble: false, channel, gains);
        noise.MeasureOnPilots(pattern, cells, gains);
        return Slipped(chosen);

        Arrival Slipped(int periods) => found with { Time = found.Time + (periods * Size) };

        double Try(int periods)
        {
            channel.Reset(Slipped(periods));
            noise.Reset(pattern);
            Demodulate();
            Span<int> delays = stackalloc int[Channel.Taps];
            int later = _profile.Choose(pattern, cells, delays);
            channel.Place(later, delays);
            if (later != 0)
            {
                Demodulate();
            }

            _taps.Fit(seen, toPreamble: true, channel, gains);

            // The pilots' errors mean nothing until the carrier is found.
            noise.MeasureOnPilots(pattern, cells, gains);
            pattern.Mask.Values.CopyTo(noise.Weights.Values, 0);
            return _tracker.Lock(seen, channel);
        }

        void Demodulate() => _demodulator.Demodulate(stream, channel.Origin, pattern, channel.Carrier, channel.Unit, cells);
    }

    public void Refine(in Observation seen, Channel channel, CellGains gains)
    {
        _tracker.Follow(seen, fromPreamble: false, channel);
        _taps.Fit(seen, toPreamble: false, channel, gains);
    }
}
