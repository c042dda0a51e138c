using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// Finds preambles in three steps, each dearer and rarer than the last: samples that repeat after a period, a spectrum that matches a
/// user's, and the period at which the preamble starts. Every measure is a ratio, so the level does not matter.
/// </summary>
internal sealed class PreambleFinder(SampleWindow window, Signature one, Signature two)
{
    /// <summary>The pairs of periods that any preamble covers whole.</summary>
    private const int Pairs = Periods - 2;

    /// <summary>The share of the power that must repeat. A preamble at 0 dB has 0.5, and data has 0.2 from its prefixes.</summary>
    private const double LeastRepetition = 0.35;

    /// <summary>The delays that hold most of a channel, and the share of a match that must lie in them. Noise puts 0.19 there.</summary>
    private const int Spread = 12;
    private const double LeastMatch = 0.6;

    /// <summary>The whole subcarriers by which a carrier may be off, and the periods by which a first guess at the start may be.</summary>
    private const int MostShift = 2;
    private const int MostPeriods = 4;

    private readonly Ofdm _ofdm = new();
    private readonly Complex[] _samples = new Complex[Preamble * window.Antennas];
    private readonly Complex[] _spectra = new Complex[Size * window.Antennas];
    private readonly Complex[] _tones = new Complex[Tones];
    private readonly double[] _profile = new double[Size];
    private readonly (Complex Repetition, double Energy)[] _recent = new (Complex, double)[Pairs];

    // The power of the loaded samples, and the energy of their mean period.
    private double _power;
    private double _repeated;

    /// <summary>Drops what was seen before a jump.</summary>
    public void Forget() => Array.Clear(_recent);

    /// <summary>Looks at the period that starts at the window's place. Call it for one period after the other.</summary>
    public bool TryFind(out Arrival? first, out Arrival? second)
    {
        (first, second) = (null, null);
        if (!Repeats())
        {
            return false;
        }

        const int Guess = -(Periods - 1) * Size;
        double fraction = Load(Guess, null);
        if (Identify(one, Guess, fraction) is { } found)
        {
            first = Align(one, found);
            second = Follow(two, first.Value);
        }
        else if (Identify(two, Guess, fraction) is { } other)
        {
            second = Align(two, other);
            first = Follow(one, second.Value);
        }

        return first is not null || second is not null;
    }

    private bool Repeats()
    {
        Array.Copy(_recent, 1, _recent, 0, Pairs - 1);
        _recent[^1] = default;
        Span<Complex> samples = _samples.AsSpan(0, 2 * Size);
        for (int antenna = 0; antenna < window.Antennas; antenna++)
        {
            window.Read(antenna, -Size, samples);
            _recent[^1].Repetition += Fold.Repetition(samples);
            foreach (Complex sample in samples)
            {
                _recent[^1].Energy += Power(sample) / 2;
            }
        }

        (Complex repetition, double energy) = (0, 0);
        foreach ((Complex Repetition, double Energy) pair in _recent)
        {
            (repetition, energy) = (repetition + pair.Repetition, energy + pair.Energy);
        }

        return repetition.Magnitude > LeastRepetition * energy;
    }

    /// <summary>Looks for a user where the other's arrival says that it should be.</summary>
    private Arrival? Follow(Signature user, Arrival other)
    {
        int from = other.Start + user.PreambleStart;
        return Identify(user, from, Load(from, null)) is { } found ? Align(user, found) : null;
    }

    /// <summary>Tries each whole subcarrier of offset on the loaded spectra. The time that it finds may be off by whole periods.</summary>
    private Arrival? Identify(Signature user, int from, double fraction)
    {
        double best = LeastMatch;
        Arrival? found = null;
        for (int shift = -MostShift; shift <= MostShift; shift++)
        {
            (double energy, double delay) = Match(user, shift);
            if (energy > best * _repeated)
            {
                (best, found) = (energy / _repeated, new(from + delay - user.PreambleStart, fraction + ((double)shift / Size)));
            }
        }

        return found;
    }

    /// <summary>Picks the period from which the preamble explains the most, in power and as a share of the samples, and measures it there.</summary>
    private Arrival Align(Signature user, Arrival rough)
    {
        (int from, double best) = (rough.Start + user.PreambleStart, 0);
        for (int periods = -MostPeriods, centre = from; periods <= MostPeriods; periods++)
        {
            Load(centre + (periods * Size), rough.Carrier);
            double energy = Match(user, 0).Energy;
            double score = energy > LeastMatch * _repeated ? energy * energy / _power : 0;
            (from, best) = score > best ? (centre + (periods * Size), score) : (from, best);
        }

        return Identify(user, from, Load(from, null)) ?? rough with { Time = from - user.PreambleStart };
    }

    /// <summary>Folds a preamble's length into spectra. Without a carrier it measures one, up to whole subcarriers.</summary>
    private double Load(int from, double? known)
    {
        Complex repetition = 0;
        for (int antenna = 0; antenna < window.Antennas; antenna++)
        {
            window.Read(antenna, from, _samples.AsSpan(antenna * Preamble, Preamble));
            repetition += known is null ? Fold.Repetition(_samples.AsSpan(antenna * Preamble, Preamble)) : 0;
        }

        double carrier = known ?? repetition.Phase / (Math.Tau * Size);
        (_power, _repeated) = (0, 0);
        for (int antenna = 0; antenna < window.Antennas; antenna++)
        {
            (double power, double noise) = Fold.Periods(_samples.AsSpan(antenna * Preamble, Preamble), 0, carrier, _ofdm);
            (_power, _repeated) = (_power + power, _repeated + (Size * (power - (noise * (Periods - 1) / Periods))));
            _ofdm.Buffer.CopyTo(_spectra, antenna * Size);
        }

        return carrier;
    }

    /// <summary>Correlates the spectra with a user's, and gives the energy and the mean of the best run of delays.</summary>
    private (double Energy, double Delay) Match(Signature user, int shift)
    {
        Array.Clear(_profile);
        for (int antenna = 0; antenna < window.Antennas; antenna++)
        {
            for (int tone = 0; tone < Tones; tone++)
            {
                _tones[tone] = _spectra[(antenna * Size) + ((Bin(tone) + shift) & (Size - 1))] * Complex.Conjugate(user.Preamble[tone]);
            }

            _ofdm.Synthesise(_tones);
            for (int delay = 0; delay < Size; delay++)
            {
                _profile[delay] += Power(_ofdm.Buffer[delay]);
            }
        }

        (double run, double best, int last) = (0, 0, 0);
        for (int delay = 0; delay < Size + Spread; delay++)
        {
            run += _profile[delay & (Size - 1)] - (delay >= Spread ? _profile[delay - Spread] : 0);
            (best, last) = run > best ? (run, delay) : (best, last);
        }

        double moment = 0;
        for (int delay = last - Spread + 1; delay <= last; delay++)
        {
            moment += delay * _profile[delay & (Size - 1)];
        }

        return (best, Math.IEEERemainder(moment / best, Size));
    }
}
