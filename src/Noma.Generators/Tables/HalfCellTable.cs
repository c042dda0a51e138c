using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>
/// A bit's max-log LLR as one straight line in each half of a cell, measured from the nearest boundary between two points.
/// With the factor 16·d²/N0, LLR = factor·(intercept/4 + slope·offset/2). Both are whole numbers.
/// </summary>
internal sealed record HalfCellTable(int[] Intercepts, int[] Slopes)
{
    /// <summary>
    /// Tabulates the whole axis for the 512-bit kernels: 32 entries, at floor(2·position) + 17, with the offset signed.
    /// The outermost half-cell on each side goes on for ever, and entries beyond it are 0.
    /// </summary>
    public static HalfCellTable Whole(Pair pair, int coarse, SumBit bit) => Of(32, entry => Line(pair, coarse, bit, entry - 17));

    /// <summary>Tabulates 16 half-cells for the word kernels, going right (1) or left (−1) from a boundary, with the offset's magnitude.</summary>
    public static HalfCellTable From(Pair pair, int coarse, SumBit bit, int boundary, int direction) => Of(16, entry =>
    {
        int halfCell = direction > 0 ? (2 * boundary) + entry : (2 * boundary) - 1 - entry;
        (int intercept, int slope) = Line(pair, coarse, bit, halfCell);
        return (intercept, halfCell % 2 == 0 ? slope : -slope);
    });

    /// <summary>Gives each of some tables an equal share of 16 entries, for its first ones.</summary>
    public static HalfCellTable Shared(HalfCellTable[] tables) => new(
        [.. tables.SelectMany(table => table.Intercepts.Take(16 / tables.Length))], [.. tables.SelectMany(table => table.Slopes.Take(16 / tables.Length))]);

    public HalfCellTable Negated() => Of(Slopes.Length, entry => (-Intercepts[entry], -Slopes[entry]));

    private static HalfCellTable Of(int entries, Func<int, (int Intercept, int Slope)> line)
    {
        (int Intercept, int Slope)[] lines = [.. Enumerable.Range(0, entries).Select(line)];
        return new([.. lines.Select(static line => line.Intercept)], [.. lines.Select(static line => line.Slope)]);
    }

    private static (int Intercept, int Slope) Line(Pair pair, int coarse, SumBit bit, int halfCell)
    {
        double position = (halfCell / 2.0) + 0.25;
        if (Math.Abs(position) > (pair.M - 1) / 2.0)
        {
            return default;
        }

        var segment = LlrSegment.At(pair, coarse, bit, position);
        return ((int)(4 * segment.Slope * (Math.Round(position) - segment.Root)), (int)(2 * segment.Slope));
    }
}
