using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>
/// One straight piece of a max-log LLR: gain·slope·(position − root). With p0 and p1 the nearest points whose bit is 0
/// and 1, the slope is (p0 − p1)/2 and the root is (p0 + p1)/2.
/// </summary>
internal readonly record struct LlrSegment(double Slope, double Root)
{
    /// <summary>Finds a bit's piece in each cell right of 0 by trying every point, or null if one breaks inside a cell.</summary>
    public static LlrSegment[]? PerCell(Pair pair, int coarse, int user, int bit)
    {
        int[] cells = [.. Enumerable.Range(0, pair.M / 2)];
        return cells.All(cell => At(cell + 0.25) == At(cell + 0.75)) ? [.. cells.Select(cell => At(cell + 0.25))] : null;

        LlrSegment At(double position)
        {
            double zero = Nearest(position, 0);
            double one = Nearest(position, 1);
            return new((zero - one) / 2, (zero + one) / 2);
        }

        double Nearest(double position, int value) => Enumerable.Range(0, pair.M)
            .Where(level => ((Pam.Label(pair.IndexOf(user, coarse, level), 1 << pair.BitsOf(user)) >> (pair.BitsOf(user) - 1 - bit)) & 1) == value)
            .Select(level => level - ((pair.M - 1) / 2.0))
            .OrderBy(point => Math.Abs(point - position))
            .First();
    }
}
