using Noma.Cli.Recordings;

namespace Noma.Cli.Health;

/// <summary>Gains and a DC offset that may explain a stretch of one channel better than the link does.</summary>
internal readonly record struct Fit(Complex Gain1, Complex Gain2, Complex Dc)
{
    /// <summary>A miss below this many d² shows that a fit is right. Random samples miss by two thirds of d².</summary>
    public const double CleanMiss = 0.3;

    private const int Rounds = 3;

    public static Fit Of(ReceivedLink link) => new(link.Gain1, link.Gain2, 0);

    /// <summary>Gives how far the worst point lies from the link's.</summary>
    public double Shift(ReceivedLink link) =>
        (Math.Sqrt(2) * (((link.Split.M1 - 1) * (Gain1 - link.Gain1).Magnitude) + ((link.Split.M2 - 1) * (Gain2 - link.Gain2).Magnitude))) + Dc.Magnitude;

    /// <summary>Decides the samples as they would be decided with this fit.</summary>
    public (byte[] One, byte[] Two) Bits(Split split, Iq[] samples) => new ReceivedLink(split, Gain1, Gain2).Bits(Centred(samples));

    /// <summary>Decides and fits in turn. It gives null unless that ends clean, with points that can be told apart.</summary>
    public (Fit Fit, double Miss)? Refine(Split split, Iq[] samples)
    {
        Fit fit = this;
        for (int round = 0; fit.Usable(split) is { } link; round++)
        {
            Iq[] centred = fit.Centred(samples);
            if (round == Rounds)
            {
                return link.Miss(centred) is var miss && miss < CleanMiss * link.Spacing * link.Spacing && link.Distance > 0.05 * link.Spacing ? (fit, miss) : null;
            }

            (Iq[], Iq[]) levels = link.Levels(centred);
            if (PilotBlock.Estimate(split, centred, levels) is not { } gains)
            {
                break;
            }

            fit = new(gains.Gain1, gains.Gain2, Stretch.Mean(samples) - Stretch.Mean(new ReceivedLink(split, gains.Gain1, gains.Gain2).Samples(levels)));
        }

        return null;
    }

    private ReceivedLink? Usable(Split split) => new ReceivedLink(split, Gain1, Gain2) is { Rms: > 1e-27 and < 1e33 } link ? link : null;

    private Iq[] Centred(Iq[] samples)
    {
        var dc = (Iq)Dc;
        return Array.ConvertAll(samples, sample => sample - dc);
    }
}
