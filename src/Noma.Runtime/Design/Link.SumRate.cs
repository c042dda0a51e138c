using System.Numerics;

namespace Noma;

public static partial class Link
{
    /// <summary>Picks the split with the largest distance and designs it.</summary>
    /// <typeparam name="TSum">The declared sum size.</typeparam>
    /// <param name="h1">User 1's channel. If it or the power is 0, the user is made silent.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <returns>The link.</returns>
    /// <exception cref="ArgumentException">A number is not finite, a power is negative, or neither user reaches the receiver.</exception>
    public static Link<TSum> DesignBest<TSum>(Complex h1, Complex h2, double power1 = 1, double power2 = 1)
        where TSum : struct, INomaSumRate => Design<TSum>(TSum.BestSplit(RateAllocation.Lambda(h1, h2, power1, power2)), h1, h2, power1, power2);

    /// <summary>Picks the split with the largest distance and designs it, for callers who cannot throw.</summary>
    /// <typeparam name="TSum">The declared sum size.</typeparam>
    /// <param name="h1">User 1's channel.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <param name="link">The link, or a default value.</param>
    /// <returns><see langword="false"/> where <see cref="DesignBest"/> would throw.</returns>
    public static bool TryDesignBest<TSum>(Complex h1, Complex h2, double power1, double power2, out Link<TSum> link)
        where TSum : struct, INomaSumRate
    {
        link = default;
        double lambda = RateAllocation.LambdaOrNaN(h1, h2, power1, power2);
        return lambda >= 0 && TrySolve(TSum.BestSplit(lambda), h1, h2, power1, power2, out link);
    }
}
