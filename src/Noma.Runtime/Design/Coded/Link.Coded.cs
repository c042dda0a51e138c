using System.Numerics;

namespace Noma;

public static partial class Link
{
    /// <summary>The largest size that a coded plan gives a user: 256-QAM.</summary>
    private const int MostCodedLevels = 16;

    /// <summary>Chooses the sizes, the powers and the decoding order that carry the most under a strong code.</summary>
    /// <remarks>
    /// It tries each <see cref="CodedDesign"/> on every split of the scheme in which both users have from 2 to 16 levels.
    /// On a near tie it takes the cheaper receiver.
    /// The first call for a scheme fills some tables, and no later one allocates. A position whose channel is 0 or not finite carries nothing.
    /// </remarks>
    /// <typeparam name="TScheme">The declared sizes.</typeparam>
    /// <param name="h1">User 1's channel at each position, on one antenna.</param>
    /// <param name="h2">User 2's channel at each position.</param>
    /// <param name="noiseVariance">N0, positive and finite.</param>
    /// <param name="precoders1">Receives user 1's precoders. All spans have the same length, of at least 1.</param>
    /// <param name="precoders2">Receives user 2's precoders.</param>
    /// <param name="goal">The ratio of the rates, the limits and the margin.</param>
    /// <returns>The plan.</returns>
    /// <exception cref="ArgumentException">
    /// The lengths differ, spans overlap, a number is out of range, or the scheme has no such split. Nothing is written.
    /// </exception>
    public static CodedLink DesignCoded<TScheme>(ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, double noiseVariance, Span<Iq> precoders1, Span<Iq> precoders2, CodedGoal goal = default)
        where TScheme : struct, INomaScheme
    {
        Require.Exactly(h2.Length, h1.Length, nameof(h2));
        Require.Exactly(precoders1.Length, h1.Length, nameof(precoders1));
        return Plan<TScheme>(h1, h2, noiseVariance, precoders1, precoders2, goal);
    }

    /// <summary>
    /// Chooses the sizes, powers and decoding order for a block of symbols on one flat channel.
    /// Shared power needs many symbols, over which it spreads the users' turns.
    /// </summary>
    /// <inheritdoc cref="DesignCoded{TScheme}(ReadOnlySpan{Iq}, ReadOnlySpan{Iq}, double, Span{Iq}, Span{Iq}, CodedGoal)"/>
    public static CodedLink DesignCoded<TScheme>(Complex h1, Complex h2, double noiseVariance, Span<Iq> precoders1, Span<Iq> precoders2, CodedGoal goal = default)
        where TScheme : struct, INomaScheme
    {
        (Iq one, Iq two) = ((Iq)h1, (Iq)h2);
        return Plan<TScheme>(new(in one), new(in two), noiseVariance, precoders1, precoders2, goal);
    }

    private static CodedLink Plan<TScheme>(ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, double noiseVariance, Span<Iq> precoders1, Span<Iq> precoders2, in CodedGoal goal)
        where TScheme : struct, INomaScheme
    {
        Require.Positive(noiseVariance);
        goal.Check();
        Require.Room<Iq>(precoders1, 1, nameof(precoders1));
        Require.Exactly(precoders2.Length, precoders1.Length, nameof(precoders2));
        Require.Apart<Iq, Iq>(precoders2, precoders1, nameof(precoders2));
        Require.Apart(precoders1, h1, nameof(precoders1));
        Require.Apart(precoders1, h2, nameof(precoders1));
        Require.Apart(precoders2, h1, nameof(precoders2));
        Require.Apart(precoders2, h2, nameof(precoders2));

        Span<Split> splits = stackalloc Split[16];
        int count = 0;
        for (int m1 = 2; m1 <= MostCodedLevels; m1 *= 2)
        {
            for (int m2 = 2; m2 <= MostCodedLevels; m2 *= 2)
            {
                splits[count] = new(m1, m2);
                count += TScheme.Serves(splits[count]) ? 1 : 0;
            }
        }

        Require.That(count > 0, nameof(TScheme), "The scheme must hold a split in which both users have from 2 to 16 levels.");
        return new CodedSearch(new(h1, h2, noiseVariance, precoders1, precoders2, goal), goal).Run(splits[..count]);
    }
}
