namespace Noma.Conformance;

internal static class SoftChecks
{
    /// <summary>The sample, the distance and their quotient are each rounded to a float.</summary>
    private const double InputRounding = 2.5e-7;

    public static void LlrsEqualBruteForce(Split split)
    {
        Random random = Signals.Seeded(split);
        int count = split.M1 * split.M2 > 256 ? 19 : split.M1 * split.M2 > 16 ? 67 : 1003;
        foreach (User coarse in Checks.Users)
        {
            // A power of two lets samples lie exactly on points and on boundaries.
            double distance = coarse == User.One ? Math.Pow(2, random.Next(-20, 20)) : Math.Pow(10, random.Between(-6, 6));
            var axis = new SumAxis(split, coarse, distance);
            var receiver = new Receiver<AnyPair>(split, distance, coarse);
            double[] reaches = [1.2, 1.2, 1.2, 1.2, 0.01, 5, 1000];
            Iq[] samples = Signals.Samples(Signals.Many(2 * count, () => random.Next(4) == 0
                ? distance * random.Next(-split.M1 * split.M2, (split.M1 * split.M2) + 1)
                : axis.Edge * reaches[random.Next(reaches.Length)] * random.Between(-1, 1)));
            float[] variances = Signals.Many(count, () => (float)(distance * distance * Math.Pow(10, random.Next(2) == 0 ? random.Between(-1, 2) : random.Between(-7, 8))));

            // On AVX-512, scales that are near each other take its own kernels, and those far apart take the generated one.
            float common = (float)Math.Pow(10, random.Between(-2, 2));
            float[][] scales = [[common, common], [common, 1.003f * common], [0.26f, 2.35f], [2.35f, 0.26f], [1, 1.8f], [3.6f, 1], [1, 29], [0.01f, 90]];
            (float[], float[]) maxLog = Signals.Demap(receiver, samples, variances);
            (sbyte[], sbyte[])[] bytes = [.. scales.Select(pair => Signals.Demap(receiver, samples, variances, pair[0], pair[1]))];
            (float[], float[]) exact = Signals.DemapExact(receiver, samples, variances);
            foreach (User user in Checks.Users)
            {
                Compare(axis, split, user, samples, variances, false, (place, low, high) =>
                {
                    Within(maxLog.Of(user)[place], low, high, "max-log");
                    foreach ((float[] pair, (sbyte[], sbyte[]) outputs) in scales.Zip(bytes))
                    {
                        WithinOne(outputs.Of(user)[place], low, high, pair[user == User.One ? 0 : 1]);
                    }
                });
                Compare(axis, split, user, samples, variances, true, (place, low, high) => Within(exact.Of(user)[place], low, high, "log-MAP"));
            }

            SignsAgree(Signals.Detect(receiver, samples), maxLog);
            Array.ForEach(bytes, outputs => SignsAgree(Signals.Detect(receiver, samples), Widened(outputs)));
            OverloadsAgree(() => new Receiver<AnyPair>(split, 9000.0 / (split.M1 * split.M2), coarse), random);
        }
    }

    /// <summary>One variance has a kernel of its own over a range of SNR and scale, so the sweep passes both ends of it.</summary>
    public static void BytesAtOneVarianceEqualBruteForce(Split split)
    {
        Random random = Signals.Seeded(split);
        int levels = split.M1 * split.M2;
        foreach ((User coarse, double distance) in new[] { (User.One, 0.0767), (User.Two, 256), (User.One, 1e-18), (User.Two, 1e15) }.Take(levels > 16 ? 2 : 4))
        {
            var axis = new SumAxis(split, coarse, distance);
            var receiver = new Receiver<AnyPair>(split, distance, coarse);
            Iq[] samples = Signals.Samples(Signals.Many(levels > 16 ? 22 : 202, () => distance * (random.Next(4) switch
            {
                0 => random.Next(-levels, levels + 1) + (random.Between(-1, 1) * Math.Pow(10, random.Between(-7, -1))),
                1 => levels * random.Between(-1, 1) * Math.Pow(10, random.Between(0, 4)),
                _ => levels * random.Between(-1.2, 1.2),
            })));
            Iq[] bad = [new(float.NaN, float.PositiveInfinity), new(float.MinValue, -float.NaN), new(BitConverter.Int32BitsToSingle(0x7F801234), 0)];
            Iq[] all = [.. samples, .. bad];
            (byte[], byte[]) bits = Signals.Detect(receiver, all);

            // Max-log is inversely proportional to the variance, so one brute force serves every SNR.
            List<(User User, int Place, double Low, double High)> truth = [];
            foreach (User user in Checks.Users)
            {
                Compare(axis, split, user, samples, Signals.Many(samples.Length, () => 1f), false, (place, low, high) => truth.Add((user, place, low, high)));
            }

            for (double db = -45; db < 45; db += levels > 16 ? 30 : random.Between(0.5, 3))
            {
                float variance = (float)(distance * distance * Math.Pow(10, -db / 10));
                (float scale1, float scale2) = random.Next(2) == 0 ? (receiver.DefaultScale(User.One), receiver.DefaultScale(User.Two)) : (Scale(), Scale());
                (sbyte[] One, sbyte[] Two) bytes = Signals.Outputs(split, all.Length, sbyte.MinValue);
                receiver.Demap(all, variance, bytes.One, bytes.Two, scale1, scale2);
                truth.ForEach(llr => WithinOne(bytes.Of(llr.User)[llr.Place], llr.Low / variance, llr.High / variance, llr.User == User.One ? scale1 : scale2));
                SignsAgree(bits, Widened(bytes));
                FiniteAndErased(split, all, Signals.Many(all.Length, () => variance), Widened(bytes));
                foreach (User user in Checks.Users)
                {
                    int width = 2 * split.Bits(user);
                    sbyte[] edge = bytes.Of(user)[(samples.Length * width)..];
                    Expect.That(Enumerable.Range(0, width / 2).All(bit => Math.Abs(edge[(2 * bit) + 1]) == 127 && Math.Abs(edge[width + (2 * bit)]) == 127), () => $"huge samples at {db} dB");
                }
            }
        }

        float Scale() => (float)Math.Pow(10, random.Between(-1, 1));
    }

    public static void ExtremeInputsGiveFiniteLlrsOfTheRightSign(Split split)
    {
        float[] values = [0.3f, -0.7f, 1e-42f, 1e30f, -1e30f, float.MaxValue, float.MinValue, float.PositiveInfinity, float.NegativeInfinity, float.NaN, 0];
        float[] noises = [1e-44f, 1e-38f, 1e-20f, 1, 1e30f, 0, -0f, -1, float.NaN, float.PositiveInfinity];
        Iq[] samples = [.. values.SelectMany((value, index) => noises.Select(_ => new Iq(value, values[(index + 3) % values.Length])))];
        float[] variances = [.. values.SelectMany(_ => noises)];
        foreach ((User coarse, double distance) in new[] { (User.One, 0.04), (User.Two, 0.04), (User.One, 1e-30), (User.Two, 1e30) })
        {
            var receiver = new Receiver<AnyPair>(split, distance, coarse);
            (byte[], byte[]) bits = Signals.Detect(receiver, samples);
            (float[], float[]) maxLog = Signals.Demap(receiver, samples, variances);
            (float[], float[]) bytes = Widened(Signals.Demap(receiver, samples, variances, 1e30f, 1e-3f));
            (float[], float[]) words = Widened(Signals.Demap(receiver, samples, variances, 2, 3));
            SignsAgree(bits, maxLog);
            SignsAgree(bits, bytes);
            SignsAgree(bits, words);
            var subcarriers = new SubcarrierReceiver<AnyPair>(split, Signals.Many(samples.Length, () => (float)distance), Signals.Many(samples.Length, () => coarse));
            (float[], float[]) each = Widened(Signals.Demap(subcarriers, samples, variances, 2, 3));
            SignsAgree(bits, each);
            foreach ((float[], float[]) llrs in new[] { maxLog, bytes, words, each, Signals.DemapExact(receiver, samples, variances) })
            {
                FiniteAndErased(split, samples, variances, llrs);
                foreach (User user in Checks.Users.Where(user => split.Bits(user) > 0 && distance == 0.04))
                {
                    Expect.That(llrs.Of(user)[10 * noises.Length * 2 * split.Bits(user)] == 0, () => "0 lies on the first bit's boundary, even at variance 1e-44");

                    // The sample 1e30 at variance 1 lies past the top edge, where each user's first bit is surely 0.
                    float first = llrs.Of(user)[((3 * noises.Length) + 3) * 2 * split.Bits(user)];
                    Expect.That(first >= 127, () => $"a huge sample gave {first}");
                }
            }
        }
    }

    /// <summary>Tells whether Receiver takes the kernels that only AVX-512 has, whose bytes may round the other way.</summary>
    public static bool HasWideKernels(Split split) => Vectorization.Path == VectorPath.Avx512 && split.M1 * split.M2 <= 16;

    public static void Within(float actual, double low, double high, string what) =>
        Expect.That(actual >= low - (1e-3 * (1 + Math.Abs(low))) && actual <= high + (1e-3 * (1 + Math.Abs(high))), () => $"{what} is {actual}, not {low} to {high}");

    public static void WithinOne(sbyte actual, double low, double high, float scale) => Expect.That(
        actual >= Math.Clamp(Math.Round(low * scale) - 1, -127, 126) && actual <= Math.Clamp(Math.Round(high * scale) + 1, -126, 127),
        () => $"sbyte is {actual}, not {low * scale}");

    public static (float[], float[]) Widened((sbyte[] One, sbyte[] Two) llrs) => ([.. llrs.One.Select(llr => (float)llr)], [.. llrs.Two.Select(llr => (float)llr)]);

    public static void SignsAgree((byte[], byte[]) bits, (float[], float[]) llrs)
    {
        foreach (User user in Checks.Users)
        {
            foreach ((int place, float llr) in llrs.Of(user).Index())
            {
                Expect.That(llr == 0 || llr < 0 == (Model.BitAt(bits.Of(user), place) == 1), () => $"LLR {place} of user {user} is {llr}");
            }
        }
    }

    /// <summary>Checks that integer samples and a single variance give what floats and a span of variances give.</summary>
    public static void OverloadsAgree<TReceiver>(Func<TReceiver> receiver, Random random)
        where TReceiver : IReceiver, allows ref struct
    {
        const int Count = 41;
        Iq16[] counts = Signals.Samples(Signals.Many(2 * Count, () => random.Between(-11000, 11000))).ToCounts();
        Iq[] samples = counts.ToFloats();
        float variance = 1e8f / MathF.Pow(receiver().Split.M1 * receiver().Split.M2, 2);
        float[] variances = Signals.Many(Count, () => variance);
        (float[], float[]) floats = Signals.Demap(receiver(), samples, variances);
        (sbyte[], sbyte[]) bytes = Signals.Demap(receiver(), samples, variances, receiver().DefaultScale(User.One), receiver().DefaultScale(User.Two));
        Same(Signals.Detect(receiver(), samples), (one, two) => receiver().Detect(counts, one, two));
        Same(floats, (one, two) => receiver().Demap(samples, variance, one, two));
        Same(floats, (one, two) => receiver().Demap(counts, variance, one, two));
        Same(floats, (one, two) => receiver().Demap(counts, variances, one, two));
        Same(bytes, (one, two) => receiver().Demap(counts, variances, one, two));

        (sbyte[] One, sbyte[] Two) uniform = Signals.Outputs(receiver().Split, Count, sbyte.MinValue);
        receiver().Demap(samples, variance, uniform.One, uniform.Two, receiver().DefaultScale(User.One), receiver().DefaultScale(User.Two));
        Same(uniform, (one, two) => receiver().Demap(samples, variance, one, two));
        Same(uniform, (one, two) => receiver().Demap(counts, variance, one, two));

        // Only the quantizer of a small sum rounds one variance differently; BytesAtOneVarianceEqualBruteForce checks it.
        if (typeof(TReceiver) != typeof(Receiver<AnyPair>) || receiver().Split.M1 * receiver().Split.M2 > 16)
        {
            Same(bytes, (one, two) => receiver().Demap(samples, variance, one, two));
            Same(Signals.Demap(receiver(), samples, variances, 4, 4.004f), (one, two) => receiver().Demap(samples, variance, one, two, 4, 4.004f));
        }

        if (receiver is Func<Receiver<AnyPair>> quantizing)
        {
            Receiver<AnyPair> quantizer = quantizing();
            (float[], float[]) exact = Signals.DemapExact(quantizer, samples, variances);
            Same(exact, (one, two) => quantizer.DemapExact(samples, variance, one, two));
            Same(exact, (one, two) => quantizer.DemapExact(counts, variance, one, two));
            Same(exact, (one, two) => quantizer.DemapExact(counts, variances, one, two));
        }
    }

    public static void FiniteAndErased(Split split, Iq[] samples, float[] variances, (float[], float[]) llrs)
    {
        float[] axes = samples.Axes();
        foreach (User user in Checks.Users)
        {
            foreach ((int place, float llr) in llrs.Of(user).Index())
            {
                int axis = Model.Locate(place, split.Bits(user)).Axis;
                bool erased = float.IsNaN(axes[axis]) || !(variances[axis / 2] > 0);
                Expect.That(erased ? llr == 0 : float.IsFinite(llr), () => $"{axes[axis]} at variance {variances[axis / 2]} gave {llr}");
            }
        }
    }

    private static void Same<T>((T[] One, T[] Two) expected, Action<T[], T[]> call)
        where T : IEquatable<T>
    {
        (T[] one, T[] two) = (new T[expected.One.Length], new T[expected.Two.Length]);
        call(one, two);
        Expect.Same<T>([.. expected.One, .. expected.Two], [.. one, .. two], "another overload");
    }

    private static void Compare(SumAxis axis, Split split, User user, Iq[] samples, float[] variances, bool exact, Action<int, double, double> check)
    {
        int bits = split.Bits(user);
        foreach ((int index, float y) in samples.Axes().Index())
        {
            double[] below = axis.Llrs(y * (1 - InputRounding), variances[index / 2], user, exact);
            double[] above = axis.Llrs(y * (1 + InputRounding), variances[index / 2], user, exact);
            for (int bit = 0; bit < bits; bit++)
            {
                check((index / 2 * 2 * bits) + (2 * bit) + (index % 2), Math.Min(below[bit], above[bit]), Math.Max(below[bit], above[bit]));
            }
        }
    }
}
