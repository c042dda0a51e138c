namespace Noma.Conformance;

/// <summary>A lone sample takes the scalar code on every path. So where each path equals it, all paths equal each other.</summary>
internal static class WidthChecks
{
    /// <summary>
    /// On AVX-512, the wide kernel takes the first scales for a lone sample too, which shows only that the position plays no part.
    /// The others are too far apart for it, so there the general kernel meets the scalar code.
    /// </summary>
    private static readonly (float One, float Two)[] Scales = [(0.7f, 3), (0.003f, 30), (30, 0.003f)];

    public static void MaxLogIsTheSameToTheBit(Split split)
    {
        // With d = 1/8, multiples of 1/8 are the points and the boundaries, where an LLR is a zero of either sign.
        const int Count = 83;
        Random random = Signals.Seeded(split);
        int levels = split.M1 * split.M2;
        Iq[] samples = Signals.Samples(Signals.Many(2 * Count, () => random.Next(4) == 0 ? levels * random.Between(-0.2, 0.2) : random.Next(-levels, levels + 1) / 8.0));
        (samples[0], samples[1], samples[2]) = (new(0.5f, -0.5f), new(0, -0f), new(float.NaN, float.NegativeInfinity));
        float[] variances = Signals.Many(Count, () => random.Next(9) == 0 ? 0 : (float)Math.Pow(10, random.Between(-4, 2)));
        User[] coarse = Signals.Many(Count, () => Checks.Users[random.Next(2)]);
        float[] distances = Signals.Many(Count, () => 0.125f);
        Compare(part => new SubcarrierReceiver<AnyPair>(split, distances.AsSpan(part), coarse.AsSpan(part)), samples, variances);
        foreach (User user in Checks.Users)
        {
            Compare(_ => new Receiver<AnyPair>(split, 0.125, user), samples, variances);
        }

        Compare(_ => new JointReceiver<AnyPair>(split, split.M2 / 8.0, 0.125), samples, variances);
        Compare(_ => new JointReceiver<AnyPair>(split, split.M2 / 8.0, new(0.125, 0.125)), samples[..19], variances[..19]);
        Iq[] gains = Signals.Many(Count, () => new Iq(random.Next(4) / 8f, random.Next(-3, 4) / 8f));
        Compare(part => new MimoReceiver<AnyPair>(split, gains.AsSpan(part), gains.AsSpan(0, 1)), samples[..19], variances[..19]);
    }

    private static void Compare<TReceiver>(Func<Range, TReceiver> receiver, Iq[] samples, float[] variances)
        where TReceiver : IReceiver, allows ref struct
    {
        (float[], float[]) floats = Signals.Demap(receiver(..samples.Length), samples, variances);
        (sbyte[], sbyte[])[] bytes = Array.ConvertAll(Scales, scale => Signals.Demap(receiver(..samples.Length), samples, variances, scale.One, scale.Two));
        for (int index = 0; index < samples.Length; index++)
        {
            Range one = index..(index + 1);
            (float[], float[]) floatsAlone = Signals.Demap(receiver(one), samples[one], variances[one]);
            (sbyte[], sbyte[])[] bytesAlone = Array.ConvertAll(Scales, scale => Signals.Demap(receiver(one), samples[one], variances[one], scale.One, scale.Two));
            foreach (User user in Checks.Users)
            {
                int width = floatsAlone.Of(user).Length;
                Expect.SameBits(floatsAlone.Of(user), floats.Of(user).AsSpan(index * width, width), $"floats of {samples[index]}");
                foreach (((sbyte[], sbyte[]) alone, (sbyte[], sbyte[]) all) in bytesAlone.Zip(bytes))
                {
                    Expect.Same<sbyte>(alone.Of(user), all.Of(user).AsSpan(index * width, width), $"bytes of {samples[index]}");
                }
            }
        }
    }
}
