using Noma.Cli.Host;
using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>Finds a link and its noise from the pilots at the start of a recording.</summary>
internal static class PilotEstimator
{
    /// <summary>Takes the pilots of each channel in turn.</summary>
    public static (ReceivedLink Link, double NoiseVariance) Estimate(Split split, Iq[] pilots, int channels)
    {
        int count = pilots.Length / channels;
        (Iq[], Iq[]) sent = PilotBlock.For(split, count);
        GainEstimate[] estimates = [.. pilots.Chunk(count).Select(channel => PilotBlock.Estimate(split, channel, sent) ?? throw NoGains())];
        if (estimates is [var only])
        {
            return new ReceivedLink(split, only.Gain1, only.Gain2) is { Rms: > 1e-27 and < 1e36 } link ? (link, only.NoiseVariance) : throw NoGains();
        }

        (AntennaGains gains, double noise) = AntennaGains.From(estimates, count);
        return gains.One.Concat(gains.Two).Max(gain => double.Hypot(gain.I, gain.Q)) is > 1e-8 and < 1e12
            ? (new(split, gains.One[0], gains.Two[0]) { Antennas = gains }, noise)
            : throw new RefusalException("--pilots: for several channels, the largest gain must be from 1e-8 to 1e12 in the file's units.");
    }

    private static RefusalException NoGains() => new("--pilots: the first samples give no gains. They are zero or not finite.");
}
