using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;

namespace Noma.Generators.Emit;

/// <summary>
/// Writes one max-log demapper. Each LLR is slope·(x − root)·gain. Slope and root come from a table where one vector
/// holds it, and otherwise from exact arithmetic, so all widths round the same three operations.
/// </summary>
internal sealed class MaxLogEmitter(CodeWriter code, Pair pair, int coarse)
{
    /// <summary>Past this many bits, the JIT runs out of locals when it inlines the kernel and its stores into one loop.</summary>
    private const int MostInlinedBits = 6;

    private readonly string _cell = $"T.Min(x, {All((pair.M / 2) - 1)})";

    public void Emit()
    {
        if (pair.M <= 16)
        {
            EmitSegments();
        }

        string signature = $"void MaxLog{Word(coarse)}Coarse<T>(T position, T gain1, T gain2, ref Llrs<T> llrs)\n    where T : struct, IFloatLanes<T>";
        if (pair.HasSilentUser && coarse == 2)
        {
            code.Expression("With a silent user, the order makes no difference.", signature, "MaxLogOneCoarse(position, gain1, gain2, ref llrs)");
            return;
        }

        using (code.Kernel($"Computes max-log LLRs when user {coarse} is coarse.", signature, pair.Bits <= MostInlinedBits ? "AggressiveInlining" : "NoInlining | AggressiveOptimization"))
        {
            code.Line("""
                // LLR = slope * (x - root) * gain. Slope and root are half the difference and half the sum of the nearest
                // points with the bit 0 and 1. A user's first bit is odd in the position, and the others are even.
                T sign = T.All(-0f);
                T x = T.Abs(position);
                T side = position & sign;
                """);
            if (pair.M is > 2 and <= 32)
            {
                int entries = pair.M == 32 ? 16 : 8;
                using (code.Block($"// Where one vector holds a value for each cell, look them up. The size is known when compiling.\nif (Unsafe.SizeOf<T>() >= {4 * entries})"))
                {
                    code.Line($"T cell = T.Index({_cell});");
                    EachBit((user, bit, _) => FromTable(user, bit, entries));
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

            EachBit((_, bit, height) => FromFolding(bit, height));
        }
    }

    /// <summary>Writes the tables of the runtime's 16-bit demapper.</summary>
    private void EmitSegments()
    {
        using (code.Block($"""
            /// <summary>With user {coarse} coarse, LLR·N0/4d² = intercept + slope·2·(position - nearest boundary), at floor(2·position) + 17.</summary>
            public static ReadOnlySpan<sbyte> Segments{Word(coarse)}Coarse => new sbyte[]
            """, "};"))
        {
            foreach (int user in pair.Users)
            {
                for (int bit = 0; bit < pair.BitsOf(user); bit++)
                {
                    (double Intercept, double Slope)[] halves = [.. Enumerable.Range(0, 32).Select(entry => HalfCell(user, bit, entry - 17))];
                    code.Line($"""
                        // User {user}, bit {bit}: intercepts, then slopes.
                        {string.Join(" ", halves.Select(static half => Int((int)half.Intercept) + ","))}
                        {string.Join(" ", halves.Select(static half => Int((int)half.Slope) + ","))}
                        """);
                }
            }
        }
    }

    /// <summary>The outermost half-cell on each side goes on for ever. Entries beyond it are 0.</summary>
    private (double Intercept, double Slope) HalfCell(int user, int bit, int half)
    {
        double position = (half / 2.0) + 0.25;
        var segment = LlrSegment.At(pair, coarse, user, bit, position);
        return Math.Abs(position) < (pair.M - 1) / 2.0 ? (4 * segment.Slope * (Math.Round(position) - segment.Root), 2 * segment.Slope) : default;
    }

    /// <summary>Writes each bit, from the top of the level down. A height is the bit's place in the level.</summary>
    private void EachBit(Func<int, int, int, string> line)
    {
        int height = pair.Bits;
        foreach (int user in pair.Users.OrderBy(user => user != coarse))
        {
            for (int bit = 0; bit < pair.BitsOf(user); bit++)
            {
                code.Paragraph($"// User {user}, bit {bit} of the axis.");
                string value = line(user, bit, --height);
                code.Line($"llrs.Bit{pair.SlotOf(user, bit)} = {value} * {(bit == 0 ? $"(gain{user} ^ side)" : $"gain{user}")};");
            }
        }
    }

    private string FromTable(int user, int bit, int entries)
    {
        if (LlrSegment.PerCell(pair, coarse, user, bit) is not { } segments)
        {
            return SquareWave(1, "near");
        }

        return $"{Pick(static segment => segment.Slope)}\n    * (x - {Pick(static segment => segment.Root)})";

        string Pick(Func<LlrSegment, double> part) => segments.Select(part).Distinct().Count() == 1
            ? All(part(segments[0]))
            : $"T.Pick(cell, {string.Join(", ", Enumerable.Range(0, entries).Select(cell => Float(cell < segments.Length ? part(segments[cell]) : 0)))})";
    }

    private string FromFolding(int bit, int height)
    {
        int step = pair.Bits - 1 - height;
        if (pair.M == 2)
        {
            return $"{All(0.5)} * x";
        }

        if (step == 0)
        {
            code.Line($"T fold0 = point * {All(0.5)};\nT slope0 = fold0 + {All(0.25)};");
            return "slope0 * (x - (point - slope0))";
        }

        if (bit > 0 || height > 0)
        {
            code.Line($"T offset{step} = fold{step - 1} - {All((1 << height) / 2.0)};");
            code.Line($"T away{step} = {(step == 1 ? "offset1 & sign" : $"away{step - 1} ^ (offset{step} & sign)")};");
        }

        if (height > 0)
        {
            code.Line($"T fold{step} = T.Abs(offset{step});");
        }

        if (bit == 0)
        {
            return SquareWave(1 << height, "rounded");
        }

        string slope = height == 0 ? All(0.5) : $"slope{step}";
        if (height > 0)
        {
            code.Line($"T {slope} = fold{step} + {All(0.25)};");
        }

        return $"{(step == 1 ? slope : $"({slope} ^ away{step - 1})")} * (point - ({slope} ^ away{step}) - x)";
    }

    /// <summary>The fine user's first bit, the one place where the sum is not Gray-coded: it flips after every run of levels.</summary>
    private string SquareWave(int run, string rounded)
    {
        string big = All(1.5 * (1 << 23) * run);
        code.Line($"""
            // It flips at every multiple of {run}. Adding the constant rounds to the nearest, with its parity in the last bit.
            T {rounded} = T.Min({(run == 1 ? "x" : "point")}, {All((pair.M / 2) - run)}) + {big};
            """);
        if (run == 1)
        {
            return $"({All(0.5)} ^ ({rounded} << 31)) * ({rounded} - {big} - x)";
        }

        code.Line($"T past = (point - ({rounded} - {big})) * {All(0.5)};\nT slope = T.Abs(past) + {All(0.25)};");
        return $"(slope ^ ({rounded} << 31)) * (point - (slope ^ (past & sign)) - x)";
    }
}
