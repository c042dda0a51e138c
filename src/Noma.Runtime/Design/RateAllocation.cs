using System.Numerics;

namespace Noma;

/// <summary>The paper's choice of sizes under a fixed sum rate, and its comparison with TDMA, for sizes that are not compiled.</summary>
public static class RateAllocation
{
    /// <summary>Computes λ = P2·|h2|² / P1·|h1|², which alone decides the best split.</summary>
    /// <param name="h1">User 1's channel.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <returns>λ, from 0 to infinity.</returns>
    /// <exception cref="ArgumentException">A number is not finite, a power is negative, or neither user reaches the receiver.</exception>
    public static double Lambda(Complex h1, Complex h2, double power1 = 1, double power2 = 1)
    {
        double lambda = LambdaOrNaN(h1, h2, power1, power2);
        if (double.IsNaN(lambda))
        {
            const string Power = "The power must be finite and not negative.";
            Require.That(power1 is >= 0 and <= double.MaxValue, nameof(power1), Power);
            Require.That(power2 is >= 0 and <= double.MaxValue, nameof(power2), Power);
            Require.Throw(double.IsFinite(Amplitude(h2, power2)) ? nameof(h1) : nameof(h2), "Both channels must be finite, and one user must have a channel and a power that are not zero.");
        }

        return lambda;
    }

    /// <summary>Computes β = 3·P1·|h1|² / 2d², which the best split makes smallest.</summary>
    /// <param name="split">The sizes: 1, or any even number.</param>
    /// <param name="lambda">λ, from 0 to infinity.</param>
    /// <returns>β.</returns>
    /// <exception cref="ArgumentException">A size is not allowed, or λ is negative or NaN.</exception>
    public static double Beta(Split split, double lambda)
    {
        Require.Sizes(split);
        SplitSearch.Check(lambda);
        return SplitCost.Beta(split.M1, split.M2, lambda);
    }

    /// <summary>Finds the split with the largest distance: Theorem 2.</summary>
    /// <param name="m">The sum's levels per axis, a power of two from 2.</param>
    /// <param name="lambda">λ, from 0 to infinity.</param>
    /// <returns>The split.</returns>
    /// <exception cref="ArgumentException">The size is not allowed, or λ is negative or NaN.</exception>
    public static Split Optimum(int m, double lambda)
    {
        // β falls up to γ1 and again up to γ3, so the best M1 is a power of two next to one of them. Comparing the four
        // by β itself leaves out γ2, which cancels badly when λ is large.
        lambda = Checked(m, lambda);
        double square = (double)m * m;
        int first = Math.ILogB(Math.Sqrt((lambda + 1) / (lambda + (1 / square))));
        int third = Math.ILogB(Math.Sqrt((lambda + square) / (lambda + 1)));
        Split best = WithBits1(m, first);
        foreach (int bits1 in (ReadOnlySpan<int>)[first + 1, third, third + 1])
        {
            Split split = WithBits1(m, bits1);
            best = SplitCost.Beta(split.M1, split.M2, lambda) < SplitCost.Beta(best.M1, best.M2, lambda) ? split : best;
        }

        return best;
    }

    /// <summary>Finds the split that is best at high rates: Theorem 3. It loses under 1 dB of distance.</summary>
    /// <inheritdoc cref="Optimum"/>
    public static Split Asymptotic(int m, double lambda)
    {
        lambda = Checked(m, lambda);
        return WithBits1(m, lambda <= 1 ? Math.ILogB(1 / Math.Sqrt(lambda)) + 1 : Math.ILogB(m / Math.Sqrt(lambda)));
    }

    /// <summary>Finds the split with the largest <see cref="TdmaDistance"/>.</summary>
    /// <inheritdoc cref="Optimum"/>
    public static Split TdmaOptimum(int m, double lambda)
    {
        lambda = Checked(m, lambda);
        (Split best, double least) = (default, double.PositiveInfinity);
        for (int m2 = m; m2 > 0; m2 /= 2)
        {
            double square1 = (double)(m / m2) * (m / m2);
            double square2 = (double)m2 * m2;
            double cost = Math.Max((square1 * square1) - 1, ((square2 * square2) - 1) / lambda);
            (best, least) = cost < least ? (new(m / m2, m2), cost) : (best, least);
        }

        return best;
    }

    /// <summary>Finds the smaller of the users' distances when each has half the time, and so needs M² levels.</summary>
    /// <param name="split">The sizes that NOMA would use: 1, or any even number.</param>
    /// <param name="h1">User 1's channel. A silent user's channel and power are ignored.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <returns>The distance.</returns>
    /// <exception cref="ArgumentException">A size is not allowed, a channel is zero or not finite, or a power is not positive.</exception>
    public static double TdmaDistance(Split split, Complex h1, Complex h2, double power1 = 1, double power2 = 1)
    {
        // M⁴ − 1 = (M² − 1)(M² + 1).
        Channels channels = Channels.Checked(split, h1, h2, power1, power2);
        return Math.Min(channels.One.Reach / double.Hypot(split.M1, 1), channels.Two.Reach / double.Hypot(split.M2, 1));
    }

    [MethodImpl(AggressiveInlining)]
    internal static double LambdaOrNaN(Complex h1, Complex h2, double power1, double power2)
    {
        double one = Amplitude(h1, power1);
        double two = Amplitude(h2, power2);
        return double.IsFinite(one) && double.IsFinite(two) ? two / one * (two / one) : double.NaN;
    }

    [MethodImpl(AggressiveInlining)]
    private static double Amplitude(Complex h, double power) => Channels.Magnitude(h) * Math.Sqrt(power);

    /// <summary>Checks the arguments, and brings λ to where no formula overflows and the answer no longer changes.</summary>
    private static double Checked(int m, double lambda)
    {
        Require.That(m >= 2 && BitOperations.IsPow2(m), nameof(m), "The sum size must be a power of two, at least 2, in levels per axis.");
        SplitSearch.Check(lambda);
        return Math.Clamp(lambda, 1e-100, 1e100);
    }

    private static Split WithBits1(int m, int bits1)
    {
        int m1 = Math.Min(1 << Math.Clamp(bits1, 0, 30), m);
        return new(m1, m / m1);
    }
}
