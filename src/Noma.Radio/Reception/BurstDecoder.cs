using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Decodes a burst that has been found: both users jointly, and then one that failed with the other taken off.</summary>
internal sealed class BurstDecoder
{
    /// <summary>The most samples between two users that one FFT can serve, with a little room for their paths.</summary>
    private const int MostApart = Prefix - 2;

    /// <summary>The most samples that the finder can put between the users.</summary>
    private const int Margin = 6 * Size;

    /// <summary>The least noise that is assumed, over the received power. It keeps a clean file's LLRs finite.</summary>
    private const double NoiseFloor = 1e-6;

    private readonly Modem _modem;
    private readonly SampleWindow _window;
    private readonly UserState[] _users;
    private readonly CellBuffer _cells;
    private readonly ViterbiDecoder _viterbi;
    private readonly Ofdm _ofdm = new();
    private readonly Smoother _smoother = new();
    private readonly Complex[] _samples;
    private readonly sbyte[] _spare;
    private readonly Iq[] _points = new Iq[Cells];
    private int _count;

    public BurstDecoder(Modem modem, SampleWindow window)
    {
        (_modem, _window, _cells) = (modem, window, new(window.Antennas));
        _users = [new(User.One, modem.Split, Antennas), new(User.Two, modem.Split, Antennas)];
        (_viterbi, _spare) = (new(_users.Max(user => user.Codec.Bytes)), new sbyte[_users.Max(user => user.Codec.CodedBits)]);
        _samples = new Complex[Antennas * (Length + Margin)];
    }

    public int Antennas => _window.Antennas;

    private bool ShareFft => _users[0].Channel.IsPresent && _users[1].Channel.IsPresent && Math.Abs(_users[0].Channel.Start - _users[1].Channel.Start) <= MostApart;

    public UserState Of(User user) => user is User.One or User.Two ? _users[user == User.One ? 0 : 1] : throw new ArgumentOutOfRangeException(nameof(user), "It must be User.One or User.Two.");

    /// <summary>Fills both users' reports, and tells whether a CRC held. Delays count from <paramref name="start"/>.</summary>
    public bool Decode(Arrival? one, Arrival? two, int start)
    {
        double noise = Measure(one, two, start);
        (UserState strong, UserState weak) = _users[0].Channel.TotalPower >= _users[1].Channel.TotalPower && one is not null ? (_users[0], _users[1]) : (_users[1], _users[0]);
        Attempt(strong, ShareFft ? weak : null);
        if (weak.Channel.IsPresent && strong.IsKnown != weak.IsKnown)
        {
            Cancel(strong.IsKnown ? strong : weak);
            Attempt(strong.IsKnown ? weak : strong, null);
        }

        Describe(_users[0], one, start, noise);
        Describe(_users[1], two, start, noise);
        return strong.IsKnown || weak.IsKnown;
    }

    /// <summary>Serves <see cref="Burst.CopyPoints"/>. It puts a cancelled user back, so that both are seen as they arrived.</summary>
    public int CopyPoints(User user, Span<Iq> points)
    {
        (UserState own, UserState other) = (Of(user), Of(user == User.One ? User.Two : User.One));
        if (!own.Channel.IsPresent)
        {
            return 0;
        }

        foreach (UserState state in _users)
        {
            if (state.IsCancelled)
            {
                Cancel(state);
            }
        }

        Equalise(own, ShareFft ? other : null);
        _modem.Detect(_cells, _users[0].Bits, _users[1].Bits);
        _modem.Map(other.User, other.Bits, _points);
        int count = Math.Min(points.Length, Cells);
        for (int cell = 0; cell < count; cell++)
        {
            (Complex sum, double weight, Complex levels) = (0, double.Epsilon, (Complex)_points[cell] / _modem.Unit(other.User));
            for (int index = cell; index < _cells.Samples.Length; index += Cells)
            {
                Complex gain = _cells.Gains[own.Signature.Index][index];
                sum += ((Complex)_cells.Samples[index] - ((Complex)_cells.Gains[other.Signature.Index][index] * levels)) * Complex.Conjugate(gain);
                weight += Power(gain);
            }

            points[cell] = (Iq)(sum / weight);
        }

        return count;
    }

    private static void Describe(UserState user, Arrival? arrival, int start, double noise)
    {
        UserChannel channel = user.Channel;
        user.Report = arrival is not { } found ? default
            : user.Report with { SnrDb = 10 * Math.Log10(channel.TotalPower / noise), CarrierOffset = channel.Carrier, ClockOffset = channel.Clock, Delay = found.Time - start };
    }

    private Span<Complex> Samples(int antenna) => _samples.AsSpan(antenna * _count, _count);

    /// <summary>Copies the burst, measures the preambles and weighs the antennas. It gives the sum of their noise.</summary>
    private double Measure(Arrival? one, Arrival? two, int start)
    {
        int origin = Math.Min(start, two?.Start ?? start);
        _count = Length + Math.Abs((two?.Start ?? start) - start);
        foreach (UserState user in _users)
        {
            user.Channel.Begin(user.User == User.One ? one : two, origin);
            (user.Report, user.IsCancelled) = (new() { Status = user.Channel.IsPresent ? BurstStatus.Failed : BurstStatus.Absent }, false);
        }

        double total = 0;
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            _window.Read(antenna, origin, Samples(antenna));
            (double noise, double power, int present) = (0, 0, 0);
            foreach (UserState user in _users)
            {
                if (user.Channel.IsPresent)
                {
                    user.Channel.Measure(antenna, Samples(antenna), _ofdm, _smoother);
                    (noise, power, present) = (noise + user.Channel.Noises[antenna], power + user.Channel.Powers[antenna], present + 1);
                }
            }

            noise = Math.Max(noise / present, NoiseFloor * power);
            _cells.Weights[antenna] = noise > 0 ? 1 / Math.Sqrt(Size * noise) : 0;
            total += noise;
        }

        return total;
    }

    private void Attempt(UserState first, UserState? second)
    {
        _modem.Demap(_cells, Equalise(first, second), _users[0].Llrs, _users[1].Llrs);
        first.Report = first.Codec.Decode(first.Llrs, _spare, _viterbi);
        second?.Report = second.Codec.Decode(second.Llrs, _spare, _viterbi);
    }

    /// <summary>Fills the cells and the gains for one user or two, and gives the noise variance that the pilots show.</summary>
    private float Equalise(UserState first, UserState? second)
    {
        // A carrier that is off leaks between tones in proportion to its user's power, so the mean by power leaks least.
        (UserChannel a, UserChannel b) = (first.Channel, (second ?? first).Channel);
        double carrier = a.Carrier + ((b.Carrier - a.Carrier) * b.TotalPower / (a.TotalPower + b.TotalPower + double.Epsilon));
        _cells.Timing = ShareFft ? (_users[0].Channel.Start + _users[1].Channel.Start) / 2 : a.Start;
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            _cells.Load(antenna, Samples(antenna), carrier, _ofdm);
        }

        double variance = 0;
        foreach (UserState user in _users)
        {
            if (user == first || user == second)
            {
                variance += Tracker.Fit(user.Channel, _cells) / (second is null ? 1 : 2);
                user.Channel.WriteGains(_cells, _modem.Unit(user.User));
            }
            else
            {
                Array.Clear(_cells.Gains[user.Signature.Index]);
            }
        }

        return (float)double.MinNumber(double.MaxNumber(variance, 0.5), 1e30);
    }

    /// <summary>Takes a known user off the samples, or puts a cancelled one back.</summary>
    private void Cancel(UserState user)
    {
        user.Codec.Encode(user.Bits);
        _modem.Map(user.User, user.Bits, _points);
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            user.Channel.Cancel(antenna, _points, user.IsCancelled ? -1 : 1, Samples(antenna), _ofdm);
        }

        user.IsCancelled = !user.IsCancelled;
    }
}
