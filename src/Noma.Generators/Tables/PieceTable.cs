using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>The parts of the axis in which a bit's max-log LLR is one straight line.</summary>
internal enum Piece
{
    /// <summary>Each is d wide.</summary>
    HalfCell,

    /// <summary>Each is 2d wide, around a point.</summary>
    Cell,

    /// <summary>Each is 2d wide, around a boundary.</summary>
    Boundary,

    /// <summary>One line spans the axis, and the LLR is the largest of some such lines.</summary>
    Line,
}

/// <summary>A bit's max-log LLR right of 0, in whole numbers: LLR = 4d²/N0 · slope · (sample/d − root). The last piece goes on for ever.</summary>
internal sealed record PieceTable(Piece Piece, int[] Roots, int[] Slopes)
{
    /// <summary>The words that one byte shuffle can look up.</summary>
    public const int ShuffleEntries = 8;

    /// <summary>Tells whether a pair gets the fixed-point kernels, whose tables must fit a shuffle.</summary>
    public static bool FitsShuffle(Pair pair) => pair.M <= 2 * ShuffleEntries;

    /// <summary>
    /// Tabulates a bit for the fixed-point kernel. Where no user has more than QPSK, its lines need no index. Up to 8 levels
    /// all bits share the index of half-cells, of which 16 levels have too many.
    /// </summary>
    public static PieceTable[] ForShuffle(Pair pair, int coarse, SumBit bit)
    {
        PieceTable table = Of(pair, coarse, bit, pair.M <= ShuffleEntries ? Piece.HalfCell : bit.Wave.Run == 1 ? Piece.Boundary : Piece.Cell, ShuffleEntries);
        return pair is not { Bits1: <= 1, Bits2: <= 1 } ? [table] :
        [
            .. table.Roots.Zip(table.Slopes, static (root, slope) => (root, slope)).Distinct().Select(static line =>
                new PieceTable(Piece.Line, [.. Enumerable.Repeat(line.root, ShuffleEntries)], [.. Enumerable.Repeat(line.slope, ShuffleEntries)])),
        ];
    }

    public static PieceTable Of(Pair pair, int coarse, SumBit bit, Piece piece, int entries)
    {
        LlrSegment[] lines = [.. Enumerable.Range(0, entries).Select(entry => LlrSegment.At(pair, coarse, bit, (piece == Piece.HalfCell ? entry / 2.0 : entry) + 0.25))];
        return new(piece, [.. lines.Select(static line => (int)(2 * line.Root))], [.. lines.Select(static line => (int)(2 * line.Slope))]);
    }
}
