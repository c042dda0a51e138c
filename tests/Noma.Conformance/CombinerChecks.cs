namespace Noma.Conformance;

internal static class CombinerChecks
{
    private const int Bands = 3;
    private const int Width = 19;
    private const int Count = Bands * Width;

    /// <summary>Gets the pairs on which the checks run. The combiner itself knows no pair.</summary>
    public static IReadOnlyList<Split> Splits { get; } = [new(1, 4), new(2, 2), new(4, 2), new(4, 4)];

    public static void LlrsEqualBruteForceWithTheCovariance(Split split)
    {
        Random random = Signals.Seeded(split);
        foreach (int antennas in new[] { 1, 2, 3, 4, 8, 64 })
        {
            (Iq[] samples, Iq[] gains1, Iq[] gains2, Iq[] covariances) = Draw(split, antennas, random);
            (float[], float[]) llrs = Demap(split, new(gains1, gains2, antennas, covariances, Room(antennas)), samples);
            for (int index = 0; index < Count; index += antennas > 8 ? 5 : 1)
            {
                // The metric is eᴴR⁻¹e, for e = y − g₁s₁ − g₂s₂ = V·(1, −s₁, −s₂).
                Complex[][] columns = [.. new[] { samples, gains1, gains2 }.Select(all => Enumerable.Range(0, antennas).Select(each => all[(each * Count) + index].ToComplex()).ToArray())];
                Complex[][] solved = Solve(covariances.AsSpan(index / Width * antennas * antennas, antennas * antennas).ToArray(), columns);
                Complex[][] gram = [.. columns.Select(left => solved.Select(right => left.Zip(right, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add)).ToArray())];
                double[][] metrics = [.. SumPlane.Points(split.Bits(User.One), -1).Select(one => SumPlane.Points(split.Bits(User.Two), -1).Select(two => Metric(gram, [1, one, two])).ToArray())];
                (double[], double[]) squares = ([.. metrics.Select(row => row.Min())], [.. metrics[0].Select((_, label) => metrics.Min(row => row[label]))]);
                foreach (User user in Checks.Users)
                {
                    int width = 2 * split.Bits(user);
                    for (int bit = 0; bit < width; bit++)
                    {
                        double llr = Model.Llr(squares.Of(user), [.. Enumerable.Range(0, 1 << width)], 1 << (width - 1 - bit), 1, false);
                        SoftChecks.Within(llrs.Of(user)[(index * width) + bit], llr - 0.01, llr + 0.01, $"the LLR, position {index} on {antennas} antennas,");
                    }
                }
            }
        }
    }

    public static void BadValuesSpoilOnlyTheirPositionOrBand(Split split)
    {
        const int Antennas = 3;
        (Iq[] samples, Iq[] gains1, Iq[] gains2, Iq[] covariances) = Draw(split, Antennas, Signals.Seeded(split));
        (float[], float[]) clean = Demap(split, new(gains1, gains2, Antennas, covariances, Room(Antennas)), samples);
        foreach (float bad in new[] { float.NaN, float.PositiveInfinity })
        {
            (samples[Count + 1], gains1[2], gains2[(2 * Count) + 5], covariances[9 + 3]) = (new(bad, 0), new(0, bad), new(bad, 1), new(bad, 0));
            (float[], float[]) spoilt = Demap(split, new(gains1, gains2, Antennas, covariances, Room(Antennas)), samples);
            foreach (User user in Checks.Users)
            {
                int width = 2 * split.Bits(user);
                Expect.SameBits([.. clean.Of(user).Select((llr, place) => place / width is 1 or 2 or 5 or (>= Width and < 2 * Width) ? 0 : llr)], spoilt.Of(user), $"LLRs beside {bad}");
            }
        }
    }

    /// <summary>Runs each length against guard pages. A lone position takes the scalar code, so all paths must agree with it to the bit.</summary>
    public static void EveryLengthStaysWithinItsSpans(Split split)
    {
        const int Antennas = 3;
        using var memory = new GuardedMemory();
        (Iq[] samples, Iq[] gains1, Iq[] gains2, Iq[] covariances) = Draw(split, Antennas, Signals.Seeded(split));
        Iq16[] counts = Array.ConvertAll(samples, sample => sample * 100).ToCounts();
        Iq[][] alone = [.. Enumerable.Range(0, Count).Select(index => Run(index, 1))];
        for (int run = 2; run <= 2 * Count; run++)
        {
            memory.AtEnd = run % 2 == 0;
            Expect.SameBits(Enumerable.Range(0, 6).SelectMany(part => alone.Take(run / 2).Select(each => each[part])).ToArray().Axes(), Run(0, run / 2).Axes(), $"length {run / 2}");
            Span<Iq> matrix = memory.Output<Iq>(Antennas * Antennas);
            Interference.Covariance(Part(samples, 0, run / 2), Antennas, matrix);
            Complex expected = Enumerable.Range(0, run / 2).Select(index => samples[Count + index].ToComplex() * Complex.Conjugate(samples[(2 * Count) + index])).Aggregate(Complex.Add) / (run / 2);
            Expect.Near(expected, matrix[Antennas + 2], 1e-6, "R[1, 2]");
        }

        Iq[] Run(int first, int count)
        {
            var combiner = new Combiner(Part(gains1, first, count), Part(gains2, first, count), Antennas, memory.Copy<Iq>(covariances.AsSpan(0, 9)), memory.Output<Iq>(Combiner.RoomLength(Antennas, count)));
            Span<Iq> combined = memory.Output<Iq>(2 * count);
            Span<Iq> strided = memory.Output<Iq>(2 * count);
            combiner.Combine(Part(counts.ToFloats(), first, count), combined);
            combiner.Combine(memory.Copy<Iq16>(counts.AsSpan(first, (2 * Count) + count)), Count, strided);
            Expect.Same<Iq>(combined, strided, "counts in a grid");
            return [.. combined, .. combiner.Gains1, .. combiner.Gains2];
        }

        Span<Iq> Part(Iq[] all, int first, int count) => memory.Copy<Iq>([.. Enumerable.Range(0, Antennas).SelectMany(antenna => all.Skip((antenna * Count) + first).Take(count))]);
    }

    private static Iq[] Room(int antennas) => new Iq[Combiner.RoomLength(antennas, Count)];

    private static (float[] One, float[] Two) Demap(Split split, Combiner combiner, Iq[] samples)
    {
        var combined = new Iq[2 * Count];
        (float[] one, float[] two) = Signals.Outputs(split, Count, float.NaN);
        combiner.Combine(samples, combined);
        new MimoReceiver<AnyPair>(split, combiner.Gains1, combiner.Gains2, 2).Demap(combined, 1f, one, two);
        return (one, two);
    }

    private static double Metric(Complex[][] gram, Complex[] point) => Enumerable.Range(0, 9).Sum(place => (Complex.Conjugate(point[place / 3]) * gram[place / 3][place % 3] * point[place % 3]).Real);

    /// <summary>Solves R·x = v for some vectors, by Gauss-Jordan elimination.</summary>
    private static Complex[][] Solve(Iq[] matrix, Complex[][] vectors)
    {
        int size = vectors[0].Length;
        Complex[][] rows = [.. matrix.Chunk(size).Select((row, index) => row.Select(Signals.ToComplex).Concat(vectors.Select(vector => vector[index])).ToArray())];
        for (int pivot = 0; pivot < size; pivot++)
        {
            Complex[] unit = Array.ConvertAll(rows[pivot], value => value / rows[pivot][pivot]);
            rows = [.. rows.Select((row, index) => index == pivot ? unit : [.. row.Zip(unit, (value, own) => value - (row[pivot] * own))])];
        }

        return [.. vectors.Select((_, column) => rows.Select(row => row[size + column]).ToArray())];
    }

    /// <summary>Draws bands with unequal noise and two interferers 20 dB above it. Some positions have parallel gains, or lack a user.</summary>
    private static (Iq[] Samples, Iq[] Gains1, Iq[] Gains2, Iq[] Covariances) Draw(Split split, int antennas, Random random)
    {
        (Iq[] samples, Iq[] gains1, Iq[] gains2, List<Iq> covariances) = (new Iq[antennas * Count], new Iq[antennas * Count], new Iq[antennas * Count], []);
        for (int band = 0; band < Bands; band++)
        {
            (Complex Noise, Complex First, Complex Second)[] each = Signals.Many(antennas, () => (random.Channel(4), 10 * random.Channel(3), 10 * random.Channel(3)));
            covariances.AddRange(each.SelectMany((a, row) => each.Select((b, column) =>
                ((a.First * Complex.Conjugate(b.First)) + (a.Second * Complex.Conjugate(b.Second)) + (row == column ? a.Noise * Complex.Conjugate(a.Noise) : 0)).ToIq())));
            for (int index = band * Width; index < (band + 1) * Width; index++)
            {
                (Complex one, Complex two, Complex first, Complex second) = (Point(split.M1), Point(split.M2), random.Channel(3), random.Channel(3));
                for (int antenna = 0, at = index; antenna < antennas; antenna++, at += Count)
                {
                    (Complex gain1, Complex gain2) = (random.Channel(6), random.Channel(6));
                    (gain1, gain2) = (index % 7) switch { 3 => (gain1, gain1 * first), 4 => (0, gain2), 6 => (gain1, 0), _ => (gain1, gain2) };
                    (gains1[at], gains2[at]) = (gain1.ToIq(), gain2.ToIq());
                    samples[at] = ((gain1 * one) + (gain2 * two) + (each[antenna].First * first) + (each[antenna].Second * second) + (each[antenna].Noise * random.Channel(3))).ToIq();
                }
            }
        }

        return (samples, gains1, gains2, [.. covariances]);

        Complex Point(int levels) => SumPlane.Points(int.Log2(levels), 1)[random.Next(levels * levels)];
    }
}
