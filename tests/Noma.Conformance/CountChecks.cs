namespace Noma.Conformance;

/// <summary>The kernels that keep a converter's samples in integers, which sums of up to 16 levels have.</summary>
internal static class CountChecks
{
    public static IReadOnlyList<Split> Splits { get; } = [.. Checks.Splits.Where(split => split.M1 * split.M2 <= 16)];

    /// <summary>Whole distances put counts on the boundaries, where the decision hangs on how a float was rounded.</summary>
    public static void DecisionsEqualThoseOfFloats(Split split)
    {
        Random random = Signals.Seeded(split);
        double[] distances = [0.4, 1, 1.5, 41, 55, 100, 2047.75, 10922, 10923, 15999.9, 16000, 16384, .. Signals.Many(40, () => Math.Round(Math.Pow(2, random.Between(0, 14)), random.Next(3)))];
        foreach ((int index, double distance) in distances.Index())
        {
            var receiver = new Receiver<AnyPair>(split, distance, Checks.Users[index % 2]);
            double[] axes =
            [
                short.MinValue, short.MaxValue, .. Signals.Many(256, () => random.Between(short.MinValue, short.MaxValue)),
                .. from boundary in Enumerable.Range(-9, 19) from offset in Enumerable.Range(-2, 5) select Math.Round(2 * boundary * distance) + offset,
            ];
            random.Shuffle(axes);
            Iq16[] counts = Signals.Samples(axes.Select(axis => Math.Clamp(axis, short.MinValue, short.MaxValue))).ToCounts();
            (byte[] One, byte[] Two) bits = Signals.Outputs<byte>(split, counts.Length, 0xFF);
            receiver.Detect(counts, bits.One, bits.Two);
            (byte[] One, byte[] Two) expected = Signals.Detect(receiver, counts.ToFloats());
            Expect.Same<byte>([.. expected.One, .. expected.Two], [.. bits.One, .. bits.Two], $"bits at a distance of {distance}");
        }
    }

    /// <summary>A lone sample takes the scalar code on every path, so where each path equals it, all paths equal each other.</summary>
    public static void BytesEqualBruteForceAndTheScalarCode(Split split)
    {
        Random random = Signals.Seeded(split);
        foreach ((int index, double distance) in new[] { 0.75, 17, 90.3, 256, 1023.9, 2100, 30000.0 / (split.M1 * split.M2) }.Index())
        {
            User coarse = Checks.Users[index % 2];
            var receiver = new Receiver<AnyPair>(split, distance, coarse);
            var axis = new SumAxis(split, coarse, distance);
            double[] axes = [short.MinValue, short.MaxValue, 0, -1, .. Signals.Many(202, () => random.Between(-1, 1) * (random.Next(5) == 0 ? 32767 : 1.2 * axis.Edge))];
            Iq16[] counts = Signals.Samples(axes.Select(value => Math.Clamp(value, short.MinValue, short.MaxValue))).ToCounts();
            Iq[] floats = counts.ToFloats();
            (double[], double[]) truth = (AtVarianceOne(axis, split, floats, User.One), AtVarianceOne(axis, split, floats, User.Two));
            foreach (double db in new[] { -10, 10, random.Between(-10, 0), random.Between(0, 10) })
            {
                float variance = (float)(distance * distance * Math.Pow(10, -db / 10));
                (float One, float Two) scales = random.Next(2) == 0 ? (8, 8) : (receiver.DefaultScale(User.One), receiver.DefaultScale(User.Two));
                (sbyte[] One, sbyte[] Two) bytes = Demap(counts.Length, (one, two) => receiver.Demap(counts, variance, one, two, scales.One, scales.Two));
                (sbyte[] One, sbyte[] Two) ofFloats = Demap(counts.Length, (one, two) => receiver.Demap(floats, variance, one, two, scales.One, scales.Two));
                (sbyte[] One, sbyte[] Two)[] alone =
                    [.. counts.Select(count => Demap(1, (one, two) => receiver.Demap([count], variance, one, two, scales.One, scales.Two)))];
                SoftChecks.SignsAgree(Signals.Detect(receiver, floats), SoftChecks.Widened(bytes));
                foreach (User user in Checks.Users)
                {
                    Expect.Same<sbyte>([.. alone.SelectMany(each => each.Of(user))], bytes.Of(user), $"lone samples at {db} dB");
                    Expect.Same<sbyte>(ofFloats.Of(user), bytes.Of(user), $"the same samples as floats at {db} dB");
                    foreach ((sbyte actual, double llr) in bytes.Of(user).Zip(truth.Of(user)))
                    {
                        SoftChecks.WithinOne(actual, llr / variance, llr / variance, user == User.One ? scales.One : scales.Two);
                    }
                }
            }
        }

        (sbyte[], sbyte[]) Demap(int samples, Action<sbyte[], sbyte[]> call)
        {
            (sbyte[] one, sbyte[] two) = Signals.Outputs(split, samples, sbyte.MinValue);
            call(one, two);
            return (one, two);
        }
    }

    private static double[] AtVarianceOne(SumAxis axis, Split split, Iq[] samples, User user) =>
    [
        .. from sample in samples
           let i = axis.Llrs(sample.I, 1, user, false)
           let q = axis.Llrs(sample.Q, 1, user, false)
           from bit in Enumerable.Range(0, split.Bits(user))
           from llr in new[] { i[bit], q[bit] }
           select llr,
    ];
}
