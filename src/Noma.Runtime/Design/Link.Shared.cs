using System.Numerics;

namespace Noma;

public static partial class Link
{
    /// <summary>Designs each position with the users taking turns at being coarse, which multiplies all of Theorem 1's distances by one factor from 1 to √2.</summary>
    /// <remarks>A position that <c>Design</c> finds unusable gets no power, and lends none to the others. One position's power may pass the limit.</remarks>
    /// <typeparam name="TPair">The declared pair.</typeparam>
    /// <param name="h1">User 1's channels.</param>
    /// <param name="h2">User 2's channels.</param>
    /// <param name="precoders1">Receives user 1's precoders. All spans have the same length.</param>
    /// <param name="precoders2">Receives user 2's precoders.</param>
    /// <param name="distances">Receives the distances.</param>
    /// <param name="coarse">Receives the coarse users.</param>
    /// <param name="power1">User 1's limit on its mean power over the usable positions, from 1e-30 to 1e30.</param>
    /// <param name="power2">User 2's limit.</param>
    /// <exception cref="ArgumentException">The lengths differ, spans overlap, or a power is out of range. Nothing is written.</exception>
    public static void DesignShared<TPair>(
        ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1 = 1, double power2 = 1)
        where TPair : struct, INomaPair => DesignShared<TPair>(TPair.OnlySplit, h1, h2, precoders1, precoders2, distances, coarse, power1, power2);

    /// <summary>Shares power over the positions for one given split of a scheme.</summary>
    /// <typeparam name="TScheme">The scheme.</typeparam>
    /// <param name="split">The sizes.</param>
    /// <param name="h1">User 1's channels.</param>
    /// <param name="h2">User 2's channels.</param>
    /// <param name="precoders1">Receives user 1's precoders. All spans have the same length.</param>
    /// <param name="precoders2">Receives user 2's precoders.</param>
    /// <param name="distances">Receives the distances.</param>
    /// <param name="coarse">Receives the coarse users.</param>
    /// <param name="power1">User 1's limit on its mean power over the usable positions, from 1e-30 to 1e30.</param>
    /// <param name="power2">User 2's limit.</param>
    /// <exception cref="ArgumentException">The scheme has no such split, the lengths differ, spans overlap, or a power is out of range. Nothing is written.</exception>
    public static void DesignShared<TScheme>(
        Split split, ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1 = 1, double power2 = 1)
        where TScheme : struct, INomaScheme => DesignEach<TScheme>(split, new(new(h1, h2, isFlat: false, precoders1, precoders2, distances, coarse, power1, power2), shares: true));

    /// <summary>Shares power over a block of symbols on one flat channel. The users' turns are spread evenly along it.</summary>
    /// <typeparam name="TPair">The declared pair.</typeparam>
    /// <param name="h1">User 1's channel.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="precoders1">Receives user 1's precoders. All spans have the same length.</param>
    /// <param name="precoders2">Receives user 2's precoders.</param>
    /// <param name="distances">Receives the distances.</param>
    /// <param name="coarse">Receives the coarse users.</param>
    /// <param name="power1">User 1's limit on its mean power over the usable positions, from 1e-30 to 1e30.</param>
    /// <param name="power2">User 2's limit.</param>
    /// <exception cref="ArgumentException">The lengths differ, spans overlap, or a power is out of range. Nothing is written.</exception>
    public static void DesignShared<TPair>(
        Complex h1, Complex h2, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1 = 1, double power2 = 1)
        where TPair : struct, INomaPair => DesignShared<TPair>(TPair.OnlySplit, h1, h2, precoders1, precoders2, distances, coarse, power1, power2);

    /// <summary>Shares power over a block of symbols on one flat channel, for one given split of a scheme.</summary>
    /// <typeparam name="TScheme">The scheme.</typeparam>
    /// <param name="split">The sizes.</param>
    /// <param name="h1">User 1's channel.</param>
    /// <param name="h2">User 2's channel.</param>
    /// <param name="precoders1">Receives user 1's precoders. All spans have the same length.</param>
    /// <param name="precoders2">Receives user 2's precoders.</param>
    /// <param name="distances">Receives the distances.</param>
    /// <param name="coarse">Receives the coarse users.</param>
    /// <param name="power1">User 1's limit on its mean power over the usable positions, from 1e-30 to 1e30.</param>
    /// <param name="power2">User 2's limit.</param>
    /// <exception cref="ArgumentException">The scheme has no such split, the lengths differ, spans overlap, or a power is out of range. Nothing is written.</exception>
    public static void DesignShared<TScheme>(
        Split split, Complex h1, Complex h2, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1 = 1, double power2 = 1)
        where TScheme : struct, INomaScheme
    {
        (Iq one, Iq two) = ((Iq)h1, (Iq)h2);
        DesignEach<TScheme>(split, new(new(new(in one), new(in two), isFlat: true, precoders1, precoders2, distances, coarse, power1, power2), shares: true));
    }
}
