using System.Numerics;

namespace Noma;

public static partial class Link
{
    /// <summary>Finds the best powers when each user can only back off from full power in steps.</summary>
    /// <typeparam name="TPair">The declared pair.</typeparam>
    /// <param name="h1">User 1's channel. A silent user's channel and power are ignored.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="stepDb">The size of a step, from 0.001 to 100 dB.</param>
    /// <param name="power1">User 1's full mean power.</param>
    /// <param name="power2">User 2's full mean power.</param>
    /// <param name="maxBackOffDb">The most that a user may back off.</param>
    /// <returns>The link with the largest distance and, among equals, the least power.</returns>
    /// <exception cref="ArgumentException">A channel is zero or not finite, or another number is out of range.</exception>
    public static SteppedLink<TPair> DesignStepped<TPair>(
        Complex h1, Complex h2, double stepDb = 1, double power1 = 1, double power2 = 1, double maxBackOffDb = double.PositiveInfinity)
        where TPair : struct, INomaPair => DesignStepped<TPair>(TPair.OnlySplit, h1, h2, stepDb, power1, power2, maxBackOffDb);

    /// <summary>Finds the best stepped powers for one given split of a scheme.</summary>
    /// <typeparam name="TScheme">The scheme.</typeparam>
    /// <param name="split">The sizes.</param>
    /// <param name="h1">User 1's channel. A silent user's channel and power are ignored.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="stepDb">The size of a step, from 0.001 to 100 dB.</param>
    /// <param name="power1">User 1's full mean power.</param>
    /// <param name="power2">User 2's full mean power.</param>
    /// <param name="maxBackOffDb">The most that a user may back off.</param>
    /// <returns>The link with the largest distance and, among equals, the least power.</returns>
    /// <exception cref="ArgumentException">The scheme has no such split, or another argument is out of range.</exception>
    public static SteppedLink<TScheme> DesignStepped<TScheme>(
        Split split, Complex h1, Complex h2, double stepDb = 1, double power1 = 1, double power2 = 1, double maxBackOffDb = double.PositiveInfinity)
        where TScheme : struct, INomaScheme
    {
        Require.Served<TScheme>(split);
        int mostSteps = BackOffSearch.MostSteps(stepDb, maxBackOffDb);
        var channels = new Channels(Dispatch<TScheme>.Run(split, default(ConstantsJob)).Constants, h1, h2, power1, power2);
        channels.Check();
        CheckReach(split.M1, channels.One.Reach, nameof(h1));
        CheckReach(split.M2, channels.Two.Reach, nameof(h2));
        BackOffSearch search = Dispatch<TScheme>.Run(split, new BackOffSearch(channels.One.Reach, channels.Two.Reach, stepDb, mostSteps));
        return new(split, channels, search.Steps1, search.Steps2, stepDb);

        static void CheckReach(int levels, double reach, string name) => Require.That(
            levels == 1 || reach is >= Require.MinDistance and <= Require.MaxDistance, name, "The channel and power must give a received step from 1e-37 to 1e37.");
    }
}
