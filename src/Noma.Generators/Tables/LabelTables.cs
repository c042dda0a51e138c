using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>The tables of 16 bytes that turn levels into labels. A label's bits are spread over the even places, so that those of I and Q can interleave.</summary>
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
    public static int[] Exchange(Pair pair) => [.. Enumerable.Range(0, 16).Select(level => level ^ ((pair.IndexOf(1, 2, level) << pair.Bits2) | pair.IndexOf(2, 2, level)))];

    /// <summary>Gives the bits of a level that the Gray code combines with the bit above: all but each user's first.</summary>
    public static int GrayMask(Pair pair, int coarse) => pair.SumBits(coarse).Where(static bit => !bit.IsOdd).Sum(static bit => 1 << bit.Height);

    private static int[] Spread(Func<int, int> label) =>
        [.. Enumerable.Range(0, 16).Select(label).Select(static nibble => (nibble & 1) | ((nibble & 2) << 1) | ((nibble & 4) << 2) | ((nibble & 8) << 3))];
}
