using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Measures the noise, and combines the antennas into one value for each cell. It nulls what they share, with a covariance for each tone.</summary>
internal sealed class Equalizer(int antennas)
{
    /// <summary>The symbols on each side over which the pilots' errors are averaged.</summary>
    private const int PilotReach = 4;

    // One tone of each antenna, less what the antennas before it predict: the error, and the gain.
    private readonly Grid _errors = new(antennas, Pattern.Columns);
    private readonly Grid _gains = new(antennas, Pattern.Columns);
    private readonly float[] _variances = new float[antennas];
    private readonly Plane _doubts = new(1, Pattern.Columns);
    private readonly Plane _sums = new(1, Pattern.Columns);

    /// <summary>Gets each cell's estimate of the point that was sent.</summary>
    public Grid Estimates { get; } = new(Tones, Pattern.Columns);

    /// <summary>Gets the inverse of each estimate's variance, before the factor of its column.</summary>
    public Plane Precisions { get; } = new(Tones, Pattern.Columns);

    /// <summary>Measures white noise on each antenna from the preamble, and each column's factor from the pilots around it.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void MeasureKnown(BurstContext flight, Grid[] cells, Grid[] gains)
    {
        (Noise noise, Grid known) = (flight.Noise, flight.Pattern.Known);
        Span<Vector<float>> sums = _sums[0], times = flight.Pattern.Times[0], mask = flight.Pattern.Mask[0];
        sums.Clear();
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            Vector<float> energy = default;
            for (int tone = 0; tone < Tones; tone++)
            {
                for (int index = Symbols / Phasors.Count; index < sums.Length; index++)
                {
                    energy += Error(antenna, tone, index) * (mask[index] & Vector.AsVectorSingle(Vector.LessThan(times[index], new Vector<float>(DataStart))));
                }
            }

            // About a dozen of the cells went into the taps.
            float variance = Math.Max(Vector.Sum(energy) / (((Pattern.Used - Symbols) * Tones) - 12), Noise.LeastOfTone);
            noise.OfTones.Row(antenna).Fill(variance);
            foreach (int tone in PilotTone)
            {
                for (int index = 0; index < sums.Length; index++)
                {
                    sums[index] += Error(antenna, tone, index) * known[tone][index].Energy / (2 * PilotTones * antennas * variance);
                }
            }
        }

        for (int column = 0; column < Pattern.Used; column++)
        {
            (float sum, int count) = (0, 0);
            for (int near = Math.Max(column - PilotReach, 0); near <= Math.Min(column + PilotReach, Symbols - 1); near++)
            {
                (sum, count) = (sum + _sums.Values[near], count + ((near & 1) == flight.Pattern.User ? 1 : 0));
            }

            noise.Weights.Values[column] = column < Symbols ? 1 / Math.Max(sum / count, Noise.LeastOfColumn) : 1;
        }

        [MethodImpl(AggressiveInlining)]
        Vector<float> Error(int antenna, int tone, int index) => (cells[antenna][tone][index] - (gains[antenna][tone][index] * known[tone][index])).Energy;
    }

    /// <summary>Combines the antennas. If the flight's points cover the data, it measures the noise anew as the expected error against them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Combine(BurstContext flight, Grid[] cells, Grid[] gains, bool measures)
    {
        Span<Vector<float>> doubts = _doubts[0], sums = _sums[0];
        sums.Clear();
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> means = flight.SoftSymbols.Means[tone], estimates = Estimates[tone];
            Span<Vector<float>> powers = flight.SoftSymbols.Powers[tone], precisions = Precisions[tone];
            for (int index = 0; index < doubts.Length; index++)
            {
                (doubts[index], estimates[index], precisions[index]) = (Vector.MaxNative(powers[index] - means[index].Energy, default), default, new(1e-12f));
            }

            for (int antenna = 0; antenna < antennas; antenna++)
            {
                Span<Phasors> errors = _errors[antenna], own = _gains[antenna], given = gains[antenna][tone], row = cells[antenna][tone];
                for (int index = 0; index < errors.Length; index++)
                {
                    (errors[index], own[index]) = (row[index] - (given[index] * means[index]), given[index]);
                }

                ref float variance = ref flight.Noise.OfTones.Row(antenna)[tone];
                float inverse = 1 / (measures ? Whiten(antenna, flight.Noise.Weights[0], out variance) : variance);
                for (int index = 0; index < errors.Length; index++)
                {
                    estimates[index] += own[index].Match(errors[index]) * inverse;
                    precisions[index] += own[index].Energy * inverse;
                }
            }

            // The other user's pilots may lie on the pilots' tones, so those say nothing of the data.
            float share = PilotTone.Contains((byte)tone) ? 0 : 1f / DataTones;
            for (int index = 0; index < doubts.Length; index++)
            {
                Phasors error = estimates[index] * (Vector<float>.One / precisions[index]);
                sums[index] += (error.Energy + doubts[index]) * precisions[index] * share;
                estimates[index] = means[index] + error;
            }
        }

        // A column's own measure is moved a little towards its neighbours', but a pulse keeps its height.
        for (int column = 0; measures && column < Pattern.Used; column++)
        {
            (float own, float before, float after) = (_sums.Values[column], _sums.Values[column is 0 or Symbols ? column : column - 1], _sums.Values[column is Symbols - 1 or Pattern.Used - 1 ? column : column + 1]);
            flight.Noise.Weights.Values[column] = 1 / float.MaxNumber(float.ClampNative((own + before + after) / 3, own / 1.3f, own * 1.3f), Noise.LeastOfColumn);
        }
    }

    /// <summary>Takes from an antenna what those before it predict of its error. It gives the variance that is left, and that before.</summary>
    [MethodImpl(AggressiveInlining)]
    private float Whiten(int antenna, ReadOnlySpan<Vector<float>> weights, out float variance)
    {
        variance = float.MaxNumber(Covariance(antenna, antenna, weights).I, Noise.LeastOfTone);
        Span<Phasors> errors = _errors[antenna], gains = _gains[antenna];
        for (int earlier = 0; earlier < antenna; earlier++)
        {
            var factor = Phasors.All(Covariance(earlier, antenna, weights) / _variances[earlier]);
            Span<Phasors> earlierErrors = _errors[earlier], earlierGains = _gains[earlier];
            for (int index = 0; index < errors.Length; index++)
            {
                (errors[index], gains[index]) = (errors[index] - (earlierErrors[index] * factor), gains[index] - (earlierGains[index] * factor));
            }
        }

        // The more antennas share the columns, the less their covariance can be trusted, so its diagonal is loaded.
        float load = (antennas - 1f) * (antennas - 1) / (Pattern.Used * Pattern.Used);
        return _variances[antenna] = (antenna == 0 ? variance : float.MaxNumber(Covariance(antenna, antenna, weights).I, Noise.LeastOfTone)) + (load * variance);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private Iq Covariance(int first, int second, ReadOnlySpan<Vector<float>> weights)
    {
        Span<Phasors> errors = _errors[first], gains = _gains[first], otherErrors = _errors[second], otherGains = _gains[second];
        Span<Vector<float>> doubts = _doubts[0];
        Phasors sum = default;
        for (int index = 0; index < errors.Length; index++)
        {
            sum += (errors[index].Match(otherErrors[index]) + (gains[index].Match(otherGains[index]) * doubts[index])) * weights[index];
        }

        return sum.Sum() / Pattern.Used;
    }
}
