using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>
/// Where a sum's boundaries lie on the right half of an axis, in cells from its middle, and the folds that bring a bit's boundaries to one place.
/// With 8 levels, the points are at 0.5 to 3.5, and the boundaries at 0 to 3.
/// </summary>
internal static class AxisGeometry
{
    /// <summary>Gives the level just right of the middle.</summary>
    public static int Middle(this Pair pair) => pair.M / 2;

    /// <summary>Gives the boundary before the outermost point.</summary>
    public static int LastBoundary(this Pair pair) => pair.Middle() - 1;

    /// <summary>Gives the last boundary at which a user's first bit flips.</summary>
    public static int LastFlip(this Pair pair, SumBit bit) => pair.Middle() - bit.Wave.Run;

    /// <summary>Counts the bits of the level above a height. Each is one fold on the way to that height.</summary>
    public static int DepthOf(this Pair pair, int height) => pair.Bits - 1 - height;

    /// <summary>Gives the boundary of the bit at a height, once the axis is folded at those of all bits above.</summary>
    public static int BoundaryAt(int height) => 1 << height;

    /// <summary>Lists the heights of the folds that are still needed for a bit, after the fold at some height. The lowest bit needs none of its own.</summary>
    public static IEnumerable<int> FoldsTo(SumBit bit, int foldedAt) => Enumerable.Range(1, foldedAt - 1).Where(height => height >= bit.Height).Reverse();

    /// <summary>Tells whether a sample's offset from its point has its own sign after the fold at a height. Each fold turns it round.</summary>
    public static bool KeepsOffsetSign(this Pair pair, int height) => pair.DepthOf(height) % 2 == 0;

    /// <summary>Gives the entries of a table with a value for each cell, which is one vector of floats. It is 0 if no table helps or fits.</summary>
    public static int CellEntries(this Pair pair) => pair.M is <= 2 or > 32 ? 0 : Math.Max(pair.Middle(), 8);
}
