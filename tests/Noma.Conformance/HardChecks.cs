namespace Noma.Conformance;

internal static class HardChecks
{
    public static void EveryLevelRoundTrips(Split split)
    {
        foreach (User coarse in Checks.Users)
        {
            Random random = Signals.Seeded(split);
            Complex h1 = random.Channel(1) * (coarse == User.One ? 100 : 1);
            Complex h2 = random.Channel(1) * (coarse == User.One ? 1 : 100);
            Link<AnyPair> link = Link.Design<AnyPair>(split, h1, h2);
            Expect.That(link.Coarse == coarse || split.M1 == 1 || split.M2 == 1, () => $"{link.Coarse} is coarse");

            // Every point goes on I, and on Q in another order, often enough to fill the widest block.
            var axis = new SumAxis(split, coarse, 1);
            int size = axis.Points.Length;
            int count = Math.Max(size, 64) + 3;
            int[] points = [.. Enumerable.Range(0, count).SelectMany(index => new[] { index % size, ((5 * index) + (index / size)) % size })];
            Iq[] x1 = new Iq[count];
            Iq[] x2 = new Iq[count];
            link.Transmitter1.Modulate(axis.Bits(points, User.One), x1);
            link.Transmitter2.Modulate(axis.Bits(points, User.Two), x2);
            Compare(axis, points, Signals.Detect(link.Receiver, [.. x1.Zip(x2, (one, two) => ((h1 * one.ToComplex()) + (h2 * two.ToComplex())).ToIq())]));
        }
    }

    public static void DecisionsAreTheNearestPoint(Split split)
    {
        Random random = Signals.Seeded(split);
        foreach (User coarse in Checks.Users)
        {
            double distance = Math.Pow(10, random.Between(-20, 20));
            var axis = new SumAxis(split, coarse, distance);
            Check(new(split, distance, coarse), axis, Signals.Samples(Signals.Many(2 * 203, () => axis.Edge * random.Between(-1.3, 1.3))));

            // An irrational distance leaves no count on a boundary but 0.
            distance = 7000 * Math.PI / (split.M1 * split.M2);
            axis = new(split, coarse, distance);
            var receiver = new Receiver<AnyPair>(split, distance, coarse);
            Iq16[] counts = [new(short.MinValue, short.MaxValue), .. Signals.Samples(Signals.Many(2 * 70, () => random.Between(-32768, 32767))).ToCounts()];
            (byte[] one, byte[] two) = Signals.Outputs<byte>(split, counts.Length, 0xFF);
            receiver.Detect(counts, one, two);
            Compare(axis, [.. counts.ToFloats().Axes().Select(y => axis.Nearest(y))], (one, two));
        }
    }

    public static void TiesAndBadSamplesGiveTheDocumentedBits(Split split)
    {
        float[] special =
        [
            0, -0f, 1e30f, -1e30f, float.MaxValue, float.MinValue, float.PositiveInfinity, float.NegativeInfinity, float.NaN, -float.NaN,
            BitConverter.Int32BitsToSingle(0x7F800001), 1e-40f, -1e-40f, 2147483648f, -2147483904f, 32768, -32769, 65536,
        ];
        Random random = Signals.Seeded(split);
        int half = split.M1 * split.M2 / 2;
        foreach (User coarse in Checks.Users)
        {
            // With d = 1/2 the boundaries are the integers, and ties are exact.
            float[] ties = [.. Signals.Many(20, () => (float)random.Next(-half - 1, half + 2)).SelectMany(tie => new[] { tie, MathF.BitDecrement(tie), MathF.BitIncrement(tie) })];
            float[] axes = [.. special, .. ties, .. special, .. special, .. special, .. special, 1, 1];
            random.Shuffle(axes);
            Iq[] samples = [.. axes.Chunk(2).Select(pair => new Iq(pair[0], pair[1]))];
            foreach (int length in new[] { samples.Length, 15, 3 })
            {
                Check(new(split, 0.5, coarse), new(split, coarse, 0.5), samples[..length]);
            }
        }
    }

    private static void Check(Receiver<AnyPair> receiver, SumAxis axis, Iq[] samples)
    {
        int[] points = [.. samples.Axes().Select(y => axis.Nearest(y))];
        Compare(axis, points, Signals.Detect(receiver, samples));
        for (int index = 0; index < samples.Length; index++)
        {
            receiver.Detect(samples[index], out Levels one, out Levels two);
            Expect.Same([Expected(User.One), Expected(User.Two)], [one, two], $"levels of {samples[index]}");

            Levels Expected(User user) => new(
                Model.Level(axis.Labels(user)[points[2 * index]], receiver.Split.Bits(user)),
                Model.Level(axis.Labels(user)[points[(2 * index) + 1]], receiver.Split.Bits(user)));
        }
    }

    private static void Compare(SumAxis axis, int[] points, (byte[] One, byte[] Two) bits)
    {
        foreach (User user in Checks.Users)
        {
            Expect.Same<byte>(axis.Bits(points, user), bits.Of(user), $"bits of user {user}");
        }
    }
}
