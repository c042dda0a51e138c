using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;

namespace Noma.Generators.Emit;

/// <summary>Writes byte LLRs in 16-bit lanes, from a <see cref="HalfCellTable"/> for each bit.</summary>
/// <remarks>
/// The factor, and the factor times the offset, are found in floats, so they are precise at any SNR. They saturate to words only
/// where every LLR that they enter is past 127. A result is off by less than 4/3: 1/2 from each of two products, up to 72/256
/// from the rounding of the factor, and up to 8/256 from that of the offset.
/// </remarks>
internal sealed class TableFormEmitter(CodeWriter code, Pair pair, WordPlan plan)
{
    public void Emit(SumBit[] bits)
    {
        code.Paragraph("// The nearest boundary between two points, and the offset from it.");
        WordsEmitter.Axes(code, "T boundary# = T.ToIntegers(inner#);");
        WordsEmitter.Axes(code, "T offset# = x# - T.ToFloats(boundary#);");
        code.Paragraph($"""
            // The middle of the sample's half-cell. Its high byte counts half-cells, and indexes a table.
            const int CellBits = {WordPlan.CellBits}, Cell = 1 << CellBits;
            T toMiddle = (T.IsNegative(T.ToWords(offsetI, offsetQ)) & T.AllWords(-Cell / 2)) ^ T.AllWords(Cell / 4);
            T place = T.AddWords(T.ToWords(boundaryI, boundaryQ) << CellBits, toMiddle);
            """);
        WordsEmitter.Axes(code, "offset# = T.Abs(offset#);");
        if (plan.IsShared)
        {
            code.Paragraph("// Where user 2 is coarse, the last eight entries apply.\nplace ^= isTwoWords & T.AllWords(4 * Cell);");
        }

        if (!plan.IsWhole && bits.Any(static bit => !bit.IsOdd))
        {
            code.Paragraph($"// Fold the axis at the boundaries of the high bits. The Gray code's last {WordPlan.Highest + 1} bits then repeat in every part.\nT past;\nT entry = place;");
            foreach (int height in plan.Folds)
            {
                code.Line($"past = T.AddWords(entry, T.AllWords(-{AxisGeometry.BoundaryAt(height)} * Cell));\nentry = T.AbsWords(past);");
            }
        }

        code.Paragraph("""
            // A table's entry counts 256, and a product of words is divided by 32,768. LLR = factor * (intercept / 4 + slope * offset / 2).
            // The words are negated, because only negative floats saturate as they convert.
            const float PerEntry = -32768f / 256;
            """);
        foreach (IGrouping<int, SumBit> user in bits.GroupBy(static bit => bit.User))
        {
            code.Paragraph($"""
                // User {user.Key}'s factor times the offset, and alone, as words.
                T perOffset{user.Key} = samples.Factor{user.Key} * T.All(PerEntry / 2);
                T offset{user.Key} = T.ToWords(T.ToIntegers(offsetI * perOffset{user.Key}), T.ToIntegers(offsetQ * perOffset{user.Key}));
                """);
            if (user.Any(plan.HasIntercepts))
            {
                code.Line($"T factor{user.Key} = T.ToIntegers(samples.Factor{user.Key} * T.All(PerEntry / 4));\nfactor{user.Key} = T.ToWords(factor{user.Key}, factor{user.Key});");
            }

            foreach (SumBit bit in user)
            {
                code.Paragraph($"// {bit}.");
                WordsEmitter.Store(code, bit, Words(bit));
            }
        }
    }

    private static string Times(int[] table, string entry, string words) =>
        $"T.MultiplyFractions(T.Entry({entry}, {Packed(table.Take(8))}, {Packed(table.Skip(8))}), {words})";

    private string Words(SumBit bit)
    {
        if (plan.IsWhole || !bit.IsOdd)
        {
            string llr = LookUp(bit, plan.IsWhole ? "place" : "entry");
            return !plan.IsWhole && bit.Height == WordPlan.Highest ? $"T.WithSign({llr}, past)" : llr;
        }

        int run = bit.Wave.Run;
        code.Line($"""
            // It flips at every multiple of {run}. Round to the nearest, and change the sign before it and at every other one.
            T flip = T.AddWords(T.MinWords(place, T.AllWords({pair.LastFlip(bit)} * Cell)), T.AllWords({run} * Cell / 2)) & T.AllWords(-{run} * Cell);
            T fromFlip = T.SubtractWords(place, flip);
            T flipEntry = T.AbsWords(fromFlip);
            """);
        return $"T.WithSign({LookUp(bit, "flipEntry")}, fromFlip ^ (flip << {WordPlan.FlipToSign(bit)}))";
    }

    /// <summary>Writes the sum of a bit's two products.</summary>
    private string LookUp(SumBit bit, string entry)
    {
        // The words are negative, so the table is negated too. An odd bit is stored negated, which undoes that.
        HalfCellTable table = bit.IsOdd ? plan.Table(bit) : plan.Table(bit).Negated();
        code.Line($"""
            // Slopes: {string.Join(" ", table.Slopes.Select(Int))}
            T llr{bit.Slot} = {Times(table.Slopes, entry, $"offset{bit.User}")};
            """);
        if (plan.HasIntercepts(bit))
        {
            code.Line($"""
                // Intercepts: {string.Join(" ", table.Intercepts.Select(Int))}
                llr{bit.Slot} = T.AddWords(llr{bit.Slot}, {Times(table.Intercepts, entry, $"factor{bit.User}")});
                """);
        }

        return $"llr{bit.Slot}";
    }
}
