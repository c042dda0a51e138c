using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Holds one burst's cells, and fits its channel and its noise to them.</summary>
internal sealed class ChannelEstimator(Residual stream)
{
    /// <summary>The pilots that must agree in effect. Noise reaches this once in 1e10 trials, and a burst does at 11 dB below the rest.</summary>
    private const double LeastLock = 22;

    /// <summary>The pilots, of 176, that agree at the right start alone. At a start that is a period early, the prefixes make some agree.</summary>
    private const double SureLock = 60;

    private readonly OfdmDemodulator _analyser = new();
    private readonly OffsetTracker _tracker = new();
    private readonly LmmseEstimator _fitter = new();
    private readonly Grid _turns = new(Tones, Pattern.Columns);

    public Grid[] Cells { get; } = Grid.Several(stream.Antennas.Length, Tones, Pattern.Columns);

    public Grid[] Gains { get; } = Grid.Several(stream.Antennas.Length, Tones, Pattern.Columns);

    public Equalizer Equalizer { get; } = new(stream.Antennas.Length);

    /// <summary>Gets the periods by which a start is moved, in the order in which they are tried.</summary>
    private static ReadOnlySpan<int> Slips => [0, -1, 1, -2, 2];

    /// <summary>Fits a new burst to its preamble and its pilots, and tells whether the pilots confirm it. They also tell a start that is off by periods.</summary>
    public bool Lock(BurstContext flight)
    {
        (Arrival found, int chosen, int tried, double best) = (flight.Arrival, 0, 0, 0);
        flight.SoftSymbols.Reset(flight.Pattern);
        for (int index = 0; index < Slips.Length && !(best > SureLock); index++)
        {
            double agreement = Try(flight, found, tried = Slips[index]);
            (chosen, best) = agreement > best ? (tried, agreement) : (chosen, best);
        }

        if (!(best > LeastLock))
        {
            flight.Arrival = found;
            return false;
        }

        if (chosen != tried)
        {
            Try(flight, found, chosen);
        }

        MeasureKnown(flight);
        _tracker.Follow(flight, Cells, _turns, fromPreamble: true);
        FitTaps(flight, toPreamble: false);
        MeasureKnown(flight);
        MeasureForReport(flight);
        return true;
    }

    /// <summary>Takes the cells of a burst from the stream, which must hold it.</summary>
    public void Analyse(BurstContext flight)
    {
        flight.Channel.Retune(flight.Pattern);
        Analyse(flight.Pattern, flight.Start, flight.Channel.Carrier, flight.Unit);
    }

    /// <summary>Takes cells at any start and carrier.</summary>
    public void Analyse(Pattern pattern, long start, double carrier, double unit)
    {
        for (int antenna = 0; antenna < Cells.Length; antenna++)
        {
            _analyser.Analyse(stream.Antennas[antenna], stream.Index(start), pattern, carrier, unit, Cells[antenna]);
        }
    }

    /// <summary>Fits the channel to the flight's points, and writes the gains.</summary>
    public void Fit(BurstContext flight)
    {
        _tracker.Follow(flight, Cells, _turns, fromPreamble: false);
        FitTaps(flight, toPreamble: false);
        WriteGains(flight);
        MeasureForReport(flight);
    }

    public void WriteGains(BurstContext flight) => WriteGains(flight, 0, flight.Channel.Gains[0]);

    /// <summary>Writes the gains in FFTs that start some samples later, with other factors in place of the columns' gains.</summary>
    public void WriteGains(BurstContext flight, int later, ReadOnlySpan<Phasors> factors)
    {
        flight.Channel.WriteTurns(flight.Pattern, later, factors, _turns);
        for (int antenna = 0; antenna < Gains.Length; antenna++)
        {
            flight.Channel.WriteGains(flight.Pattern, antenna, _turns, Gains[antenna]);
        }
    }

    /// <inheritdoc cref="Equalizer.Combine"/>
    public void Equalise(BurstContext flight, bool measures) => Equalizer.Combine(flight, Cells, Gains, measures);

    private double Try(BurstContext flight, Arrival found, int slip)
    {
        flight.Arrival = found with { Time = found.Time + (slip * Size) };
        flight.Channel.Reset(found.Carrier);
        flight.Noise.Reset(flight.Pattern);
        Analyse(flight);
        FitTaps(flight, toPreamble: true);
        MeasureKnown(flight);
        flight.Pattern.Mask.Values.CopyTo(flight.Noise.Weights.Values, 0);
        return _tracker.Lock(flight, Cells, _turns);
    }

    private void MeasureKnown(BurstContext flight)
    {
        WriteGains(flight);
        Equalizer.MeasureKnown(flight, Cells, Gains);
    }

    private void MeasureForReport(BurstContext flight)
    {
        for (int antenna = 0; antenna < Cells.Length; antenna++)
        {
            flight.Noise.MeasureForReport(antenna, flight.Pattern, Cells[antenna], Gains[antenna]);
            flight.Noise.MeasureGaps(antenna, stream.Antennas[antenna], stream.Index(flight.Start), flight.Arrival.Power);
        }
    }

    private void FitTaps(BurstContext flight, bool toPreamble)
    {
        flight.Channel.WriteTurns(flight.Pattern, 0, flight.Channel.Gains[0], _turns);
        for (int antenna = 0; antenna < Cells.Length; antenna++)
        {
            _fitter.Fit(flight, antenna, Cells[antenna], _turns, toPreamble);
        }
    }
}
