using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes byte LLRs that never leave 16-bit words: each bit's <see cref="PieceTable"/>, and the kernel that reads them.</summary>
internal sealed class FixedPointEmitter(CodeWriter code, Pair pair)
{
    public void Emit()
    {
        code.Paragraph("/// <summary>The sum is small enough for the fixed-point kernels.</summary>\npublic static bool HasFixedPointKernels => true;");
        foreach (int coarse in new[] { 1, 2 })
        {
            (SumBit Bit, PieceTable Table)[] rows =
                [.. from bit in pair.SumBits(coarse) orderby bit.Slot from table in PieceTable.ForShuffle(pair, coarse, bit) select (bit, table)];
            EmitPieces(coarse, rows);
            EmitKernel(coarse, rows);
        }
    }

    private static string Read(Piece piece, int table) =>
        piece == Piece.Line ? $"T.ReadWords(ref pieces, {table})" : $"T.LookUpWords(ref pieces, {table}, samples.{piece})";

    private void EmitPieces(int coarse, (SumBit Bit, PieceTable Table)[] rows)
    {
        using (code.Block($"""
            /// <summary>With user {coarse} coarse, LLR = 4d²/N0 * slope * (sample/d - root) in each piece of the axis right of 0.</summary>
            public static ReadOnlySpan<sbyte> Pieces{Literal.Word(coarse)}Coarse => new sbyte[]
            """, "};"))
        {
            foreach ((SumBit bit, PieceTable table) in rows)
            {
                code.Line($"// {bit}: roots, then slopes.\n{Literal.Row(table.Roots)}\n{Literal.Row(table.Slopes)}");
            }
        }
    }

    private void EmitKernel(int coarse, (SumBit Bit, PieceTable Table)[] rows)
    {
        using (code.Kernel(
            $"Computes max-log LLRs as words when user {coarse} is coarse. A user's first bit is odd in the sample, and the others are even.",
            $"void FixedPoint{Literal.Word(coarse)}Coarse<T>(in Placed<T> samples, ref byte pieces, ref Llrs<T> words){KernelsEmitter.OnWords}"))
        {
            foreach (IGrouping<SumBit, int> bit in Enumerable.Range(0, rows.Length).GroupBy(row => rows[row].Bit))
            {
                code.Paragraph($"// {bit.Key}.");
                foreach (int row in bit)
                {
                    code.Line($"""
                        T past{row} = T.SubtractWords(samples.Magnitude, {Read(rows[row].Table.Piece, 2 * row)});
                        T line{row} = T.MultiplyFractions(past{row}, {Read(rows[row].Table.Piece, (2 * row) + 1)});
                        """);
                }

                string llr = bit.Select(static row => $"line{row}").Aggregate(static (first, second) => $"T.MaxWords({first}, {second})");
                code.Line($"words.Bit{bit.Key.Slot} = {(bit.Key.IsOdd ? $"T.WithSign({llr}, samples.Sign)" : llr)};");
            }
        }
    }
}
