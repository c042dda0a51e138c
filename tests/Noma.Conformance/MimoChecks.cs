namespace Noma.Conformance;

internal static class MimoChecks
{
    /// <summary>The documented bound on a squared distance's error, over (|y| + S1 + S2)·(D + the smaller S).</summary>
    public const double Rounding = 1e-6;

    private const int Count = 21;
    private const int Sweep = 400;

    public enum Kind
    {
        Independent,
        NearlyParallel,
        OnGrid,
        OneIs40DbStronger,
        TwoIs40DbStronger,
        OneIsAbsent,
        TwoIsAbsent,
        AnyRatio,
    }

    public static void DecisionsAndLlrsEqualBruteForce<TScheme>(Split split)
        where TScheme : struct, INomaScheme
    {
        Random random = Signals.Seeded(split);
        int points = split.M1 * split.M2;
        foreach (int antennas in points > 256 ? [1, 3] : new[] { 1, 2, 4, 64 })
        {
            // Each kind of channel has three positions. The largest pairs have 16 million points, so brute force sees one of them.
            Compare<TScheme>(split, antennas, Draw(split, antennas, random), points > 256 ? 7 : Count);
        }

        // The search from matched filters changes its form with the ratio of the gains, so its pairs get every ratio.
        if (Math.Max(split.M1, split.M2) <= 4)
        {
            Compare<TScheme>(split, 2, Draw(split, 2, random, Sweep, Kind.AnyRatio), Sweep);
        }

        (Iq[] one, Iq[] two) = ([new(7000f / split.M1, 3)], [new(1, 2000f / split.M2)]);
        SoftChecks.OverloadsAgree(() => new MimoReceiver<TScheme>(split, one, two), random);
    }

    public static void AbsentUsersAndBadValuesSpoilOnlyTheirPosition(Split split)
    {
        Random random = Signals.Seeded(split);
        foreach (int antennas in new[] { 1, 2 })
        {
            (Iq[] samples, Iq[] gains1, Iq[] gains2, float[] variances) = Draw(split, antennas, random);
            ((byte[], byte[]) Bits, (float[], float[]) Llrs) clean = Run();
            Iq[] speaking = split.M1 > 1 ? gains1 : gains2;
            int last = (antennas - 1) * Count;
            (samples[last], samples[last + 8], speaking[last + 2], speaking[last + 16]) = (new(float.NaN, 0), new(1, float.NegativeInfinity), new(0, float.NaN), new(3e15f, 0));
            for (int at = 17; at < samples.Length; at += Count)
            {
                gains1[at] = gains2[at] = default;
            }

            ((byte[], byte[]) Bits, (float[], float[]) Llrs) spoilt = Run();
            foreach (User user in Checks.Users)
            {
                int width = 2 * split.Bits(user);
                for (int index = 0; index < Count; index++)
                {
                    bool isErased = index is 0 or 2 or 8 or 16 or 17 || (Kind)(index % 7) == (user == User.One ? Kind.OneIsAbsent : Kind.TwoIsAbsent);
                    Expect.Same([isErased ? (1 << width) - 1 : SumPlane.Label(clean.Bits.Of(user), index, width)], [SumPlane.Label(spoilt.Bits.Of(user), index, width)], $"bits of {index}");
                    Expect.SameBits(isErased ? new float[width] : clean.Llrs.Of(user).AsSpan(index * width, width), spoilt.Llrs.Of(user).AsSpan(index * width, width), $"LLRs of {index}");
                }
            }

            ((byte[], byte[]), (float[], float[])) Run()
            {
                var receiver = new MimoReceiver<AnyPair>(split, gains1, gains2, antennas);
                (byte[] One, byte[] Two) bits = Signals.Outputs<byte>(split, Count, 0);
                (float[] One, float[] Two) llrs = Signals.Outputs(split, Count, float.NaN);
                receiver.Detect(samples, bits.One, bits.Two);
                receiver.Demap(samples, variances, llrs.One, llrs.Two);
                return (bits, llrs);
            }
        }

        // A huge sample goes to the corner where both users have their highest levels, whose label is 0 then all ones.
        (byte[], byte[]) corner = Signals.Detect(new MimoReceiver<AnyPair>(split, [new(2, 0)], [new(0.3f, 0.1f)]), [new(1e30f, 1e30f)]);
        foreach (User user in Checks.Users.Where(user => split.Bits(user) > 0))
        {
            Expect.Same([(1 << (2 * (split.Bits(user) - 1))) - 1], [SumPlane.Label(corner.Of(user), 0, 2 * split.Bits(user))], "the corner");
        }
    }

    private static void Compare<TScheme>(Split split, int antennas, (Iq[] Samples, Iq[] Gains1, Iq[] Gains2, float[] Variances) drawn, int compared)
        where TScheme : struct, INomaScheme
    {
        (Iq[] samples, Iq[] gains1, Iq[] gains2, float[] variances) = drawn;
        var receiver = new MimoReceiver<TScheme>(split, gains1, gains2, antennas);
        (byte[] One, byte[] Two) bits = Signals.Outputs<byte>(split, variances.Length, 0xFF);
        (float[] One, float[] Two) llrs = Signals.Outputs(split, variances.Length, float.NaN);
        (sbyte[] One, sbyte[] Two) bytes = Signals.Outputs(split, variances.Length, sbyte.MinValue);
        receiver.Detect(samples, bits.One, bits.Two);
        receiver.Demap(samples, variances, llrs.One, llrs.Two);
        receiver.Demap(samples, variances, bytes.One, bytes.Two, 3, 0.7f);
        for (int index = 0; index < compared; index++)
        {
            var model = new AntennaModel(split, Enumerable.Range(0, antennas).Select(each => (each * variances.Length) + index).Select(at => (samples[at], gains1[at], gains2[at])));
            (double[] One, double[] Two) squares = model.Squares();
            double nearest = Math.Max(squares.One.Min(), 0);
            string where = $"position {index} on {antennas} antennas";
            double chosen = model.Square(SumPlane.Label(bits.One, index, 2 * split.Bits(User.One)), SumPlane.Label(bits.Two, index, 2 * split.Bits(User.Two)));
            Expect.That(chosen <= nearest + Error(nearest), () => $"{chosen} is not {nearest}: {where}");
            foreach (User user in Checks.Users)
            {
                int width = 2 * split.Bits(user);
                int[] labels = [.. Enumerable.Range(0, 1 << width)];
                for (int bit = 0; bit < width; bit++)
                {
                    double llr = Model.Llr(squares.Of(user), labels, 1 << (width - 1 - bit), variances[index], false);
                    double slack = Error(nearest + (Math.Abs(llr) * variances[index])) / variances[index];
                    SoftChecks.Within(llrs.Of(user)[(index * width) + bit], llr - slack, llr + slack, $"the LLR, {where},");
                    SoftChecks.WithinOne(bytes.Of(user)[(index * width) + bit], llr - slack, llr + slack, user == User.One ? 3 : 0.7f);
                }
            }

            double Error(double square) =>
                Rounding * (model.Length + model.Size1 + model.Size2) * (Math.Sqrt(square) + (antennas > 1 || split == new Split(2, 2) ? Math.Min(model.Size1, model.Size2) : 0));
        }
    }

    /// <summary>Draws one kind of channel, or the first seven in turn, at sizes from 1e-6 to 1e6, with noise of about the weaker user's step.</summary>
    public static (Iq[] Samples, Iq[] Gains1, Iq[] Gains2, float[] Variances) Draw(Split split, int antennas, Random random, int count = Count, Kind? only = null)
    {
        (Iq[] samples, Iq[] gains1, Iq[] gains2, float[] variances) = (new Iq[antennas * count], new Iq[antennas * count], new Iq[antennas * count], new float[count]);
        for (int index = 0; index < count; index++)
        {
            Kind kind = only ?? (Kind)(index % 7);
            (Complex size, Complex ratio) = (random.Channel(120), random.Channel(3));
            (Complex one, Complex two) = (Point(split.M1), Point(split.M2));
            variances[index] = (float)(Math.Pow(size.Magnitude, 2) * random.Between(0.05, 2));
            for (int at = index; at < samples.Length; at += count)
            {
                (Complex first, Complex second) = (size * random.Channel(3), size * random.Channel(3));
                (first, second) = kind switch
                {
                    Kind.NearlyParallel => (first, (first * ratio) + (1e-4 * second)),
                    Kind.OnGrid => (first * split.M2, first),
                    Kind.OneIs40DbStronger => (100 * first, second),
                    Kind.TwoIs40DbStronger => (first, 100 * second),
                    Kind.AnyRatio => (first, ((first * ratio) + (second * (index % 3) / 4)) * Math.Pow(10, (6.0 * index / count) - 3)),
                    Kind.OneIsAbsent => (0, second),
                    Kind.TwoIsAbsent => (first, 0),
                    _ => (first, second),
                };
                (gains1[at], gains2[at]) = (first.ToIq(), second.ToIq());
                samples[at] = ((first * one) + (second * two) + (size * random.Channel(6) / 2)).ToIq();
            }
        }

        return (samples, gains1, gains2, variances);

        Complex Point(int levels) => new((2 * random.Next(levels)) + 1 - levels, (2 * random.Next(levels)) + 1 - levels);
    }
}
