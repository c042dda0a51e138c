namespace Noma.Generators.Tables;

/// <summary>
/// The way from a least metric at each of a user's levels to one for each value of each bit. The groups of a bit are the labels
/// that remain once the bits above it are dropped, so each round halves the values that the next must compare.
/// </summary>
internal static class LevelGroups
{
    /// <summary>Lists the levels, counted from the most negative, in the order of their labels.</summary>
    public static int[] ByLabel(int levels) => [.. Enumerable.Range(0, levels).OrderBy(level => Pam.Label(level, levels))];

    /// <summary>Gives the level below the middle that has the same magnitude, and whether this is that one.</summary>
    public static (int Low, bool IsLow) Mirror(int level, int levels) => level < levels / 2 ? (level, true) : (levels - 1 - level, false);

    /// <summary>Gives a level's place on the half-integers.</summary>
    public static double Place(int level, int levels) => level - ((levels - 1) / 2.0);
}
