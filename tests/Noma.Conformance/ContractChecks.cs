namespace Noma.Conformance;

/// <summary>Runs the contract's defaults, which code from earlier generators relies on, against the kernels that the other checks prove.</summary>
internal static class ContractChecks
{
    public static void DefaultsEqualTheGeneratedKernels(Split split)
    {
        const int Count = 77;
        Random random = Signals.Seeded(split);
        Iq[] samples = Signals.Samples(Signals.Many(2 * Count, () => split.M1 * split.M2 * random.Between(-1.3, 1.3)));
        (samples[3], samples[4]) = (new(float.NaN, 0), new(float.PositiveInfinity, -1e30f));
        float[] variances = Signals.Many(Count, () => (float)Math.Pow(10, random.Between(-1, 3)));
        float[] distances = Signals.Many(Count, () => (float)random.Between(0.5, 2));
        User[] coarse = Signals.Many(Count, () => Checks.Users[random.Next(2)]);
        Compare(new SubcarrierReceiver<AnyPair>(split, distances, coarse), new SubcarrierReceiver<Bare>(split, distances, coarse), samples, variances);
        JointChecks.DecisionsAndLlrsEqualBruteForce<Bare>(split);
        MimoChecks.DecisionsAndLlrsEqualBruteForce<Bare>(split);
        foreach (User user in Checks.Users)
        {
            (Receiver<AnyPair> generated, Receiver<Bare> bare) = (new(split, 1, user), new(split, 1, user));
            Compare(generated, bare, samples, variances);
            Array.ForEach([.. Checks.Users], each => Expect.Same<float>(
                Signals.DemapExact(generated, samples, variances).Of(each), Signals.DemapExact(bare, samples, variances).Of(each), "log-MAP"));
        }
    }

    /// <summary>The ranges are those of docs/soft-decisions.md.</summary>
    public static void FixedPointServesItsRange(Split split)
    {
        Random random = Signals.Seeded(split);
        (sbyte[] one, sbyte[] two) = Signals.Outputs<sbyte>(split, 16, 0);
        foreach (User coarse in Checks.Users)
        {
            foreach ((float? scale, int lowest, int highest) in new (float?, int, int)[] { (null, -12, 14), (8, -26, 12) })
            {
                for (double db = lowest; db <= highest; db += 0.125)
                {
                    var receiver = new Receiver<Bare.FixedPointOnly>(split, Math.Pow(2, random.Between(2, 12)), coarse);
                    double variance = receiver.Distance * receiver.Distance * Math.Pow(10, -db / 10);
                    receiver.Demap(new Iq16[16], (float)variance, one, two, scale, scale);
                    receiver.Demap(new Iq[16], (float)variance, one, two, scale, scale);
                }
            }
        }
    }

    private static void Compare<TGenerated, TBare>(TGenerated generated, TBare bare, Iq[] samples, float[] variances)
        where TGenerated : IReceiver, allows ref struct
        where TBare : IReceiver, allows ref struct
    {
        (float[], float[]) expected = Signals.Demap(generated, samples, variances);
        (sbyte[], sbyte[]) bytes = Signals.Demap(bare, samples, variances, 2, 3);
        foreach (User user in Checks.Users)
        {
            Expect.Same<byte>(Signals.Detect(generated, samples).Of(user), Signals.Detect(bare, samples).Of(user), "bits");
            foreach ((float llr, sbyte actual) in expected.Of(user).Zip(bytes.Of(user)))
            {
                SoftChecks.WithinOne(actual, llr, llr, user == User.One ? 2 : 3);
            }
        }
    }
}
