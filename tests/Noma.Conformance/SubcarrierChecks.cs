namespace Noma.Conformance;

internal static class SubcarrierChecks
{
    private const int Count = 71;

    public static void DesignsEqualTheTheorem(Split split)
    {
        Random random = Signals.Seeded(split);
        Iq[] h1 = Signals.Many(Count, () => random.Channel(random.Next(3) == 0 ? 200 : 15).ToIq());
        Iq[] h2 = Signals.Many(Count, () => random.Channel(random.Next(3) == 0 ? 200 : 15).ToIq());
        Iq[] faded = [new(0, 0), new(float.NaN, 1), new(1, float.PositiveInfinity), new(1e-30f, 0)];
        foreach ((int index, Iq channel) in faded.Index())
        {
            h1[9 * index] = h2[Count - 1 - (7 * index)] = channel;
        }

        (Iq[] precoders1, Iq[] precoders2, float[] distances, User[] coarse) = (new Iq[Count], new Iq[Count], new float[Count], new User[Count]);
        Link.Design<AnyPair>(split, h1, h2, precoders1, precoders2, distances, coarse, 0.3, 2);
        for (int index = 0; index < Count; index++)
        {
            if ((split.M1 > 1 && faded.Contains(h1[index])) || (split.M2 > 1 && faded.Contains(h2[index])))
            {
                Expect.That(precoders1[index] == default && precoders2[index] == default && distances[index] == 0, () => $"faded subcarrier {index}");
                continue;
            }

            (Complex one, Complex two) = (h1[index].ToComplex(), h2[index].ToComplex());
            (double weight1, double weight2, double distance, int which) = Model.Theorem1(split, one.Magnitude, two.Magnitude, 0.3, 2);
            Expect.Near(distance, distances[index], 1e-6, "the distance");
            Expect.Near(weight1 == 0 ? 0 : Complex.FromPolarCoordinates(weight1, -one.Phase), precoders1[index].ToComplex(), 1e-6, "precoder 1");
            Expect.Near(weight2 == 0 ? 0 : Complex.FromPolarCoordinates(weight2, -two.Phase), precoders2[index].ToComplex(), 1e-6, "precoder 2");
            Expect.That(coarse[index] == (which <= 2 ? User.One : User.Two), () => $"subcarrier {index} is case {which}");
        }
    }

    /// <summary>Compares with one link for each sample, which the other checks compare with brute force.</summary>
    public static void SubcarriersActAsSeparateLinks(Split split)
    {
        Random random = Signals.Seeded(split);
        float[] distances = Signals.Many(Count, () => (float)random.Between(0.5, 2));
        User[] coarse = Signals.Many(Count, () => Checks.Users[random.Next(2)]);
        float[] variances = Signals.Many(Count, () => (float)random.Between(0.1, 9));
        Iq[] samples = Signals.Samples(Signals.Many(2 * Count, () => split.M1 * split.M2 * random.Between(-1.5, 1.5)));
        (distances[2], distances[17], distances[33], distances[Count - 1]) = (0, float.NaN, -1, float.PositiveInfinity);
        (samples[5], samples[6]) = (new(float.NaN, float.PositiveInfinity), new(-1e30f, 0));

        var receiver = new SubcarrierReceiver<AnyPair>(split, distances, coarse);
        (byte[], byte[]) bits = Signals.Detect(receiver, samples);
        (float[], float[]) maxLog = Signals.Demap(receiver, samples, variances);
        (sbyte[], sbyte[]) bytes = Signals.Demap(receiver, samples, variances, 2, 3);
        (sbyte[] One, sbyte[] Two) atOneVariance = Signals.Outputs(split, Count, sbyte.MinValue);
        receiver.Demap(samples, 0.7f, atOneVariance.One, atOneVariance.Two, 2, 3);
        (sbyte[] One, sbyte[] Two) atEqualVariances = Signals.Demap(receiver, samples, Signals.Many(Count, () => 0.7f), 2, 3);
        Expect.Same<sbyte>([.. atEqualVariances.One, .. atEqualVariances.Two], [.. atOneVariance.One, .. atOneVariance.Two], "bytes at one variance");
        (float[] One, float[] Two) exact = Signals.Outputs(split, Count, float.NaN);
        SoftChecks.SignsAgree(bits, SoftChecks.Widened(bytes));
        receiver.DemapExact(samples, variances, exact.One, exact.Two);
        for (int index = 0; index < Count; index++)
        {
            bool usable = distances[index] is > 0 and < float.PositiveInfinity;
            var alone = new Receiver<AnyPair>(split, usable ? distances[index] : 1, coarse[index]);
            Iq[] sample = [usable ? samples[index] : new(float.NaN, float.NaN)];
            float[] variance = [variances[index]];
            foreach (User user in Checks.Users)
            {
                int width = 2 * split.Bits(user);
                Range part = (index * width)..((index + 1) * width);
                Expect.Same<int>(Unpack(Signals.Detect(alone, sample).Of(user), 0, width), Unpack(bits.Of(user), index * width, width), $"bits of {index}");
                Expect.Same<float>(Signals.Demap(alone, sample, variance).Of(user), maxLog.Of(user).AsSpan(part), $"max-log of {index}");
                foreach ((float llr, sbyte actual) in maxLog.Of(user)[part].Zip(bytes.Of(user)[part]))
                {
                    SoftChecks.WithinOne(actual, llr, llr, user == User.One ? 2 : 3);
                }

                if (!SoftChecks.HasWideKernels(split))
                {
                    Expect.Same<sbyte>(Signals.Demap(alone, sample, variance, 2, 3).Of(user), bytes.Of(user).AsSpan(part), $"sbyte of {index}");
                }

                Expect.Same<float>(Signals.DemapExact(alone, sample, variance).Of(user), exact.Of(user).AsSpan(part), $"log-MAP of {index}");
            }
        }

        foreach (User user in Checks.Users)
        {
            Modulate(split, user, random);
        }
    }

    private static int[] Unpack(byte[] packed, int start, int count) => [.. Enumerable.Range(start, count).Select(place => Model.BitAt(packed, place))];

    private static void Modulate(Split split, User user, Random random)
    {
        int bits = split.Bits(user);
        int[] labels = Signals.Many(2 * Count, () => random.Next(1 << bits));
        Iq[] precoders = Signals.Many(Count, () => random.Channel(6).ToIq());
        (precoders[3], precoders[Count - 1]) = (new(1, float.NaN), new(float.PositiveInfinity, 1));
        (Iq[] samples, Iq16[] counts) = (new Iq[Count], new Iq16[Count]);
        var transmitter = new SubcarrierTransmitter<AnyPair>(split, user, precoders);
        transmitter.Modulate(Model.Pack(labels, bits), samples);
        transmitter.Modulate(Model.Pack(labels, bits), counts, 16);
        for (int index = 0; index < Count; index++)
        {
            Complex precoder = Complex.IsFinite(precoders[index].ToComplex()) ? precoders[index].ToComplex() : 0;
            Expect.Near(precoder * new Complex(Model.Level(labels[2 * index], bits), Model.Level(labels[(2 * index) + 1], bits)), samples[index].ToComplex(), 3e-7, $"symbol {index}");
            Expect.Same([new((short)Math.Round(16 * samples[index].I), (short)Math.Round(16 * samples[index].Q))], [counts[index]], $"counts {index}");
        }
    }
}
