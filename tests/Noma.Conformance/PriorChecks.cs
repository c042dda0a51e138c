namespace Noma.Conformance;

internal static class PriorChecks
{
    private const int Count = 21;

    public static void ExtrinsicLlrsEqualBruteForce(Split split)
    {
        Random random = Signals.Seeded(split);
        int points = split.M1 * split.M2;
        foreach (int antennas in points > 1024 ? [2] : new[] { 1, 3 })
        {
            (Iq[] samples, Iq[] gains1, Iq[] gains2, float[] variances) = MimoChecks.Draw(split, antennas, random);
            var receiver = new MimoReceiver<AnyPair>(split, gains1, gains2, antennas);
            (float[] One, float[] Two) llrs = Signals.Outputs(split, Count, float.NaN);
            (sbyte[] One, sbyte[] Two) bytes = Signals.Outputs(split, Count, sbyte.MinValue);
            (float[] One, float[] Two) priors = (Signals.Many(llrs.One.Length, Prior), Signals.Many(llrs.Two.Length, Prior));
            (sbyte[] One, sbyte[] Two) small = (Signals.Many(llrs.One.Length, () => (sbyte)random.Next()), Signals.Many(llrs.Two.Length, () => (sbyte)random.Next()));
            (float[] One, float[] Two) unscaled = (Array.ConvertAll(small.One, prior => prior / 4f), Array.ConvertAll(small.Two, prior => prior / 0.5f));
            receiver.DemapExtrinsic(samples, variances, priors.One, priors.Two, llrs.One, llrs.Two);
            receiver.DemapExtrinsic(samples, variances, small.One, small.Two, bytes.One, bytes.Two, 4, 0.5f);

            // The largest pairs have 16 million points, so brute force sees fewer of their positions.
            int stride = points > 1024 ? Count : points > 256 ? 8 : 1;
            for (int index = random.Next(stride); index < Count; index += stride)
            {
                var model = new AntennaModel(split, Enumerable.Range(0, antennas).Select(each => (each * Count) + index).Select(at => (samples[at], gains1[at], gains2[at])));
                foreach ((User user, int place, double llr, double slack) in Expected(split, model, variances[index], priors, index))
                {
                    SoftChecks.Within(llrs.Of(user)[place], llr - slack, llr + slack, $"the extrinsic LLR, position {index} on {antennas} antennas,");
                }

                foreach ((User user, int place, double llr, double slack) in Expected(split, model, variances[index], unscaled, index))
                {
                    SoftChecks.WithinOne(bytes.Of(user)[place], llr - slack, llr + slack, user == User.One ? 4 : 0.5f);
                }
            }

            // A skipped user changes nothing for the other, and no priors are priors of 0.
            (float[] One, float[] Two) alone = Signals.Outputs(split, Count, float.NaN);
            receiver.DemapExtrinsic(samples, variances, priors.One, priors.Two, alone.One, []);
            Expect.SameBits(llrs.One, alone.One, "user 1 alone");
            receiver.DemapExtrinsic(samples, variances, new float[llrs.One.Length], priors.Two, llrs.One, llrs.Two);
            receiver.DemapExtrinsic(samples, variances, [], priors.Two, [], alone.Two);
            Expect.SameBits(llrs.Two, alone.Two, "user 2 alone");
        }

        float Prior() => (random.Next(2) == 0 ? 1 : -1) * random.Next(12) switch
        {
            0 => float.PositiveInfinity,
            1 => float.MaxValue,
            2 => 1e9f,
            3 => float.NaN,
            _ => (float)random.Between(0, 12),
        };
    }

    private static IEnumerable<(User User, int Place, double Llr, double Slack)> Expected(Split split, AntennaModel model, double variance, (float[], float[]) priors, int index)
    {
        (double[], double[]) squares = model.Squares(Costs(User.One, -1), Costs(User.Two, -1));
        foreach (User user in Checks.Users)
        {
            int width = 2 * split.Bits(user);
            for (int bit = 0; bit < width; bit++)
            {
                (double[] costs, double[] least) = (Costs(user, bit), [double.PositiveInfinity, double.PositiveInfinity]);
                for (int label = 0; label < costs.Length; label++)
                {
                    ref double best = ref least[(label >> (width - 1 - bit)) & 1];
                    best = Math.Min(best, squares.Of(user)[label] + costs[label]);
                }

                double error = MimoChecks.Rounding * (model.Length + model.Size1 + model.Size2) * (Math.Sqrt(Math.Max(least.Max(), 0)) + Math.Min(model.Size1, model.Size2));
                yield return (user, (index * width) + bit, (least[1] - least[0]) / variance, error / variance);
            }
        }

        // A constant for each bit changes no LLR. Taking it so that the likelier value is free keeps known bits from drowning the rest.
        double[] Costs(User user, int leftOut)
        {
            int width = 2 * split.Bits(user);
            double[] costs = [0];
            for (int bit = 0; bit < width; bit++)
            {
                double prior = priors.Of(user)[(index * width) + bit] is var given && bit != leftOut && !float.IsNaN(given) ? given * variance : 0;
                costs = [.. costs.SelectMany(cost => new[] { cost + Math.Max(-prior, 0), cost + Math.Max(prior, 0) })];
            }

            return costs;
        }
    }
}
