using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Noma.Cli.Health;

/// <summary>A few hundred samples of one channel, and what they show about why they miss the link.</summary>
internal sealed class Stretch(ReceivedLink link, Iq[] samples)
{
    public const string Unknown = "noise, or else wrong sizes, distance or gains, a carrier offset, or timing that is not recovered to one sample per symbol";

    private readonly Complex _mean = Mean(samples);
    private readonly double _power = samples.Average(sample => ((double)sample.I * sample.I) + ((double)sample.Q * sample.Q));

    /// <summary>Gets the samples' RMS over the link's, without their mean.</summary>
    private double Level => Math.Sqrt(Math.Max(0, _power - Math.Pow(_mean.Magnitude, 2))) / link.Rms;

    /// <summary>Gets a value indicating whether the mean is more than random data would have.</summary>
    private bool HasDc => _mean.Magnitude > 3.5 * Level * link.Rms / Math.Sqrt(samples.Length);

    public static Complex Mean(Iq[] samples) => new(samples.Average(sample => (double)sample.I), samples.Average(sample => (double)sample.Q));

    /// <summary>Tells whether the level is so low that the samples can only be noise.</summary>
    public bool IsSilent(double miss) => _power < 0.02 * link.Rms * link.Rms ? miss > _power / 4 : _power < miss;

    /// <summary>Finds a user without whom the other explains the samples, and gives it as 0 or 1. The fine user alone even lies on the grid.</summary>
    public int? Leaver(double miss)
    {
        double most = Math.Min(Fit.CleanMiss * link.Spacing * link.Spacing, (2 * miss) + (1e-6 * link.Spacing * link.Spacing));
        bool isVaried = link.Split is { M1: > 1, M2: > 1 } && Math.Pow(_mean.Magnitude, 2) < _power / 2 && Math.Min(link.Gain1.Magnitude, link.Gain2.Magnitude) > 1e-27;
        return !isVaried ? null
            : new ReceivedLink(link.Split, 0, link.Gain2).Miss(samples) < most ? 0
            : new ReceivedLink(link.Split, link.Gain1, 0).Miss(samples) < most ? 1 : null;
    }

    /// <summary>Finds a level, short of the outer cells, at which many parts of otherwise varied samples stop. It gives their share too.</summary>
    public (double Level, double Share)? Clipping()
    {
        ReadOnlySpan<float> parts = MemoryMarshal.Cast<Iq, float>(samples);
        float largest = Math.Abs(TensorPrimitives.MaxMagnitude(parts));
        double share = (double)(parts.Count(largest) + parts.Count(-largest)) / parts.Length;
        double extent = ((link.Split.M1 - 1) * link.Gain1.Magnitude) + ((link.Split.M2 - 1) * link.Gain2.Magnitude);
        return share > 1.0 / 16 && largest < extent - (0.7 * link.Spacing) && parts.ToArray().Distinct().Count() > parts.Length / 16
            && link.Miss(samples) > 1e-4 * link.Spacing * link.Spacing ? (largest, share) : null;
    }

    /// <summary>Looks for a clean fit: from the last one, and then from what the level and the mean suggest.</summary>
    public (Fit Fit, double Miss)? Follow(Fit last) => last.Refine(link.Split, samples)
        ?? (Math.Abs(Level - 1) > 0.05 ? new Fit(link.Gain1 * Level, link.Gain2 * Level, 0).Refine(link.Split, samples) : null)
        ?? (HasDc ? (Fit.Of(link) with { Dc = _mean }).Refine(link.Split, samples) : null);

    /// <summary>Names the change that moves the points most.</summary>
    public string Cause(Fit fit)
    {
        Complex[] changes = [fit.Gain1 / link.Gain1, fit.Gain2 / link.Gain2];
        double[] reach = [(link.Split.M1 - 1) * link.Gain1.Magnitude, (link.Split.M2 - 1) * link.Gain2.Magnitude];
        int user = reach[1] == 0 || (reach[0] > 0 && reach[0] * (changes[0] - 1).Magnitude >= reach[1] * (changes[1] - 1).Magnitude) ? 0 : 1;
        (Complex change, Complex log) = (changes[user], Complex.Log(changes[user]));
        bool isCommon = reach[1 - user] == 0 || (changes[1 - user] - change).Magnitude < 0.5 * (change - 1).Magnitude;
        string cause = fit.Dc.Magnitude > reach[user] * (change - 1).Magnitude ? $"a DC offset of {Text(fit.Dc)}"
            : Math.Abs(log.Real) > Math.Abs(log.Imaginary) ? Invariant($"{(isCommon ? "the" : Invariant($"user {user + 1}'s"))} gain is off by {20 * Math.Log10(change.Magnitude):F1} dB")
            : Invariant($"{(isCommon ? "a carrier offset or a phase error" : Invariant($"user {user + 1} turns against the other"))}, by {double.RadiansToDegrees(log.Imaginary):F0}° there");
        return $"{cause}. The gains seem nearer to {Text(fit.Gain1)} and {Text(fit.Gain2)}";
    }

    /// <summary>Names what shows without a fit.</summary>
    public string Cause(double miss) => IsSilent(miss) ? "the signal has ended, or is far weaker than the distance or gains say"
        : HasDc ? $"a DC offset of about {Text(_mean)}"
        : Math.Abs(Level - 1) > 0.15 ? Invariant($"the gain is off by about {20 * Math.Log10(Level):F0} dB")
        : Unknown;

    private static string Text(Complex value) => Invariant($"{value.Real:G3}{(value.Imaginary < 0 ? '-' : '+')}{Math.Abs(value.Imaginary):G3}j");
}
