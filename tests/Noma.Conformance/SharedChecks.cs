namespace Noma.Conformance;

/// <summary>Shared power against Theorem 1, the power limits, and the best choice of coarse users.</summary>
public static class SharedChecks
{
    private const double Power1 = 0.3;
    private const double Power2 = 2;

    /// <summary>Compares with the bound that holds even if a position could be divided between the two choices.</summary>
    public static void LongSpansAreNearlyTheBest(Split split)
    {
        Random random = Signals.Seeded(split);
        foreach (double spreadDb in (double[])[0, 0.002, 12, 100])
        {
            double balance = Math.Sqrt(Power1 / Power2) * random.Between(0.4, 2.5);
            Iq[] h1 = Signals.Many(603, () => random.Channel(spreadDb).ToIq());
            Iq[] h2 = Signals.Many(603, () => (balance * random.Channel(spreadDb)).ToIq());
            (h1[0], h2[0], h1[77], h2[602]) = (default, default, new(float.NaN, 1), new(1, float.PositiveInfinity));
            (double gainDb, Position[] positions) = Measure(split, h1, h2);
            (double one, double two) = (positions.Sum(each => each.Fine1), positions.Sum(each => each.Coarse2));
            foreach (Position each in positions.Where(_ => split.M1 > 1 && split.M2 > 1).OrderBy(each => each.Fine1 / each.Fine2))
            {
                double part = Math.Clamp((two - one) / (each.Coarse1 - each.Fine1 + each.Coarse2 - each.Fine2), 0, 1);
                (one, two) = (one + (part * (each.Coarse1 - each.Fine1)), two - (part * (each.Coarse2 - each.Fine2)));
            }

            double boundDb = 10 * Math.Log10(positions.Length / Math.Max(one, two));
            Expect.That(gainDb > boundDb - 0.02 && gainDb < boundDb + 1e-4, () => $"{gainDb} dB against {boundDb}, at a spread of {spreadDb} dB");
        }
    }

    /// <summary>Finds how many dB a span loses against the best of all choices.</summary>
    public static double LossDb(Split split, Iq[] h1, Iq[] h2)
    {
        (double gainDb, Position[] positions) = Measure(split, h1, h2);
        double least = Enumerable.Range(0, 1 << positions.Length).Min(choice => Math.Max(
            positions.Select((each, index) => ((choice >> index) & 1) == 1 ? each.Coarse1 : each.Fine1).Sum(),
            positions.Select((each, index) => ((choice >> index) & 1) == 1 ? each.Fine2 : each.Coarse2).Sum()));
        return (10 * Math.Log10(positions.Length / least)) - gainDb;
    }

    /// <summary>Designs a span, checks all that must hold of any shared design, and gives its gain and its usable positions.</summary>
    private static (double GainDb, Position[] Positions) Measure(Split split, Iq[] h1, Iq[] h2)
    {
        int count = h1.Length;
        (Iq[] precoders1, Iq[] precoders2, float[] distances, float[] plain, User[] coarse) = (new Iq[count], new Iq[count], new float[count], new float[count], new User[count]);
        Link.Design<AnyPair>(split, h1, h2, precoders1, precoders2, plain, coarse, Power1, Power2);
        Link.DesignShared<AnyPair>(split, h1, h2, precoders1, precoders2, distances, coarse, Power1, Power2);
        (double energy1, double energy2) = (2.0 / 3 * ((split.M1 * split.M1) - 1), 2.0 / 3 * ((split.M2 * split.M2) - 1));
        (double spent1, double spent2, double gain) = (0, 0, 0);
        List<Position> positions = [];
        for (int index = 0; index < count; index++)
        {
            (Complex one, Complex two) = (split.M1 == 1 ? 1 : h1[index].ToComplex(), split.M2 == 1 ? 1 : h2[index].ToComplex());
            if (!double.IsNormal(one.Magnitude * two.Magnitude))
            {
                Expect.That(precoders1[index] == default && precoders2[index] == default && distances[index] == 0, () => $"faded position {index}");
                continue;
            }

            (double theorem, double distance) = (Model.Theorem1(split, one.Magnitude, two.Magnitude, Power1, Power2).Distance, distances[index]);
            gain = gain == 0 ? distance / theorem : gain;
            Expect.That(distance >= plain[index], () => $"position {index} got worse");
            Expect.Near(gain * theorem, distance, 2e-6, "one gain for all distances");
            Expect.Near(split.M1 == 1 ? 0 : distance * (coarse[index] == User.One ? split.M2 : 1), one * precoders1[index].ToComplex(), 2e-6, "user 1's step");
            Expect.Near(split.M2 == 1 ? 0 : distance * (coarse[index] == User.Two ? split.M1 : 1), two * precoders2[index].ToComplex(), 2e-6, "user 2's step");
            (spent1, spent2) = (spent1 + (energy1 * Math.Pow(precoders1[index].ToComplex().Magnitude, 2)), spent2 + (energy2 * Math.Pow(precoders2[index].ToComplex().Magnitude, 2)));
            (double fine1, double fine2) = (energy1 * Math.Pow(theorem / one.Magnitude, 2) / Power1, energy2 * Math.Pow(theorem / two.Magnitude, 2) / Power2);
            positions.Add(new(fine1, fine1 * split.M2 * split.M2, fine2, fine2 * split.M1 * split.M1));
        }

        // Without a gain it is Theorem 1's design, which is at the limit up to rounding.
        double most = positions.Count * (gain > 1 + 1e-6 ? 1 : 1 + 1e-6);
        Expect.That(spent1 <= Power1 * most && spent2 <= Power2 * most, () => $"the users spend {spent1 / positions.Count} and {spent2 / positions.Count}");
        return (20 * Math.Log10(gain), [.. positions]);
    }

    /// <summary>What each user spends at Theorem 1's distance in each role, as a share of its limit.</summary>
    private readonly record struct Position(double Fine1, double Coarse1, double Fine2, double Coarse2);
}
