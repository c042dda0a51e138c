namespace Noma.Cli.Recordings;

/// <summary>Tells whether samples look like the link that they are decided with.</summary>
internal static class GridFit
{
    /// <summary>Gives a warning, or null if they fit.</summary>
    public static string? Doubt(ReceivedLink link, Iq[] samples, double evm)
    {
        if (link.Antennas is not null)
        {
            return null;
        }

        // Lengths are compared with d of the regular QAM that has this power. Samples spread evenly over it miss by 0.82·d.
        Split split = link.Split;
        double distance = link.Rms / Qam.Rms(split.M1 * split.M2);
        double error = evm * link.Rms;
        if (!(error < 0.75 * distance))
        {
            return samples.Length == 0 ? null : "the samples do not fit the grid: they lie no nearer to its points than random ones would. Check the sizes, the "
                + "distance or gains and the SNR, and that timing and carrier are recovered, with one sample per symbol.";
        }

        // Noise does not depend on what was sent, but a wrong gain does. So fit the gains to the decisions.
        if (PilotBlock.Estimate(split, samples, link.Levels(samples)) is not { } fit)
        {
            return null;
        }

        double drift = ((split.M1 - 1) * (fit.Gain1 - link.Gain1).Magnitude) + ((split.M2 - 1) * (fit.Gain2 - link.Gain2).Magnitude);
        return drift < (0.15 * distance) + (8 * error / Math.Sqrt(samples.Length)) ? null
            : $"the samples do not fit the grid: the gains seem nearer to {Text(fit.Gain1)} and {Text(fit.Gain2)}. The joint receiver takes any gains, from --gain1 and --gain2 or from --pilots.";
    }

    private static string Text(Complex gain) => Invariant($"{gain.Real:G3}{(gain.Imaginary < 0 ? '-' : '+')}{Math.Abs(gain.Imaginary):G3}j");
}
