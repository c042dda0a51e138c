using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Fits what all antennas share to the cells that are known: the CFO, the SFO and each column's common gain.</summary>
internal sealed class OffsetTracker
{
    /// <summary>The step between carriers that are tried: a sixth of a cycle over a burst. A parabola refines it, so a finer one only costs time.</summary>
    private const double Step = 2e-5;

    /// <summary>The steps on each side by which a preamble's carrier may be off, and by which a tracked one may.</summary>
    private const int Wide = 50;
    private const int Narrow = 2;

    /// <summary>The spread of SFOs that is assumed. Less steadies a weak burst's estimate, and biases a large offset.</summary>
    private const double Clocks = 1e-4;

    // For each column: the cells matched to what is expected, and the same times the subcarrier. Then the weights of both.
    private readonly Grid _sums = new(2, Pattern.Columns);
    private readonly Plane _weights = new(2, Pattern.Columns);
    private readonly Grid _spun = new(2, Pattern.Columns);
    private readonly Grid _turns = new(Tones, Pattern.Columns);
    private readonly GainSmoother _smoother = new();
    private readonly Phasors[] _ones = [.. Enumerable.Repeat(Phasors.All(new(1, 0)), Pattern.Columns / Phasors.Count)];

    /// <summary>
    /// Finds the carrier at which the pilots add up best, and gives the number of them that agree in effect. Noise gives about 1 for each trial.
    /// </summary>
    public double Lock(in Observation seen, Channel channel)
    {
        double scatter = Sum(seen, channel);
        for (int column = Symbols; column < Pattern.Used; column++)
        {
            _sums[0, column] = default;
        }

        double peak = Search(seen.Pattern, Wide, channel);
        Span<Phasors> gains = channel.Gains[0];
        float preamble = seen.Pattern.PreambleStart + (Preamble / 2);
        for (int index = 0; index < gains.Length; index++)
        {
            gains[index] = Phasors.Turn((seen.Pattern.Times[0][index] - new Vector<float>(preamble)) * (float)channel.Drift);
        }

        return peak * peak / scatter;
    }

    /// <summary>Refines all three. Taps that come from the preamble alone hold the clock there.</summary>
    public void Follow(in Observation seen, bool fromPreamble, Channel channel)
    {
        Sum(seen, channel);
        Search(seen.Pattern, Narrow, channel);
        float[] times = seen.Pattern.Times.Values;
        _smoother.Smooth(_sums, _weights.Row(0), seen.Pattern, channel.Drift, channel.Gains);

        // One Gauss–Newton step on the phases 2π·k·clock·(time − pivot)/64.
        (double weight, double moment, double square, double error, double errorMoment) = (double.Epsilon, 0, 0, 0, 0);
        for (int column = 0; column < Pattern.Used; column++)
        {
            (Iq gain, double time) = (channel.Gains[0, column], times[column]);
            (double own, double slope) = (_weights.Row(1)[column] * gain.MagnitudeSquared(), (_sums[1, column] * gain.Conjugate()).Q);
            (weight, moment, square, error, errorMoment) =
                (weight + own, moment + (own * time), square + (own * time * time), error + slope, errorMoment + (slope * time));
        }

        const double Rate = Math.Tau / Size, Prior = 0.5 / (Clocks * Clocks);
        double pivot = fromPreamble ? seen.Pattern.PreambleStart + (Preamble / 2) : moment / weight;
        double change = ((Rate * (errorMoment - (pivot * error))) - (Prior * channel.Clock)) / ((Rate * Rate * Math.Max(square - (2 * pivot * moment) + (pivot * pivot * weight), 0)) + Prior);
        (channel.Clock, channel.Lead) = (channel.Clock + change, channel.Lead - (change * pivot));
    }

    /// <summary>Matches each cell to the steady part of the channel. It gives the energy of those matches in the data's columns.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private double Sum(in Observation seen, Channel channel)
    {
        channel.WriteTurns(seen.Pattern, 0, _ones, _turns);
        Span<Phasors> sums = _sums[0], slopes = _sums[1], combined = _spun[0];
        Span<Vector<float>> weights = _weights[0], slopeWeights = _weights[1], columns = seen.Noise.Weights[0], times = seen.Pattern.Times[0];
        _sums.All.Clear();
        Array.Clear(_weights.Values);
        Vector<float> scatter = default;
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> means = seen.Symbols.Means[tone], turn = _turns[tone];
            Span<Vector<float>> powers = seen.Symbols.Powers[tone];
            (float subcarrier, float energy) = (Subcarrier(tone), 0);
            for (int antenna = 0; antenna < seen.Cells.Length; antenna++)
            {
                (Iq response, float inverse) = (channel.ResponseOf(antenna)[tone], 1 / seen.Noise.OfTones.Row(antenna)[tone]);
                Span<Phasors> row = seen.Cells[antenna][tone];
                var filter = Phasors.All(response * inverse);
                energy += response.MagnitudeSquared() * inverse;
                for (int index = 0; index < combined.Length; index++)
                {
                    combined[index] = antenna == 0 ? filter.Match(row[index]) : combined[index] + filter.Match(row[index]);
                }
            }

            for (int index = 0; index < sums.Length; index++)
            {
                Phasors matched = (means[index] * turn[index]).Match(combined[index]) * columns[index];
                Vector<float> weight = powers[index] * columns[index] * energy;
                sums[index] += matched;
                slopes[index] += matched * subcarrier;
                weights[index] += weight;
                slopeWeights[index] += weight * (subcarrier * subcarrier);
                scatter += matched.Energy & Vector.AsVectorSingle(Vector.GreaterThan(times[index], new Vector<float>(DataStart)));
            }
        }

        return Vector.Sum(scatter);
    }

    /// <summary>Moves the drift to where the columns add up best, and gives the magnitude of their sum there.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private double Search(Pattern pattern, int reach, Channel channel)
    {
        Span<Phasors> spun = _spun[0], steps = _spun[1];
        Span<float> sizes = stackalloc float[(2 * reach) + 1];
        for (int index = 0; index < spun.Length; index++)
        {
            Vector<float> time = pattern.Times[0][index];
            (spun[index], steps[index]) = (_sums[0][index] * Phasors.Turn(time * (float)((reach * Step) - channel.Drift)), Phasors.Turn(time * (float)-Step));
        }

        int best = reach;
        for (int trial = 0; trial < sizes.Length; trial++)
        {
            Phasors sum = default;
            for (int index = 0; index < spun.Length; index++)
            {
                sum += spun[index];
                spun[index] *= steps[index];
            }

            sizes[trial] = (float)Math.Sqrt(Power(sum.Sum()));
            best = sizes[trial] > sizes[best] ? trial : best;
        }

        double bend = best > 0 && best < sizes.Length - 1 ? (2 * sizes[best]) - sizes[best - 1] - sizes[best + 1] : 0;
        channel.Drift += Step * (best - reach + (bend > 0 ? (sizes[best + 1] - sizes[best - 1]) / (2 * bend) : 0));
        return sizes[best];
    }
}
