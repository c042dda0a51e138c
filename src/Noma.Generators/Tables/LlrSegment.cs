using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>
/// One straight piece of a max-log LLR: factor·slope·(position − root). With p0 and p1 the nearest points whose bit is 0
/// and 1, the slope is (p0 − p1)/2 and the root is (p0 + p1)/2.
/// </summary>
internal readonly record struct LlrSegment(double Slope, double Root)
{
    /// <summary>Finds a bit's piece at a position by trying every point.</summary>
    public static LlrSegment At(Pair pair, int coarse, SumBit bit, double position)
    {
        double zero = Nearest(0);
        double one = Nearest(1);
        return new((zero - one) / 2, (zero + one) / 2);

        double Nearest(int value) => Enumerable.Range(0, pair.M)
            .Where(level => pair.ValueOf(bit, coarse, level) == value)
            .Select(level => level - ((pair.M - 1) / 2.0))
            .OrderBy(point => Math.Abs(point - position))
            .First();
    }

    /// <summary>Finds a bit's piece in each cell right of 0, or null if one breaks inside a cell.</summary>
    public static LlrSegment[]? PerCell(Pair pair, int coarse, SumBit bit)
    {
        LlrSegment[] Pieces(double within) => [.. Enumerable.Range(0, pair.M / 2).Select(cell => At(pair, coarse, bit, cell + within))];
        LlrSegment[] lower = Pieces(0.25);
        return lower.SequenceEqual(Pieces(0.75)) ? lower : null;
    }
}
