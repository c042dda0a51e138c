namespace Noma.Conformance;

internal static class JointChecks
{
    public static void DecisionsAndLlrsEqualBruteForce<TScheme>(Split split)
        where TScheme : struct, INomaScheme
    {
        Random random = Signals.Seeded(split);
        Complex gain = random.Channel(60);
        (Complex, Complex)[] gains =
        [
            (gain, gain * random.Channel(6)),
            (gain * split.M2, gain * Complex.FromPolarCoordinates(0.9, 0.2)),
            (gain, gain * split.M1 * -1.1),
        ];
        foreach ((Complex gain1, Complex gain2) in gains)
        {
            Compare<TScheme>(split, gain1, gain2, random);
        }

        SoftChecks.OverloadsAgree(() => new JointReceiver<TScheme>(split, new(7000.0 / split.M1, 3), new(1, 2000.0 / split.M2)), random);
    }

    public static void DegenerateGainsAndBadSamplesGiveDefinedResults(Split split)
    {
        Random random = Signals.Seeded(split);
        Iq[] bad = [new(float.NaN, 1), new(1, float.NaN), new(float.PositiveInfinity, 1e30f), new(float.MinValue, float.NegativeInfinity), new(1e-42f, 0)];
        Iq[] samples = [.. Enumerable.Repeat(bad, 7).SelectMany(group => group)];
        float[] noises = [1e-44f, 1, 1e30f, 0, float.NaN, -1, float.PositiveInfinity];
        float[] variances = [.. noises.SelectMany(noise => bad.Select(_ => noise))];
        foreach ((Complex gain1, Complex gain2) in new (Complex, Complex)[] { (0, 0), (0, new(1, 2)), (new(0, 3), 0), (1, 1), (1, 1e-30), (1e-30, Complex.ImaginaryOne), (2, new(0.3, 0.1)) })
        {
            var receiver = new JointReceiver<AnyPair>(split, gain1, gain2);
            (float[], float[]) llrs = Signals.Demap(receiver, samples, variances);
            (byte[], byte[]) bits = Signals.Detect(receiver, samples);
            Iq[] erased = [.. samples.Select(sample => float.IsNaN(sample.I + sample.Q) ? new(float.NaN, float.NaN) : sample)];
            SoftChecks.FiniteAndErased(split, erased, variances, llrs);
            foreach (User user in Checks.Users)
            {
                int width = 2 * split.Bits(user);
                Expect.That(SumPlane.Label(bits.Of(user), 1, width) == (1 << width) - 1, () => "NaN must give the lowest levels");
                Expect.That((user == User.One ? gain1 : gain2) != 0 || llrs.Of(user).All(llr => llr == 0), () => "a zero gain must give LLR 0");
            }

            if (split.M1 * split.M2 <= 64)
            {
                Compare<AnyPair>(split, gain1, gain2, random);
            }
        }

        // At these gains most points coincide. A lone sample takes the scalar path, which must break the ties alike.
        foreach (Complex gain2 in new[] { Complex.One, Complex.ImaginaryOne })
        {
            var receiver = new JointReceiver<AnyPair>(split, 1, gain2);
            Iq[] tied = Signals.Samples(Signals.Many(64, () => (double)random.Next(-4, 5)));
            (byte[], byte[]) block = Signals.Detect(receiver, tied);
            for (int index = 0; index < tied.Length; index += 8)
            {
                (byte[], byte[]) alone = Signals.Detect(receiver, [tied[index]]);
                Expect.Same<int>(Labels(block, index), Labels(alone, 0), $"the tie at {tied[index]}");
            }

            int[] Labels((byte[], byte[]) bits, int index) => [.. Checks.Users.Select(user => SumPlane.Label(bits.Of(user), index, 2 * split.Bits(user)))];
        }

        // Infinity goes to the corner where both users have their highest levels, whose label is 0 then all ones.
        (byte[], byte[]) corner = Signals.Detect(new JointReceiver<AnyPair>(split, 2, new(0.3, 0.1)), [new(float.PositiveInfinity, float.PositiveInfinity)]);
        foreach (User user in Checks.Users.Where(user => split.Bits(user) > 0))
        {
            Expect.Same([(1 << (2 * (split.Bits(user) - 1))) - 1], [SumPlane.Label(corner.Of(user), 0, 2 * split.Bits(user))], "the corner");
        }
    }

    public static void EvmEqualsBruteForce(Split split)
    {
        Random random = Signals.Seeded(split);
        foreach (User coarse in Checks.Users)
        {
            // Errors below d leave each sample nearest to the point that was sent.
            (double step1, double step2) = coarse == User.One ? (3.0 * split.M2, 3.0) : (3.0, 3.0 * split.M1);
            var plane = new SumPlane(split, step1, step2);
            Complex[] errors = Signals.Many(531, () => random.Channel(7));
            Iq[] samples = [.. errors.Select(error => (plane.Any(random) + error).ToIq()), new(float.NaN, 0), new(0, float.NegativeInfinity)];
            double meanPower = 9.0 * 2 * (Math.Pow(split.M1 * split.M2, 2) - 1) / 3;
            double expected = Math.Sqrt(errors.Average(error => Math.Pow(error.Magnitude, 2)) / meanPower);
            Expect.Near(expected, new Receiver<AnyPair>(split, 3, coarse).Evm(samples), 1e-3, "EVM of the quantizer");

            Complex turn = random.Channel(20);
            Iq[] turned = [.. samples.Select(sample => (sample.ToComplex() * turn).ToIq())];
            Expect.Near(expected, new JointReceiver<AnyPair>(split, step1 * turn, step2 * turn).Evm(turned), 1e-3, "EVM of the joint receiver");
        }
    }

    private static void Compare<TScheme>(Split split, Complex gain1, Complex gain2, Random random)
        where TScheme : struct, INomaScheme
    {
        const int Count = 35;
        var plane = new SumPlane(split, gain1, gain2);
        var receiver = new JointReceiver<TScheme>(split, gain1, gain2);
        double size = (receiver.Gain1.Magnitude * split.M1) + (receiver.Gain2.Magnitude * split.M2);
        if (size < 1e-20)
        {
            return;
        }

        double step = size / (split.M1 * split.M2);
        Iq[] samples = Signals.Many(Count, () => (plane.Any(random) + (random.Channel(10) * (random.Next(6) == 0 ? size : step / 2))).ToIq());
        float[] variances = Signals.Many(Count, () => (float)(step * step * random.Between(0.1, 10)));
        (byte[] One, byte[] Two) bits = Signals.Detect(receiver, samples);
        (float[], float[]) llrs = Signals.Demap(receiver, samples, variances);
        (sbyte[], sbyte[]) bytes = Signals.Demap(receiver, samples, variances, 3, 0.7f);

        // The largest pairs have 16 million points, so brute force sees fewer of their samples.
        int stride = split.M1 * split.M2 > 1024 ? Count : split.M1 * split.M2 > 128 ? 6 : 1;
        for (int index = random.Next(stride); index < Count; index += stride)
        {
            Complex y = samples[index].ToComplex();
            (double[] One, double[] Two) squares = plane.Squares(y);
            double nearest = Math.Sqrt(squares.One.Min());

            // Turning and subtracting round the sample a few times.
            double rounding = 4e-7 * (y.Magnitude + size);
            Complex chosen = plane.Point(SumPlane.Label(bits.One, index, 2 * split.Bits(User.One)), SumPlane.Label(bits.Two, index, 2 * split.Bits(User.Two)));
            Expect.That((y - chosen).Magnitude <= nearest + rounding, () => $"{y} went to {chosen} at gains {gain1} and {gain2}");
            foreach (User user in Checks.Users)
            {
                int width = 2 * split.Bits(user);
                int[] labels = [.. Enumerable.Range(0, 1 << width)];
                for (int bit = 0; bit < width; bit++)
                {
                    double llr = Model.Llr(squares.Of(user), labels, 1 << (width - 1 - bit), variances[index], false);
                    double slack = 2 * rounding * ((2 * nearest) + Math.Sqrt(Math.Abs(llr) * variances[index])) / variances[index];
                    SoftChecks.Within(llrs.Of(user)[(index * width) + bit], llr - slack, llr + slack, $"joint LLR at gains {gain1} and {gain2}");
                    SoftChecks.WithinOne(bytes.Of(user)[(index * width) + bit], llr - slack, llr + slack, user == User.One ? 3 : 0.7f);
                }
            }
        }
    }
}
