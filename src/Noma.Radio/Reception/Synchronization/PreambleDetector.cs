using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// Finds preambles in three steps, each dearer and rarer than the last: samples that repeat, a spectrum that matches a user's, and the
/// period at which the preamble starts.
/// </summary>
internal sealed class PreambleDetector(int antennas, Pattern[] patterns)
{
    /// <summary>The samples past a position that a find there may read.</summary>
    public const int Reach = Preamble + ((MostPeriods + 1) * Size);

    /// <summary>The delays in which a channel's paths are sought: the cyclic prefix.</summary>
    private const int Spread = Prefix;

    /// <summary>The share of a match that must lie in them. Noise puts a quarter there. Less finds weaker bursts, and tries more false ones.</summary>
    private const double LeastMatch = 0.56;

    /// <summary>The whole subcarriers on each side that one match tries. They fill a vector.</summary>
    private const int MostShift = 3;

    /// <summary>The periods by which a first guess at the start may be off.</summary>
    private const int MostPeriods = 3;

    private readonly SchmidlCox _schmidlCox = new(antennas);
    private readonly Fft _fft = new(Size);
    private readonly Phasors[] _period = new Phasors[Size / Phasors.Count];
    private readonly Grid _folded = new(Size, 1);

    // Each antenna's spectrum, twice over so that a shift may wrap. Then one column for each shift.
    private readonly Wave[] _spectra = Wave.Several(antennas, 2 * Size);
    private readonly Grid _shifts = new(Size, (2 * MostShift) + 1);
    private readonly Plane _profiles = new(Size, 16);

    // Of the folded samples: the weighted energy of their mean period and of them all, and the mean period's plain power.
    private double _repeated;
    private double _energy;
    private double _power;

    /// <summary>
    /// Gets the middle shifts, in the order in which they are tried.
    /// With the Schmidl–Cox fraction they reach 8.5 subcarriers, or 0.13 cycles a sample.
    /// </summary>
    private static ReadOnlySpan<int> Bands => [0, -5, 5];

    /// <inheritdoc cref="SchmidlCox.Forget"/>
    public void Forget() => _schmidlCox.Forget();

    /// <summary>Looks at a preamble's length from a position on, and readies <see cref="Identify"/> if it repeats.</summary>
    public bool Repeats(Samples stream, long position, out double carrier) => _schmidlCox.At(stream, position, out carrier);

    /// <summary>Tells which user's preamble repeats there, if any does. It gives none if that user's bit in the mask is clear.</summary>
    public Arrival? Identify(Samples stream, long position, double carrier, int users)
    {
        Fold(stream, position, carrier);
        (double Share, int Shift, double Delay) best = default;
        Pattern? found = null;
        for (int band = 0; band < Bands.Length && found is null; band++)
        {
            foreach (Pattern pattern in patterns)
            {
                if (Match(pattern, Bands[band]) is var match && match.Share > Math.Max(LeastMatch, best.Share))
                {
                    (best, found) = (match, pattern);
                }
            }
        }

        return found is null || ((users >> found.User) & 1) == 0
            ? null
            : Align(stream, found, position + (long)Math.Round(best.Delay), carrier + ((double)best.Shift / Size));
    }

    /// <summary>Picks the period from which the preamble explains the most, in power and as a share of the samples, and measures it there.</summary>
    private Arrival Align(Samples stream, Pattern pattern, long rough, double carrier)
    {
        (long from, double best) = (rough, 0);
        for (int periods = -MostPeriods; periods <= MostPeriods; periods++)
        {
            Fold(stream, rough + (periods * Size), carrier);
            double energy = Match(pattern, 0).Share is > LeastMatch and var share ? share * _repeated : 0;
            (from, best) = energy * energy > best * _energy ? (rough + (periods * Size), energy * energy / _energy) : (from, best);
        }

        carrier += _schmidlCox.At(stream, from, out double fraction) ? Math.IEEERemainder(fraction - carrier, 1.0 / Size) : 0;
        Fold(stream, from, carrier);
        (double matched, int shift, double delay) = Match(pattern, 0);
        return new(pattern.User, from + delay - pattern.PreambleStart, carrier + ((double)shift / Size), matched * _power, matched * Periods * _repeated / _energy);
    }

    /// <summary>Takes off a carrier, and finds the spectrum of each antenna's mean period.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Fold(Samples stream, long position, double carrier)
    {
        (_repeated, _energy, _power) = (0, 0, 0);
        Span<Phasors> period = _period;
        for (int antenna = 0; antenna < _spectra.Length; antenna++)
        {
            (ReadOnlyWave wave, Wave spectrum, double weight) = (stream.From(antenna, position), _spectra[antenna], _schmidlCox.Weights[antenna]);
            (Oscillator turns, Vector<float> energies, Vector<float> repeated) = (new(0, -carrier, 1.0 / Periods), default, default);
            period.Clear();
            for (int index = 0; index < Preamble / Phasors.Count; index++)
            {
                Phasors sample = wave[index * Phasors.Count];
                energies += sample.Energy;
                period[index & ((Size / Phasors.Count) - 1)] += sample * turns.Next();
            }

            foreach (Phasors sample in period)
            {
                repeated += sample.Energy;
            }

            (_repeated, _energy, _power) = (_repeated + (weight * Vector.Sum(repeated)), _energy + (weight * Vector.Sum(energies)), _power + (Vector.Sum(repeated) / (Size * _spectra.Length)));
            _folded.SetColumn(0, period, _fft, 0);
            _fft.Forward(_folded);
            float scale = (float)Math.Sqrt(weight);
            for (int bin = 0; bin < Size; bin++)
            {
                (spectrum.I[bin], spectrum.Q[bin]) = (spectrum.I[Size + bin], spectrum.Q[Size + bin]) = _folded[bin, 0] * scale;
            }
        }
    }

    /// <summary>
    /// Correlates the spectra with a user's at each shift around a middle one.
    /// It gives the share of the best run of delays, its shift and its mean.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private (double Share, int Shift, double Delay) Match(Pattern pattern, int middle)
    {
        Span<Vector<float>> profiles = MemoryMarshal.Cast<float, Vector<float>>(_profiles.Values.AsSpan());
        int width = _shifts.Width;
        profiles[..(Size * width)].Clear();
        foreach (Wave spectrum in _spectra)
        {
            Span<Phasors> values = _shifts.All;
            values.Clear();
            for (int tone = 0; tone < Tones; tone++)
            {
                var known = Phasors.All(pattern.Preamble[tone]);
                for (int index = 0; index < width; index++)
                {
                    values[(_fft.Row(Subcarrier(tone)) * width) + index] =
                        known.Match(spectrum[Size + Subcarrier(tone) + middle - MostShift + (index * Phasors.Count)]);
                }
            }

            _fft.Inverse(_shifts);
            for (int index = 0; index < width; index++)
            {
                for (int delay = 0; delay < Size; delay++)
                {
                    profiles[(delay * width) + index] += values[(delay * width) + index].Energy;
                }
            }
        }

        (float best, int shift, int last) = (0, 0, 0);
        for (int index = 0; index < width; index++)
        {
            (Vector<float> run, Vector<float> bests, Vector<int> lasts) = (default, default, default);
            for (int delay = 0; delay < Size + Spread; delay++)
            {
                run += profiles[((delay & (Size - 1)) * width) + index] - (delay >= Spread ? profiles[((delay - Spread) * width) + index] : default);
                (bests, lasts) = (Vector.MaxNative(run, bests), Vector.ConditionalSelect(Vector.GreaterThan(run, bests), new Vector<int>(delay), lasts));
            }

            for (int lane = 0; lane < Phasors.Count && (index * Phasors.Count) + lane <= 2 * MostShift; lane++)
            {
                (best, shift, last) = bests[lane] > best ? (bests[lane], (index * Phasors.Count) + lane, lasts[lane]) : (best, shift, last);
            }
        }

        double moment = 0;
        for (int delay = last - Spread + 1; delay <= last; delay++)
        {
            moment += delay * _profiles.Values[((delay & (Size - 1)) * width * Phasors.Count) + shift];
        }

        return best > 0 ? (best / (Size * Size * _repeated), middle + shift - MostShift, Math.IEEERemainder(moment / best, Size)) : default;
    }
}
