using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>What is done to a burst in one turn: it is put back, demodulated, decoded and taken off again.</summary>
internal sealed class SicIteration
{
    /// <summary>The doubt above which a burst is better locked anew, since what was fitted may be wrong.</summary>
    private const float Hopeless = 0.93f;

    /// <summary>The share of its doubt that a round must leave at most, to be worth another.</summary>
    private const float Progress = 0.97f;

    /// <summary>The splits that may be on the air.</summary>
    private readonly Split[] _splits;

    // For each user: a mask with bit b set for each b bits in a cell that it may send, and the size that last passed.
    private readonly int[] _sizes = new int[2];
    private readonly int[] _passed = new int[2];
    private readonly ChannelEstimator _demodulator;
    private readonly BlockDecoder _decoder;
    private readonly JointDemapper _joint;
    private readonly ReplicaBuilder _canceller;

    public SicIteration(Residual stream, Pattern[] patterns, Modem modem, Split[] splits)
    {
        (_splits, _demodulator, _decoder, _canceller) = (splits, new(stream), new(patterns), new(stream));
        _joint = new(modem, _demodulator, _decoder);
        foreach (Split split in splits)
        {
            (_sizes[0], _sizes[1]) = (_sizes[0] | (1 << split.BitsPerSymbol(User.One)), _sizes[1] | (1 << split.BitsPerSymbol(User.Two)));
        }
    }

    public void Reset() => Array.Clear(_passed);

    /// <summary>Gives a user's likeliest bits in a cell: those that last passed, or else the middle size.</summary>
    public int FirstSize(int user) => _passed[user] > 0 ? _passed[user] : (_sizes[user] & (1 << 4)) != 0 ? 4 : BitOperations.TrailingZeroCount(_sizes[user]);

    /// <summary>Tries two new bursts that share their FFTs with the joint receiver, at each split that the sizes so far allow.</summary>
    public void RunTogether(BurstContext one, BurstContext two)
    {
        (one.IsLocked, two.IsLocked) = (_demodulator.Lock(one), _demodulator.Lock(two));
        foreach (Split split in _splits)
        {
            (int bits1, int bits2) = (split.BitsPerSymbol(User.One), split.BitsPerSymbol(User.Two));
            if (one.IsLocked && two.IsLocked && !one.IsKnown && !two.IsKnown && JointDemapper.Serves(one, two) && Fits(0, bits1) && Fits(1, bits2))
            {
                (one.BitsPerCell, two.BitsPerCell) = (bits1, bits2);
                _joint.Decode(one, two);
            }
        }

        foreach (BurstContext flight in (ReadOnlySpan<BurstContext>)[one, two])
        {
            Remember(flight);
            flight.BitsPerCell = FirstSize(flight.Pattern.User);
        }

        bool Fits(int user, int bits) => _passed[user] == 0 || _passed[user] == bits;
    }

    /// <summary>Runs one round, and tells whether the stream has become cleaner for the bursts around this one.</summary>
    public bool Run(BurstContext flight)
    {
        (bool isFirst, bool wasKnown, float doubt) = (!flight.IsCancelled, flight.IsKnown, flight.Doubt);
        bool isAfresh = !wasKnown && (isFirst || doubt > Hopeless);
        _canceller.Restore(flight);
        if (flight.IsLocked && !isAfresh)
        {
            _demodulator.Analyse(flight);
            _demodulator.WriteGains(flight);
        }
        else if (!(flight.IsLocked = _demodulator.Lock(flight)))
        {
            return false;
        }

        double disturbance = flight.Noise.Mean(0);
        if (!wasKnown)
        {
            Decode(flight, isAfresh);
        }

        if (flight.IsKnown)
        {
            if (isFirst || !wasKnown)
            {
                _decoder.Rebuild(flight);
                Remember(flight);
            }

            _demodulator.Equalise(flight, measures: true);
            _demodulator.Fit(flight);
            _demodulator.Equalise(flight, measures: true);
        }

        _canceller.Cancel(flight, _demodulator);
        return isFirst || (wasKnown ? flight.Noise.Mean(0) < 0.8 * disturbance : flight.IsKnown || flight.Doubt < Progress * doubt);
    }

    /// <summary>Writes a burst's equalised cells in levels, in the order in which they were sent. The others must be off the stream.</summary>
    public int CopyPoints(BurstContext flight, Span<Iq> points)
    {
        _canceller.Restore(flight);
        _demodulator.Analyse(flight);
        _demodulator.WriteGains(flight);
        _demodulator.Equalise(flight, measures: false);
        points = points[..Math.Min(points.Length, Cells)];
        for (int cell = 0; cell < points.Length; cell++)
        {
            points[cell] = _demodulator.Equalizer.Estimates[DataTone[cell % DataTones], cell / DataTones] / SoftMapper.Unit(flight.BitsPerCell);
        }

        _canceller.Cancel(flight, _demodulator);
        return points.Length;
    }

    private void Remember(BurstContext flight) => _passed[flight.Pattern.User] = flight.IsKnown ? flight.BitsPerCell : _passed[flight.Pattern.User];

    /// <summary>Guesses the points and measures the noise in turn, fits the channel to those guesses, and decodes.</summary>
    private void Decode(BurstContext flight, bool isFirst)
    {
        if (isFirst)
        {
            Array.Clear(flight.Decoded.Values);
        }

        _demodulator.Equalise(flight, measures: !isFirst);
        for (int pass = 1, passes = isFirst ? 3 : 2; pass <= passes; pass++)
        {
            _decoder.Guess(flight, _demodulator.Equalizer);
            if (pass == passes)
            {
                _demodulator.Fit(flight);
            }

            _demodulator.Equalise(flight, measures: true);
        }

        _decoder.Decode(flight, _demodulator.Equalizer, isFirst || _passed[flight.Pattern.User] == 0 ? _sizes[flight.Pattern.User] : 1 << flight.BitsPerCell);
    }
}
