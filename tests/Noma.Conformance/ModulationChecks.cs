namespace Noma.Conformance;

internal static class ModulationChecks
{
    public static void SymbolsFollowTheLabelsAndThePrecoder(Split split)
    {
        const int Count = 139;
        Random random = Signals.Seeded(split);
        foreach (User user in Checks.Users)
        {
            int bits = split.Bits(user);
            int[] labels = Signals.Many(2 * Count, () => random.Next(1 << bits));
            byte[] packed = Model.Pack(labels, bits);
            var transmitter = new Transmitter<AnyPair>(split, user, random.Channel(20));

            // This scale drives the outer levels into saturation.
            float scale = (float)(60000 / transmitter.Precoder.Magnitude / split.Size(user));
            Iq[] samples = Signals.Many(Count, () => new Iq(float.NaN, 1));
            Iq16[] counts = Signals.Many(Count, () => new Iq16(1, 1));
            transmitter.Modulate(packed, samples);
            transmitter.Modulate(packed, counts, scale);
            for (int index = 0; index < Count; index++)
            {
                var levels = new Levels(Model.Level(labels[2 * index], bits), Model.Level(labels[(2 * index) + 1], bits));
                int label = Enumerable.Range(2 * bits * index, 2 * bits).Aggregate(1, (word, place) => (2 * word) + Model.BitAt(packed, place));
                Expect.Near(transmitter.Precoder * new Complex(levels.I, levels.Q), samples[index].ToComplex(), 3e-7, $"symbol {index}");
                Expect.Same([levels], [transmitter.Map(label)], "levels of one label");
                Expect.Same([samples[index]], [transmitter.Modulate(levels)], "one symbol");
                Expect.Same([new(Count16(samples[index].I), Count16(samples[index].Q))], [counts[index]], $"counts {index}");
            }

            short Count16(float value) => (short)Math.Clamp(Math.Round(value * scale, MidpointRounding.ToEven), short.MinValue, short.MaxValue);
        }
    }

    public static void MeanPowerEqualsTheDesign(Split split)
    {
        Random random = Signals.Seeded(split);
        for (int trial = 0; trial < 8; trial++)
        {
            (Complex h1, Complex h2, double power1, double power2) = (random.Channel(30), random.Channel(30), random.Between(0.1, 5), random.Between(0.1, 5));
            Link<AnyPair> link = Link.Design<AnyPair>(split, h1, h2, power1, power2);
            (double weight1, double weight2, _, _) = Model.Theorem1(split, h1.Magnitude, h2.Magnitude, power1, power2);
            double share = Math.Max(MeanPower(link.Transmitter1, weight1) / power1, MeanPower(link.Transmitter2, weight2) / power2);
            Expect.Near(1, share, 1e-6, "the larger share of the power limit");
        }
    }

    private static double MeanPower(Transmitter<AnyPair> transmitter, double weight)
    {
        int size = transmitter.Split.Size(transmitter.User);
        Iq[] samples = new Iq[size];
        transmitter.Modulate(Model.Pack([.. Enumerable.Range(0, 2 * size).Select(axis => axis / 2)], transmitter.Split.Bits(transmitter.User)), samples);
        double power = samples.Average(sample => Math.Pow(sample.ToComplex().Magnitude, 2));
        Expect.Near(weight * weight * 2 * ((size * size) - 1) / 3, power, 1e-6, "mean power");
        return power;
    }
}
