namespace Noma.Cli.Throughput;

internal enum Fading
{
    Flat,
    Rayleigh,
}

/// <summary>Both users' mean SNRs at full power. The noise has a variance of 1, and Rayleigh fades are independent between subcarriers.</summary>
internal readonly record struct Condition(Fading Fading, double Snr1Db, double Snr2Db)
{
    /// <summary>Draws one channel for each subcarrier.</summary>
    public void Draw(RandomSource random, Span<Iq> h1, Span<Iq> h2)
    {
        Draw(random, h1, Snr1Db);
        Draw(random, h2, Snr2Db);
    }

    /// <summary>Plans on channels that were drawn here.</summary>
    public CodedLink Plan(Iq[] h1, Iq[] h2, Iq[] precoders1, Iq[] precoders2, CodedGoal goal) => Fading == Fading.Flat
        ? Link.DesignCoded<AnyPair>(h1[0], h2[0], 1, precoders1, precoders2, goal)
        : Link.DesignCoded<AnyPair>(h1, h2, 1, precoders1, precoders2, goal);

    private void Draw(RandomSource random, Span<Iq> channels, double snrDb)
    {
        if (Fading == Fading.Flat)
        {
            channels.Fill(new((float)Math.Pow(10, snrDb / 20), 0));
        }
        else
        {
            random.FillGaussian(channels, Math.Pow(10, snrDb / 10));
        }
    }
}
