using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>Looks for what can be measured in a stretch of one channel that is already known not to fit.</summary>
internal sealed class Diagnosis(Subspace space, Iq[] samples)
{
    private readonly ReceivedLink _link = space.Link;
    private readonly Complex _mean = Parts.Mean(samples);

    public string? Cause() =>
        samples.Length < 32 ? null : Clipping() ?? Fit(1, 0) ?? Fit(Math.Sqrt(Parts.Power(Parts.Less(samples, [(Iq)_mean]))), 0) ?? Fit(1, _mean);

    /// <summary>Finds a level, short of the outer cells, at which many parts of otherwise varied samples stop.</summary>
    private string? Clipping()
    {
        float[] parts = Array.ConvertAll(Parts.Of(samples).ToArray(), Math.Abs);
        float largest = parts.Max();
        return parts.Count(largest) > parts.Length / 16 && parts.Distinct().Count() > parts.Length / 16 && largest < Reach(0) + Reach(1) - (0.7 * Math.Sqrt(_link.Unit))
            ? Invariant($"clipping at {largest / space.Scale:G3}") : null;
    }

    /// <summary>Decides, and fits gains and DC, in turn. Only a fit that ends clean, and well below the link's miss, has measured anything.</summary>
    private string? Fit(double level, Complex dc)
    {
        ReceivedLink fit = _link.With(level, level);
        for (int round = 0; round < 4; round++)
        {
            Iq[] centred = Parts.Less(samples, [(Iq)dc]);
            (Iq[], Iq[]) levels = fit.Levels(centred);
            if (PilotBlock.Estimate(fit.Split, centred, levels) is not { } gains)
            {
                return null;
            }

            fit = new(fit.Split, gains.Gain1, gains.Gain2);
            dc = _mean - Parts.Mean(fit.Samples(levels));
        }

        double miss = fit.Mse(Parts.Less(samples, [(Iq)dc]));
        double unit = Math.Min(fit.Unit, Math.Pow(fit.Rms / Qam.Rms(fit.Split.M1 * fit.Split.M2), 2));
        return miss < 0.3 * unit && miss < 0.6 * _link.Mse(samples) && fit.Distance > 0.05 * Math.Sqrt(unit) ? Change(fit, dc) : null;
    }

    /// <summary>Names the change that moves the points most, if that is enough to cost bits.</summary>
    private string? Change(ReceivedLink fit, Complex dc)
    {
        Complex[] changes = [fit.Gain1 / _link.Gain1, fit.Gain2 / _link.Gain2];
        int user = Enumerable.Range(0, 2).Where(each => Reach(each) > 0).MaxBy(each => Reach(each) * (changes[each] - 1).Magnitude);
        (Complex change, Complex log) = (changes[user], Complex.Log(changes[user]));
        bool isCommon = Reach(1 - user) == 0 || (changes[1 - user] - change).Magnitude < 0.5 * (change - 1).Magnitude;
        double moved = Reach(user) * (change - 1).Magnitude;
        string cause = dc.Magnitude > moved ? $"a DC offset of {Qam.Text(dc / space.Scale)}"
            : Math.Abs(log.Real) > Math.Abs(log.Imaginary) ? Invariant($"{(isCommon ? "the" : Invariant($"user {user + 1}'s"))} gain is off by {20 * Math.Log10(change.Magnitude):F1} dB")
            : Invariant($"{(isCommon ? "a carrier offset or a phase error" : Invariant($"user {user + 1} turns against the other"))}, by {double.RadiansToDegrees(log.Imaginary):F0}° there");
        return Math.Max(moved, dc.Magnitude) < 0.25 * Math.Sqrt(_link.Unit) ? null
            : $"{cause}. The gains seem nearer to {Qam.Text(fit.Gain1 / space.Scale)} and {Qam.Text(fit.Gain2 / space.Scale)}";
    }

    private double Reach(int user) => (_link.SizeOf(user) - 1) * _link.StepOf(user);
}
