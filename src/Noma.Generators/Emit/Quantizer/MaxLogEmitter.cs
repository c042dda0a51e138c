using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;

namespace Noma.Generators.Emit;

/// <summary>
/// Writes one max-log demapper. Each LLR is slope·(x − root)·factor. Slope and root come from a table where one vector
/// holds it, and otherwise from exact arithmetic, so all widths do the same three operations, and even agree on the sign of a zero.
/// </summary>
internal sealed class MaxLogEmitter(CodeWriter code, Pair pair, int coarse)
{
    /// <summary>Past this many bits, the JIT runs out of locals when it inlines the kernel and its stores into one loop.</summary>
    private const int MostInlinedBits = 6;

    private readonly string _cell = $"T.Min(x, {All(pair.LastBoundary())})";

    public void Emit()
    {
        if (pair.M <= 16)
        {
            EmitSegments();
        }

        string signature = $"void MaxLog{Word(coarse)}Coarse<T>(T position, T factor1, T factor2, ref Llrs<T> llrs)\n    where T : struct, IFloatLanes<T>";
        if (pair.HasSilentUser && coarse == 2)
        {
            code.Expression(KernelsEmitter.SameInEitherOrder, signature, "MaxLogOneCoarse(position, factor1, factor2, ref llrs)");
            return;
        }

        using (code.Kernel($"Computes max-log LLRs when user {coarse} is coarse.", signature, pair.Bits <= MostInlinedBits ? "AggressiveInlining" : CodeWriter.Alone))
        {
            code.Line("""
                // LLR = slope * (x - root) * factor. Slope and root are half the difference and half the sum of the nearest
                // points with the bit 0 and 1. A user's first bit is odd in the position, and the others are even.
                T sign = T.All(-0f);
                T x = T.Abs(position);
                T side = position & sign;
                """);
            if (pair.CellEntries() is > 0 and int entries)
            {
                using (code.Block($"// Where one vector holds a value for each cell, look them up. The size is known when compiling.\nif (Unsafe.SizeOf<T>() >= {4 * entries})"))
                {
                    code.Line($"T cell = T.Index({_cell});");
                    EachBit(bit => FromTable(bit, entries));
                    code.Line("return;");
                }
            }

            if (pair.M > 2)
            {
                code.Paragraph($"""
                    // Fold the axis at each bit's boundary in turn. A fold is half the nearest point's distance from that
                    // boundary, and "away" is the sign of the direction from the boundary to the point.
                    T point = T.Floor({_cell}) + {All(0.5)};
                    """);
            }

            EachBit(FromFolding);
        }
    }

    /// <summary>Writes the tables of the runtime's 512-bit demapper.</summary>
    private void EmitSegments()
    {
        using (code.Block($"""
            /// <summary>With user {coarse} coarse, LLR·N0/4d² = intercept + slope·2·(position - nearest boundary), at floor(2·position) + 17.</summary>
            public static ReadOnlySpan<sbyte> Segments{Word(coarse)}Coarse => new sbyte[]
            """, "};"))
        {
            foreach (SumBit bit in pair.SumBits(coarse).OrderBy(static bit => bit.Slot))
            {
                var table = HalfCellTable.Whole(pair, coarse, bit);
                code.Line($"// {bit}: intercepts, then slopes.\n{Row(table.Intercepts)}\n{Row(table.Slopes)}");
            }
        }
    }

    private void EachBit(Func<SumBit, string> line)
    {
        foreach (SumBit bit in pair.SumBits(coarse))
        {
            code.Paragraph($"// {bit}.");
            code.Line($"llrs.Bit{bit.Slot} = {line(bit)} * {(bit.IsOdd ? $"(factor{bit.User} ^ side)" : $"factor{bit.User}")};");
        }
    }

    private string FromTable(SumBit bit, int entries)
    {
        if (LlrSegment.PerCell(pair, coarse, bit) is not { } segments)
        {
            return SquareWave(bit, "near");
        }

        return $"{Pick(static segment => segment.Slope)}\n    * (x - {Pick(static segment => segment.Root)})";

        string Pick(Func<LlrSegment, double> part) => segments.Select(part).Distinct().Count() == 1
            ? All(part(segments[0]))
            : $"T.Pick(cell, {string.Join(", ", Enumerable.Range(0, entries).Select(cell => Float(cell < segments.Length ? part(segments[cell]) : 0)))})";
    }

    private string FromFolding(SumBit bit)
    {
        int height = bit.Height;
        int depth = pair.DepthOf(height);
        if (pair.M == 2)
        {
            return $"{All(0.5)} * x";
        }

        if (depth == 0)
        {
            code.Line($"T fold0 = point * {All(0.5)};\nT slope0 = fold0 + {All(0.25)};");
            return "slope0 * (x - (point - slope0))";
        }

        if (!bit.IsOdd || height > 0)
        {
            code.Line($"T offset{depth} = fold{depth - 1} - {All(AxisGeometry.BoundaryAt(height) / 2.0)};");
            code.Line($"T away{depth} = {(depth == 1 ? "offset1 & sign" : $"away{depth - 1} ^ (offset{depth} & sign)")};");
        }

        if (height > 0)
        {
            code.Line($"T fold{depth} = T.Abs(offset{depth});");
        }

        if (bit.IsOdd)
        {
            return SquareWave(bit, "rounded");
        }

        string slope = height == 0 ? All(-0.5) : $"slope{depth}";
        if (height > 0)
        {
            code.Line($"T {slope} = {All(-0.25)} - fold{depth};");
        }

        return $"{(depth == 1 ? slope : $"({slope} ^ away{depth - 1})")} * (x - (point + ({slope} ^ away{depth})))";
    }

    /// <summary>The fine user's first bit, the one place where the sum is not Gray-coded: it flips after every run of levels.</summary>
    private string SquareWave(SumBit bit, string rounded)
    {
        int run = bit.Wave.Run;
        string big = Rounder(run);
        code.Line($"""
            // It flips at every multiple of {run}. Round to the nearest.
            T {rounded} = T.Min({(run == 1 ? "x" : "point")}, {All(pair.LastFlip(bit))}) + {big};
            """);
        if (run == 1)
        {
            return $"({All(-0.5)} ^ ({rounded} << ToSign)) * (x - ({rounded} - {big}))";
        }

        code.Line($"T past = (point - ({rounded} - {big})) * {All(0.5)};\nT slope = {All(-0.25)} - T.Abs(past);");
        return $"(slope ^ ({rounded} << ToSign)) * (x - (point + (slope ^ (past & sign))))";
    }
}
