using System.Numerics;

namespace Noma;

/// <summary>Designs links from generic code. A declared type has the same methods without the type argument.</summary>
public static partial class Link
{
    /// <summary>Finds the powers and phases that give the largest distance: Theorem 1.</summary>
    /// <typeparam name="TPair">The declared pair.</typeparam>
    /// <param name="h1">User 1's channel. A silent user's channel and power are ignored.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <returns>The link.</returns>
    /// <exception cref="ArgumentException">
    /// A channel is zero or not finite, a power is not positive, or the distance would be outside 1e-37 to 1e37.
    /// </exception>
    public static Link<TPair> Design<TPair>(Complex h1, Complex h2, double power1 = 1, double power2 = 1)
        where TPair : struct, INomaPair => Design<TPair>(TPair.OnlySplit, h1, h2, power1, power2);

    /// <summary>Designs one given split of a scheme: Theorem 1.</summary>
    /// <typeparam name="TScheme">The scheme.</typeparam>
    /// <param name="split">The sizes.</param>
    /// <param name="h1">User 1's channel. A silent user's channel and power are ignored.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <returns>The link.</returns>
    /// <exception cref="ArgumentException">The scheme has no such split, or another argument is out of range.</exception>
    [MethodImpl(AggressiveInlining)]
    public static Link<TScheme> Design<TScheme>(Split split, Complex h1, Complex h2, double power1 = 1, double power2 = 1)
        where TScheme : struct, INomaScheme
    {
        Require.Served<TScheme>(split);
        if (!TrySolve(split, h1, h2, power1, power2, out Link<TScheme> link))
        {
            Refuse(new(DesignConstants.For(split), h1, h2, power1, power2));
        }

        return link;
    }

    /// <summary>Designs a link at power 1, for callers who cannot throw.</summary>
    /// <typeparam name="TPair">The declared pair.</typeparam>
    /// <param name="h1">User 1's channel.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="link">The link, or a default value.</param>
    /// <returns><see langword="false"/> where <c>Design</c> would throw.</returns>
    public static bool TryDesign<TPair>(Complex h1, Complex h2, out Link<TPair> link)
        where TPair : struct, INomaPair => TryDesign(h1, h2, 1, 1, out link);

    /// <summary>Designs a link, for callers who cannot throw.</summary>
    /// <typeparam name="TPair">The declared pair.</typeparam>
    /// <param name="h1">User 1's channel.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="power1">User 1's limit on mean power.</param>
    /// <param name="power2">User 2's limit on mean power.</param>
    /// <param name="link">The link, or a default value.</param>
    /// <returns><see langword="false"/> where <c>Design</c> would throw.</returns>
    public static bool TryDesign<TPair>(Complex h1, Complex h2, double power1, double power2, out Link<TPair> link)
        where TPair : struct, INomaPair => TrySolve(TPair.OnlySplit, h1, h2, power1, power2, out link);

    /// <summary>Designs each subcarrier on vector instructions, in single precision.</summary>
    /// <remarks>
    /// Where a user who is not silent has |h| outside 1e-18 to 1e18, or NaN, both precoders and the distance are 0.
    /// That subcarrier then carries no power and gives LLR 0.
    /// </remarks>
    /// <typeparam name="TPair">The declared pair.</typeparam>
    /// <param name="h1">User 1's channels. Every other span has the same length.</param>
    /// <param name="h2">User 2's channels.</param>
    /// <param name="precoders1">Receives user 1's precoders, for a <see cref="SubcarrierTransmitter{TScheme}"/>. All spans have the same length.</param>
    /// <param name="precoders2">Receives user 2's precoders.</param>
    /// <param name="distances">Receives the distances, for a <see cref="SubcarrierReceiver{TScheme}"/>.</param>
    /// <param name="coarse">Receives the coarse users.</param>
    /// <param name="power1">User 1's limit on mean power for each subcarrier, from 1e-30 to 1e30.</param>
    /// <param name="power2">User 2's limit.</param>
    /// <exception cref="ArgumentException">The lengths differ, spans overlap, or a power is out of range. Nothing is written.</exception>
    public static void Design<TPair>(
        ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1 = 1, double power2 = 1)
        where TPair : struct, INomaPair => Design<TPair>(TPair.OnlySplit, h1, h2, precoders1, precoders2, distances, coarse, power1, power2);

    /// <summary>Designs each subcarrier for one given split of a scheme.</summary>
    /// <typeparam name="TScheme">The scheme.</typeparam>
    /// <param name="split">The sizes.</param>
    /// <param name="h1">User 1's channels. Every other span has the same length.</param>
    /// <param name="h2">User 2's channels.</param>
    /// <param name="precoders1">Receives user 1's precoders. All spans have the same length.</param>
    /// <param name="precoders2">Receives user 2's precoders.</param>
    /// <param name="distances">Receives the distances.</param>
    /// <param name="coarse">Receives the coarse users.</param>
    /// <param name="power1">User 1's limit on mean power for each subcarrier, from 1e-30 to 1e30.</param>
    /// <param name="power2">User 2's limit.</param>
    /// <exception cref="ArgumentException">The scheme has no such split, or another argument is wrong. Nothing is written.</exception>
    public static void Design<TScheme>(
        Split split, ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1 = 1, double power2 = 1)
        where TScheme : struct, INomaScheme =>
            DesignEach<TScheme>(split, new(new(h1, h2, isFlat: false, precoders1, precoders2, distances, coarse, power1, power2), shares: false));

    private static void DesignEach<TScheme>(Split split, SubcarrierDesignJob job)
        where TScheme : struct, INomaScheme
    {
        Require.Served<TScheme>(split);
        Dispatch<TScheme>.Run(split, ref job);
    }

    [MethodImpl(AggressiveOptimization)]
    private static bool TrySolve<TScheme>(Split split, Complex h1, Complex h2, double power1, double power2, out Link<TScheme> link)
        where TScheme : struct, INomaScheme
    {
        DesignConstants constants = Dispatch<TScheme>.Run(split, default(ConstantsJob)).Constants;
        var channels = new Channels(constants, h1, h2, power1, power2);
        PowerDesign design = PowerControl.Solve(constants, channels);
        if (channels.AreUsable && design.Distance is >= Require.MinDistance and <= Require.MaxDistance)
        {
            link = new(split, design, channels);
            return true;
        }

        link = default;
        return false;
    }

    [MethodImpl(NoInlining)]
    private static void Refuse(in Channels channels)
    {
        channels.Check();
        Require.Throw(channels.One.Reach <= channels.Two.Reach ? "h1" : "h2", "The channels and powers must give a distance from 1e-37 to 1e37.");
    }
}
