using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// Estimates each antenna's taps by LMMSE. A tap's last power is its prior, so the few that hold paths keep
/// their size, and the rest add little noise.
/// </summary>
internal sealed class LmmseEstimator
{
    private const int Taps = Channel.Taps;
    private const int Delays = 2 * (Channel.MostDelay + 1);
    private const int Unknowns = Channel.Terms * Taps;

    /// <summary>The least noise that is assumed, over the sum of the weights. Single precision could not solve with less.</summary>
    private const float LeastNoise = 1e-6f;

    /// <summary>
    /// The shares of its neighbours' power and of the whole that a tap's prior gets. More lets a tap that was missed grow, and lets in noise.
    /// </summary>
    private const float FromBeside = 0.1f, FromAll = 0.002f;

    // For each tone: its turn by each delay that a tap may have, and by each lag between two taps. Then the first of those by delay.
    private readonly Grid _delays = new(Tones, Delays);
    private readonly Grid _lags = new(Tones, Delays);
    private readonly Grid _byDelay = new(Delays, Size);

    // Each term's matches by delay, and each two terms' weights by lag.
    private readonly Grid _matches = new(Channel.Terms, Delays);
    private readonly Grid _weights = new(Channel.Terms * Channel.Terms, Delays);
    private readonly Grid _matrix = new(Unknowns, Unknowns);
    private readonly Grid _response = new(1, Size);
    private readonly Grid _solution = new(1, Unknowns);
    private readonly Iq[] _right = new Iq[Unknowns];
    private readonly Iq[] _factors = new Iq[Unknowns];
    private readonly float[] _inverses = new float[Unknowns];

    public LmmseEstimator()
    {
        for (int tone = 0; tone < Tones; tone++)
        {
            for (int index = 0; index < Delays; index++)
            {
                _byDelay[index, tone] = _delays[tone, index] = (Iq)Turn((double)Subcarrier(tone) * (index - Channel.MostDelay) / Size);
                _lags[tone, index] = (Iq)Turn((double)Subcarrier(tone) * index / Size);
            }
        }
    }

    /// <summary>Gets each term's prior variance, over the power of its tap. More follows faster fading, with more noise.</summary>
    private static ReadOnlySpan<float> Changes => [1, 0.03f, 0.002f];

    /// <summary>Fits the polynomials, or only steady taps to the preamble, for the channel's clock and common gains. It also sets the cells' gains.</summary>
    public void Fit(in Observation seen, bool toPreamble, Channel channel, CellGains gains)
    {
        gains.SetTurns(channel, seen.Pattern, 0, channel.Gains[0]);
        int count = toPreamble ? Taps : Unknowns;
        for (int antenna = 0; antenna < seen.Cells.Length; antenna++)
        {
            Span<Iq> taps = channel.TapsOf(antenna);
            Sum(seen, gains.Turns, antenna, toPreamble);
            Fill(channel.Delays, taps, count);
            Solve(taps[..count]);
            Respond(channel.Delays, taps, channel.ResponseOf(antenna));
        }

        gains.SetResponse(channel, seen.Pattern);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(Span<Phasors> sums, ReadOnlySpan<Phasors> turns, Phasors factor)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += turns[index] * factor;
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Sum(in Observation seen, Grid turns, int antenna, bool toPreamble)
    {
        _matches.All.Clear();
        _weights.All.Clear();
        Span<Vector<float>> times = seen.Pattern.Times[0], columns = seen.Noise.Weights[0];
        (int first, float end) = toPreamble ? (Symbols / Phasors.Count, DataStart) : (0, float.MaxValue);
        for (int tone = 0; tone < Tones; tone++)
        {
            Span<Phasors> row = seen.Cells[antenna][tone], turn = turns[tone], means = seen.Symbols.Means[tone];
            Span<Vector<float>> powers = seen.Symbols.Powers[tone];
            (Phasors steady, Phasors slope, Phasors bend) = (default, default, default);
            (Vector<float> m0, Vector<float> m1, Vector<float> m2, Vector<float> m3, Vector<float> m4) = (default, default, default, default, default);
            for (int index = first; index < row.Length; index++)
            {
                Vector<float> u = Channel.Linear(times[index]), weight = columns[index] & Vector.AsVectorSingle(Vector.LessThan(times[index], new Vector<float>(end)));
                Phasors matched = (means[index] * turn[index]).Match(row[index]) * weight;
                (steady, slope, bend) = (steady + matched, slope + (matched * u), bend + (matched * Channel.Quadratic(u)));
                m0 += weight *= powers[index] * turn[index].Energy;
                m1 += weight *= u;
                m2 += weight *= u;
                m3 += weight *= u;
                m4 += weight * u;
            }

            float inverse = 1 / seen.Noise.OfTones.Row(antenna)[tone];
            Add(_matches[0], _delays[tone], Phasors.All(steady.Sum() * inverse));
            Weigh(0, tone, m0 * inverse);
            if (toPreamble)
            {
                continue;
            }

            Add(_matches[1], _delays[tone], Phasors.All(slope.Sum() * inverse));
            Add(_matches[2], _delays[tone], Phasors.All(bend.Sum() * inverse));
            Weigh(1, tone, m1 * inverse);
            Weigh(2, tone, (m2 - (m0 / 3)) * inverse);
            Weigh(4, tone, m2 * inverse);
            Weigh(5, tone, (m3 - (m1 / 3)) * inverse);
            Weigh(8, tone, (m4 - (m2 * (2f / 3)) + (m0 / 9)) * inverse);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Weigh(int terms, int tone, Vector<float> weights)
    {
        Span<Phasors> sums = _weights[terms], lags = _lags[tone];
        float weight = Vector.Sum(weights);
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] += lags[index] * weight;
        }
    }

    /// <summary>Writes the normal equations from the vector of the diagonal on, with the priors on its diagonal.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Fill(ReadOnlySpan<int> delays, ReadOnlySpan<Iq> taps, int count)
    {
        float total = 0;
        foreach (Iq tap in taps[..Taps])
        {
            total += tap.MagnitudeSquared();
        }

        float noise = Math.Max(1, LeastNoise * _weights[0, 0].I * (total > 0 ? total : 1));
        for (int row = 0; row < count; row++)
        {
            (int term, int tap) = Math.DivRem(row, Taps);
            for (int column = row & -Phasors.Count; column < count; column++)
            {
                int lag = delays[tap] - delays[column & (Taps - 1)];
                Iq weight = _weights[(term * Channel.Terms) + (column / Taps), Math.Abs(lag)];
                _matrix[row, column] = lag < 0 ? weight.Conjugate() : weight;
            }

            float beside = taps[Math.Max(tap - 1, 0)].MagnitudeSquared() + taps[Math.Min(tap + 1, Taps - 1)].MagnitudeSquared();
            float prior = total > 0 ? taps[tap].MagnitudeSquared() + (FromBeside * beside) + (FromAll * total) : 1f / (1 + Math.Abs(delays[tap]));
            _matrix[row, row] += new Iq(noise / Math.Max(prior * Changes[term], 1e-12f), 0);
            _right[row] = _matches[term, Channel.MostDelay + delays[tap]];
        }
    }

    /// <summary>Eliminates without pivoting, as the matrix is positive definite.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Solve(Span<Iq> taps)
    {
        (Grid matrix, Iq[] right, Iq[] factors, float[] inverses, int end) = (_matrix, _right, _factors, _inverses, taps.Length / Phasors.Count);
        for (int row = 0; row < taps.Length; row++)
        {
            Iq rest = right[row];
            for (int pivot = 0; pivot < row; pivot++)
            {
                factors[pivot] = matrix[pivot, row] * inverses[pivot];
                rest -= factors[pivot].Conjugate() * right[pivot];
            }

            Span<Phasors> own = matrix[row];
            for (int index = row / Phasors.Count; index < end; index++)
            {
                Phasors value = own[index];
                ref Phasors above = ref matrix[0][index];
                foreach (Iq factor in factors.AsSpan(0, row))
                {
                    value -= Phasors.All(factor).Match(above);
                    above = ref Unsafe.Add(ref above, own.Length);
                }

                own[index] = value;
            }

            (right[row], inverses[row]) = (rest, 1 / matrix[row, row].I);
        }

        _solution.All.Clear();
        for (int row = taps.Length - 1; row >= 0; row--)
        {
            Span<Phasors> own = matrix[row], solution = _solution[0];
            Phasors known = default;
            for (int index = row / Phasors.Count; index < end; index++)
            {
                known += own[index] * solution[index];
            }

            _solution[0, row] = taps[row] = (right[row] - known.Sum()) * inverses[row];
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Respond(ReadOnlySpan<int> delays, ReadOnlySpan<Iq> taps, Span<Iq> response)
    {
        for (int term = 0; term < Channel.Terms; term++)
        {
            _response.All.Clear();
            for (int tap = 0; tap < Taps; tap++)
            {
                Add(_response[0], _byDelay[Channel.MostDelay + delays[tap]], Phasors.All(taps[(term * Taps) + tap].Conjugate()));
            }

            for (int tone = 0; tone < Tones; tone++)
            {
                response[(term * Tones) + tone] = _response[0, tone].Conjugate();
            }
        }
    }
}
