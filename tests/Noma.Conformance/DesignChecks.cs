namespace Noma.Conformance;

internal static class DesignChecks
{
    public static void DesignEqualsTheTheorem(Split split)
    {
        Random random = Signals.Seeded(split);
        for (int trial = 0; trial < 200; trial++)
        {
            double spread = trial % 2 == 0 ? 100 : 20;
            (Complex h1, Complex h2, double power1, double power2) = (random.Channel(spread), random.Channel(spread), random.Between(0.1, 5), random.Between(0.1, 5));
            (h1, h2) = trial == 0 ? (1e10, 1e-10) : trial == 1 ? (1e-10, 1e10) : (h1, h2);
            Link<AnyPair> link = Link.Design<AnyPair>(split, h1, h2, power1, power2);
            (double weight1, double weight2, double distance, int which) = Model.Theorem1(split, h1.Magnitude, h2.Magnitude, power1, power2);
            Expect.Near(distance, link.Distance, 1e-13, "the distance");
            Expect.Near(weight1, link.Weight1, 1e-13, "weight 1");
            Expect.Near(weight2, link.Weight2, 1e-13, "weight 2");
            Expect.Near(Complex.FromPolarCoordinates(weight1, -h1.Phase), link.Precoder1, 1e-13, "precoder 1");
            Expect.Near(Complex.FromPolarCoordinates(weight2, -h2.Phase), link.Precoder2, 1e-13, "precoder 2");
            Expect.That(link.Case == which && link.Coarse == (which <= 2 ? User.One : User.Two), () => $"case {link.Case}, not {which}");
        }
    }

    public static void SteppedDesignEqualsBruteForce(Split split)
    {
        Random random = Signals.Seeded(split);
        foreach ((double stepDb, double limitDb) in new[] { (1, double.PositiveInfinity), (3, double.PositiveInfinity), (0.5, 4), (2, 0), (0.1, 0.3) })
        {
            (Complex h1, Complex h2) = (random.Channel(15), random.Channel(15));
            SteppedLink<AnyPair> link = Link.DesignStepped<AnyPair>(split, h1, h2, stepDb, 2, 0.5, limitDb);

            // Small pairs try both users' steps together; large ones rely on one user being at full power.
            int most = (int)Math.Round(Math.Min(limitDb, 130) / stepDb);
            double best = (
                from steps1 in Enumerable.Range(0, most + 1)
                from steps2 in Enumerable.Range(0, most + 1)
                where steps1 == 0 || steps2 == 0 || split.M1 * split.M2 <= 16
                select Model.MinimumDistance(split, h1.Magnitude * Weight(split.M1, 2, steps1), h2.Magnitude * Weight(split.M2, 0.5, steps2))).Max();
            Expect.Near(best, link.Distance, 1e-8, "the distance");
            Expect.Near(Weight(split.M1, 2, link.Steps1), link.Weight1, 1e-12, "weight 1");
            Expect.Near(Weight(split.M2, 0.5, link.Steps2), link.Weight2, 1e-12, "weight 2");
            Expect.Near(h1 * link.Transmitter1.Precoder, link.Receiver.Gain1, 1e-12, "gain 1");
            Expect.Near(h2 * link.Transmitter2.Precoder, link.Receiver.Gain2, 1e-12, "gain 2");
            Expect.Near(best, Model.MinimumDistance(split, link.Gain1, link.Gain2), 1e-8, "the distance of the gains");
            Expect.That(Math.Min(link.Steps1, link.Steps2) == 0 && Math.Max(link.Steps1, link.Steps2) <= most, () => $"steps {link.Steps1} and {link.Steps2}");

            double Weight(int levels, double power, int steps) => levels == 1 ? 0 : Math.Sqrt(3 * power * Math.Pow(10, -steps * stepDb / 10) / (2 * ((levels * levels) - 1)));
        }
    }
}
