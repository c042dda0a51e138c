using Noma.Cli.IO;
using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>
/// Holds a link, and a count of pilots, to the first samples of one channel. Pilots show what data cannot:
/// a half turn, or users who have changed places.
/// </summary>
internal sealed class PilotCheck(ReceivedLink link, Iq[] samples)
{
    /// <summary>The counts that are tried on each side of where the sequence seems to end.</summary>
    private const int Nearby = 8;

    /// <summary>The pilots with which a shift is tried.</summary>
    private const int Probe = 64;

    /// <summary>The log-likelihood that a shift must gain. Among the 32,000 that are tried, chance reaches about 15.</summary>
    private const double Convincing = 25;

    /// <summary>Gives a warning from the channel with the most signal, or null. It takes more to doubt a count that the recording itself states.</summary>
    public static string? Fault(ReceivedLink link, Iq[] pilots, Iq[] data, bool isStated)
    {
        int channel = link.Channels == 1 ? 0 : Enumerable.Range(0, link.Channels).MaxBy(each => link.On(each).Rms);
        (int count, int more) = (pilots.Length / link.Channels, data.Length / link.Channels);
        return new PilotCheck(link.On(channel), [.. pilots.AsSpan(channel * count, count), .. data.AsSpan(channel * more, more)]).Fault(count, isStated);
    }

    private string? Fault(int count, bool isStated)
    {
        int end = End(count);
        if (count == 0 && end < Nearby)
        {
            return null;
        }

        (int Count, double Noise, double Power)[] fits =
        [
            .. from each in Enumerable.Range(end - Nearby, (2 * Nearby) + 1).Append(count).Distinct()
               where each >= (count == 0 ? Nearby : PilotBlock.Fewest) && each <= Math.Min(samples.Length, PilotBlock.Most)
               let found = Estimate(each) ?? default
               let noise = Math.Max(found.NoiseVariance, 0.01 * link.Unit)
               select (each, noise, noise + Math.Pow(new ReceivedLink(link.Split, found.Gain1, found.Gain2).Rms, 2)),
        ];

        // A score is the log-likelihood that the samples gain as pilots. As data, one is any sample of that power, or else any point in the least noise.
        double anyPoint = Math.Pow(link.Split.M1 * link.Split.M2, 2) * fits.Select(fit => fit.Noise).DefaultIfEmpty().Min();
        (int Count, double Score)[] scores =
            [.. fits.Select(fit => (fit.Count, (fit.Count - 2) * Math.Log(Math.Min(fit.Power, anyPoint) / fit.Noise))).Append((0, 0))];
        (int best, double score) = scores.MaxBy(each => each.Score);
        return best > 0 && score - Math.Max(0, Array.Find(scores, each => each.Count == count).Score) > (count == 0 || isStated ? 15 : 5)
            ? Invariant($"the recording seems to start with {best} pilots, and not {count}, so the bits of user 1 and user 2 are out of place. Give --pilots {best}.")
            : count >= PilotBlock.Fewest ? Misplacement(count) ?? Contradiction(count) : null;
    }

    private GainEstimate? Estimate(int count) => PilotBlock.Estimate(link.Split, samples.AsSpan(0, count), PilotBlock.For(link.Split, count));

    /// <summary>Finds roughly where the pilots end. Without user 1's sequence, a pilot is much like the one two before it, whatever their count.</summary>
    private int End(int count)
    {
        Iq[] sequence = PilotBlock.For(new(2, 2), Math.Max(samples.Length, PilotBlock.Fewest)).One;
        double rms = Math.Sqrt(Parts.Power(Array.ConvertAll(samples[..Math.Min(Math.Max(count, 32), samples.Length)], sample => Parts.AreFinite([sample]) ? sample * (float)(1 / link.Rms) : default))) * link.Rms;
        (int end, double sum, double best) = (0, 0, 0);
        for (int index = 2; index < samples.Length && sum > best - 50; index++)
        {
            double change = (((Complex)samples[index] / sequence[index]) - ((Complex)samples[index - 2] / sequence[index - 2])).Magnitude / rms;
            sum += 0.35 - double.MinNumber(change * change, 1);
            (end, best) = sum > best ? (index + 1, sum) : (end, best);
        }

        return end;
    }

    /// <summary>Warns if the pilots are not where they should be, and says where they are if a shift or a mirror makes them fit.</summary>
    private string? Misplacement(int count)
    {
        ((Iq[] one, Iq[] two), int length) = (PilotBlock.For(link.Split, count), Math.Min(count, Probe));
        double own = Score(samples, 0);
        if (length < 16 || !(own < length - 2))
        {
            return null;
        }

        Iq[] mirrored = Array.ConvertAll(samples, sample => sample.Conjugate());
        (int shift, bool isMirrored, double score) = Enumerable.Range(length - count - (length / 2), samples.Length + count - (2 * length) + (length / 2) + 1)
            .SelectMany(each => new[] { (each, false, Score(samples, each)), (each, true, Score(mirrored, each)) }).MaxBy(each => each.Item3);
        string[] findings =
        [
            .. isMirrored ? ["are mirrored, as by swapped I and Q"] : Array.Empty<string>(),
            .. shift == 0 ? Array.Empty<string>() : [shift > 0 ? Invariant($"start at sample {shift}, and not at 0") : Invariant($"began {-shift} samples before the recording")],
        ];
        const string Lost = "so the bits of user 1 and user 2 cannot be trusted.";
        return score > own + Convincing ? $"the pilots {string.Join(" and ", findings)}, {Lost}{(shift > 0 ? " --skip-bytes steps over raw samples." : "")}"
            : own * link.Channels < length / 8.0 ? Invariant($"the first {count} samples are not the pilots, or are drowned, {Lost} No cause was measured.")
            : null;

        // The log-likelihood that samples gain as pilots which start at a place.
        double Score(Iq[] received, int start)
        {
            int skipped = Math.Max(-start, 0), used = Math.Min(length, count - skipped);
            ReadOnlySpan<Iq> part = received.AsSpan(start + skipped, used);
            return PilotBlock.Estimate(link.Split, part, (one[skipped..(skipped + used)], two[skipped..(skipped + used)])) is { } found
                ? (used - 2) * Math.Log(1 + (Math.Pow(new ReceivedLink(link.Split, found.Gain1, found.Gain2).Rms, 2) / found.NoiseVariance))
                : 0;
        }
    }

    /// <summary>Warns if the pilots' gains move a point out of its cell, and noise cannot have made them so.</summary>
    private string? Contradiction(int count)
    {
        if (Estimate(count) is not { } found)
        {
            return Invariant($"the {count} pilots are not finite, so they cannot confirm the link.");
        }

        (double off1, double off2) = ((found.Gain1 - link.Gain1).Magnitude, (found.Gain2 - link.Gain2).Magnitude);
        double extra = Math.Pow(double.Hypot(off1 * Qam.Rms(link.Split.M1), off2 * Qam.Rms(link.Split.M2)), 2);
        bool isSure = (count - 2) * Math.Log(1 + (extra * count / ((count - 2) * (double)found.NoiseVariance))) > 12 || extra > link.Rms * link.Rms / 2;
        return isSure && Math.Sqrt(2) * (((link.Split.M1 - 1) * off1) + ((link.Split.M2 - 1) * off2)) > Math.Sqrt(link.Unit)
            ? Invariant($"the {count} pilots contradict the link, so the bits of user 1 and user 2 cannot be trusted. They show the gains {Qam.Text(found.Gain1)} and {Qam.Text(found.Gain2)}, ")
                + $"and not {Qam.Text(link.Gain1)} and {Qam.Text(link.Gain2)}."
            : null;
    }
}
