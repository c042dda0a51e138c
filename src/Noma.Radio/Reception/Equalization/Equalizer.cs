using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Each cell's estimate of the symbol that was sent, and the inverse of its variance before the factor of its column.</summary>
internal sealed class Equalized
{
    public Grid Estimates { get; } = new(Tones, Pattern.Columns);

    public Plane Precisions { get; } = new(Tones, Pattern.Columns);
}

/// <summary>Interference rejection combining (IRC): it nulls what the antennas' errors share, with a covariance for each tone.</summary>
internal sealed class Equalizer(int antennas)
{
    /// <summary>The most by which its neighbours move a column's variance. More is steadier, and spreads a pulse.</summary>
    private const float MostSmoothing = 1.3f;

    // One tone of each antenna, less what the antennas before it predict: the error, and the gain.
    private readonly Grid _errors = new(antennas, Pattern.Columns);
    private readonly Grid _gains = new(antennas, Pattern.Columns);
    private readonly float[] _variances = new float[antennas];
    private readonly Plane _doubts = new(1, Pattern.Columns);
    private readonly Plane _sums = new(1, Pattern.Columns);

    /// <summary>Combines the antennas. Given a noise to write, it also measures that anew, as the expected error against the soft symbols.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Equalize(in Observation seen, CellGains gains, Noise? measured, Equalized output)
    {
        Span<Vector<float>> doubts = _doubts[0], sums = _sums[0];
        sums.Clear();
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> means = seen.Symbols.Means[tone], estimates = output.Estimates[tone];
            Span<Vector<float>> powers = seen.Symbols.Powers[tone], precisions = output.Precisions[tone];
            for (int index = 0; index < doubts.Length; index++)
            {
                (doubts[index], estimates[index], precisions[index]) = (Vector.MaxNative(powers[index] - means[index].Energy, default), default, new(1e-12f));
            }

            for (int antenna = 0; antenna < antennas; antenna++)
            {
                Span<Phasors> errors = _errors[antenna], own = _gains[antenna], given = gains[antenna][tone], row = seen.Cells[antenna][tone];
                for (int index = 0; index < errors.Length; index++)
                {
                    (errors[index], own[index]) = (row[index] - (given[index] * means[index]), given[index]);
                }

                float inverse = 1 / (measured is null ? seen.Noise.OfTones.Row(antenna)[tone] : Whiten(antenna, seen.Noise.Weights[0], out measured.OfTones.Row(antenna)[tone]));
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
        for (int column = 0; measured is not null && column < Pattern.Used; column++)
        {
            (float own, float before, float after) = (_sums.Values[column], _sums.Values[column is 0 or Symbols ? column : column - 1], _sums.Values[column is Symbols - 1 or Pattern.Used - 1 ? column : column + 1]);
            measured.Weights.Values[column] =
                1 / float.MaxNumber(float.ClampNative((own + before + after) / 3, own / MostSmoothing, own * MostSmoothing), Noise.LeastOfColumn);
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
