using System.Numerics;

namespace Noma;

/// <summary>The paper's power control for sizes that are not compiled: 1, or any even number of levels per axis.</summary>
public static class PowerControl
{
    /// <summary>Finds the weights with the largest distance: Theorem 1.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="h1">User 1's channel. A silent user's channel and power are ignored.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <returns>The weights, the distance and the case.</returns>
    /// <exception cref="ArgumentException">A size is not allowed, a channel is zero or not finite, or a power is not positive.</exception>
    public static PowerDesign Optimum(Split split, Complex h1, Complex h2, double power1 = 1, double power2 = 1)
    {
        Channels channels = Channels.Checked(split, h1, h2, power1, power2);
        return Solve(DesignConstants.For(split), channels);
    }

    /// <summary>Finds the best weights whose ratio of received steps lies between two neighbouring Farey terms: Lemma 1.</summary>
    /// <param name="split">The sizes. Neither user is silent.</param>
    /// <param name="lower">A term of the sizes' punched Farey sequence.</param>
    /// <param name="upper">The next term.</param>
    /// <param name="h1">User 1's channel.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <returns>The weights and the distance. The ratio of steps is the mediant of the terms.</returns>
    /// <exception cref="ArgumentException">The terms are not neighbours in that sequence, or another argument is out of range.</exception>
    public static IntervalOptimum OptimumBetween(Split split, Fraction lower, Fraction upper, Complex h1, Complex h2, double power1 = 1, double power2 = 1)
    {
        Channels channels = Channels.Checked(split, h1, h2, power1, power2);
        int numerator = lower.Numerator + upper.Numerator;
        int denominator = lower.Denominator + upper.Denominator;
        Require.That(lower.Numerator < split.M1 && lower.Denominator < split.M2, nameof(lower), "The term must be in the sizes' punched Farey sequence.");
        Require.That(
            upper.Numerator < split.M1 && upper.Denominator < split.M2 && (numerator >= split.M1 || denominator >= split.M2)
                && ((long)upper.Numerator * lower.Denominator) - ((long)lower.Numerator * upper.Denominator) == 1,
            nameof(upper),
            "The term must be the one after the lower term in the sizes' punched Farey sequence.");
        double distance = Math.Min(channels.One.Reach / denominator, channels.Two.Reach / numerator);
        return new(channels.One.Weight(distance * denominator), channels.Two.Weight(distance * numerator), distance);
    }

    /// <summary>Finds half the smallest gap in the sum for any two received steps, in O(log M) and without a table.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="step1">User 1's received step, |h1|·w1. A silent user's is ignored.</param>
    /// <param name="step2">User 2's received step, |h2|·w2.</param>
    /// <returns>The least |step1·n − step2·m| over n &lt; M1 and m &lt; M2, not both 0.</returns>
    /// <exception cref="ArgumentException">A size is not allowed, or a step is not from 0 to 1e290.</exception>
    public static double MinimumDistance(Split split, double step1, double step2)
    {
        Require.Sizes(split);
        if (split.M1 == 1 || split.M2 == 1)
        {
            return split.M1 == 1 ? FareySearch.Checked(step2) : FareySearch.Checked(step1);
        }

        // Euclid's algorithm visits the best approximations n/m of step2/step1; the last within the bounds is nearest.
        (double N, double M, double Gap) far = (1, 0, FareySearch.Checked(step1));
        (double N, double M, double Gap) near = (0, 1, FareySearch.Checked(step2));
        if (far.Gap < near.Gap)
        {
            (far, near) = (near, far);
        }

        while (near.Gap > 0)
        {
            double gap = far.Gap % near.Gap;
            double times = Math.Round((far.Gap - gap) / near.Gap);
            (double N, double M, double Gap) next = (far.N + (times * near.N), far.M + (times * near.M), gap);
            if (!(next.N < split.M1 && next.M < split.M2))
            {
                break;
            }

            (far, near) = (near, next);
        }

        return near.Gap;
    }

    [MethodImpl(AggressiveInlining)]
    internal static PowerDesign Solve(in DesignConstants constants, in Channels channels)
    {
        double u1 = channels.One.Reach;
        double u2 = channels.Two.Reach;
        int which = constants.M2 == 1 ? 2
            : constants.M1 == 1 ? 3
            : 1 + (u2 > constants.Lower * u1 ? 1 : 0) + (u2 > constants.Middle * u1 ? 1 : 0) + (u2 > constants.Upper * u1 ? 1 : 0);
        double distance = double.MaxNative(double.MinNative(u1 / constants.M2, u2), double.MinNative(u1, u2 / constants.M1));

        // The coarse user's step is d times the other's size. The sum below picks it without a branch on the channel.
        int twoIsCoarse = (which - 1) >> 1;
        double step1 = distance * (constants.M2 - ((constants.M2 - 1) * twoIsCoarse));
        double step2 = distance * (1 + ((constants.M1 - 1) * twoIsCoarse));
        return new(channels.One.Weight(step1), channels.Two.Weight(step2), distance, which);
    }
}
