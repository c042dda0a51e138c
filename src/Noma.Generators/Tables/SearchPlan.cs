using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>Which joint searches a pair gets, and in which forms. The <i>small</i> user has fewer levels, or is user 2 if both have as many.</summary>
internal sealed class SearchPlan(Pair pair)
{
    /// <summary>The most levels that are unrolled.</summary>
    public const int Unrolled = 4;

    public Pair Pair => pair;

    public int Large => pair.Bits1 >= pair.Bits2 ? 1 : 2;

    public int Small => 3 - Large;

    /// <summary>Gets a value indicating whether all points of a user have one energy, so that matched filters serve every search but that on an axis.</summary>
    public bool IsQpsk => pair is { M1: 2, M2: 2 };

    /// <summary>Gets a value indicating whether matched filters serve the LLRs of several antennas.</summary>
    public bool IsMatched => !pair.HasSilentUser && Levels(Large) == Unrolled;

    /// <summary>Gets a value indicating whether trying the large user's points too costs less than flipping its bits at each of the small user's.</summary>
    public bool TriesBoth => !pair.HasSilentUser && Math.Abs(pair.Bits1 - pair.Bits2) <= 1;

    /// <summary>
    /// Gets a value indicating whether the search on an axis flips the large user's bits.
    /// Up to 8 levels, their least metrics fit in registers, and trying all is faster.
    /// </summary>
    public bool FlipsOnAxis => Levels(Large) > 8;

    /// <summary>Gets one user for each size whose points are tried.</summary>
    public int[] Tried => TriesBoth && pair.Bits1 != pair.Bits2 ? [Small, Large] : [Small];

    public int Levels(int user) => 1 << pair.BitsOf(user);

    /// <summary>Tells whether a user is sliced by rounding, which takes four instructions where each of its bits takes two.</summary>
    public bool Rounds(int user) => pair.BitsOf(user) > 2;

    /// <summary>Lists the middle of what is left after each fold of a user's axis. The last fold leaves the offset from its nearest level.</summary>
    public IEnumerable<double> Folds(int user) => Enumerable.Range(0, pair.BitsOf(user)).Select(bit => Levels(user) / (4.0 * (1 << bit)));

    /// <summary>
    /// Lists whether each form of the search for a point is flat. That form, for one antenna, saves an eighth.
    /// Past 8 levels it is left out, to keep builds short.
    /// </summary>
    public bool[] PointForms(int user) => Levels(user) <= 8 ? [false, true] : [false];

    /// <summary>Lists the searches for differences, which need only the flat form where matched filters serve the rest.</summary>
    public bool[] DifferenceForms(int user) => IsMatched ? [true] : PointForms(user);
}
