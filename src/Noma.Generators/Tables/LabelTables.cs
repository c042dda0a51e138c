using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>
/// The tables of 16 bytes that turn levels into labels. A label's bits are spread over the even places, so that those of I and Q can interleave.
/// </summary>
internal static class LabelTables
{
    /// <summary>Tells whether a table is indexed by the level of the sum, and not by a user's own index.</summary>
    public static bool ByLevel(Pair pair) => pair.Bits <= 4 || pair.HasSilentUser;

    /// <summary>Gives the labels of a user with up to four bits.</summary>
    public static int[] Whole(Pair pair, int user, int coarse)
    {
        int levels = 1 << pair.BitsOf(user);
        return Spread(entry => Pam.Label(ByLevel(pair) ? pair.IndexOf(user, coarse, entry) : entry % levels, levels));
    }

    /// <summary>Gives some bits of a larger user's label, from a nibble of its Gray code.</summary>
    public static int[] OfGray(int bits) => Spread(nibble => ~nibble & ((1 << bits) - 1));

    /// <summary>Gives, for each level with user 2 coarse, the bits to flip for the same indexes' level with user 1 coarse.</summary>
    public static int[] Exchange(Pair pair) =>
        [.. Enumerable.Range(0, 16).Select(level => level ^ ((pair.IndexOf(1, 2, level) << pair.Bits2) | pair.IndexOf(2, 2, level)))];

    /// <summary>Gives the bits of a level that the Gray code combines with the bit above: all but each user's first.</summary>
    public static int GrayMask(Pair pair, int coarse) => pair.SumBits(coarse).Where(static bit => !bit.IsOdd).Sum(static bit => 1 << bit.Height);

    /// <summary>Gives the label of each of a user's levels, for up to eight bits.</summary>
    public static int[] OfLevels(int levels) => Spread(level => Pam.Label(level, levels), levels);

    private static int[] Spread(Func<int, int> label, int entries = 16) =>
        [.. Enumerable.Range(0, entries).Select(label).Select(static bits => Enumerable.Range(0, Pair.MostBits).Sum(bit => (bits & (1 << bit)) << bit))];
}
