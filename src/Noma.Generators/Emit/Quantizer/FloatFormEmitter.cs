using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;

namespace Noma.Generators.Emit;

/// <summary>
/// Writes byte LLRs in floats. At a distance u from a bit's nearest boundary, of which m are whole cells, its LLR has the
/// magnitude factor·(m + 1)·(2u − m)/4.
/// </summary>
internal sealed class FloatFormEmitter(CodeWriter code, Pair pair)
{
    /// <summary>The height of the boundary at which the axis was last folded, if it was.</summary>
    private int? _foldedAt;

    public void Emit(SumBit[] bits)
    {
        if (pair.M <= 4)
        {
            Array.ForEach(bits, EmitLines);
            return;
        }

        code.Paragraph("// At a distance u from a bit's boundary, of which m are whole cells, its LLR is factor * (m + 1)(2u - m) / 4. From the middle, those are:");
        Axes("T cell# = T.Floor(inner#);");
        Axes($"T cells# = cell# + {All(1)};");
        Axes("T reach# = x# + x# - cell#;");
        foreach (IGrouping<int, SumBit> user in bits.GroupBy(static bit => bit.User))
        {
            code.Paragraph($"// Only negative floats saturate as they convert, so the factor is negated.\nT quarter{user.Key} = samples.Factor{user.Key} * {All(-0.25)};");
            foreach (SumBit bit in user)
            {
                code.Paragraph($"// {bit}.");
                if (pair.DepthOf(bit.Height) == 0)
                {
                    Store(bit, $"cells# * quarter{bit.User} * reach#", isNegative: true);
                }
                else if (bit.IsOdd)
                {
                    EmitSquareWave(bit);
                }
                else
                {
                    EmitGray(bit);
                }
            }
        }
    }

    /// <summary>With up to four levels, an LLR is one straight line, or the larger or smaller of two.</summary>
    private void EmitLines(SumBit bit)
    {
        bool isTop = pair.DepthOf(bit.Height) == 0;
        code.Paragraph($"// {bit}.\nT half{bit.Slot} = samples.Factor{bit.User} * {All(isTop ? -0.5 : 0.5)};");
        if (isTop && pair.M == 4)
        {
            code.Line($"T one = {All(1)};");
            Axes("T inside# = one - x#;");
        }

        string shape = pair.M == 2 ? "x#" : isTop ? "T.Max(x#, x# - inside#)" : bit.IsOdd ? "T.Min(x#, inside#)" : "inside#";
        Store(bit, $"{shape} * half{bit.Slot}", isNegative: isTop);
    }

    /// <summary>The fine user's first bit, the one place where the sum is not Gray-coded.</summary>
    private void EmitSquareWave(SumBit bit)
    {
        int run = bit.Wave.Run;
        string big = Rounder(run);
        code.Line($"// It flips at every multiple of {run}. Round to the nearest.");
        Axes($"T flip# = T.Min(x#, {All(pair.LastFlip(bit))}) + {big};");
        Axes($"T short# = (flip# - {big} - x#) ^ (flip# << ToSign);");
        if (run == 1)
        {
            Store(bit, $"(short# + short#) * quarter{bit.User}");
            return;
        }

        Axes("T away# = T.Abs(short#);");
        Axes($"T whole# = T.Floor(T.Min(away#, {All(run - 1)}));");
        Store(bit, $"((whole# + {All(1)}) ^ short# ^ away#) * (away# + away# - whole#) * quarter{bit.User}");
    }

    /// <summary>A bit of the Gray code, whose boundaries all come to one place when the axis is folded at those of the bits above.</summary>
    private void EmitGray(SumBit bit)
    {
        if (_foldedAt is null)
        {
            code.Line("// Each fold keeps the nearest point's place, and twice the sample's offset from that point, both exact.");
            Axes("T point#;");
            Axes("T twice# = reach# - cells#;");
            Axes("T before#;");
            _foldedAt = pair.Bits - 1;
        }

        foreach (int height in AxisGeometry.FoldsTo(bit, _foldedAt.Value))
        {
            Axes(pair.DepthOf(height) == 1 ? $"before# = {All(AxisGeometry.BoundaryAt(height) - 0.5)} - cell#;" : $"before# = {All(AxisGeometry.BoundaryAt(height))} - point#;");
            Axes("point# = T.Abs(before#);");
            Axes("twice# ^= before# & T.All(-0f);");
            _foldedAt = height;
        }

        string plusTwice = pair.KeepsOffsetSign(_foldedAt.Value) ? "+ twice#" : "- twice#";
        if (bit.Height == 0)
        {
            Store(bit, $"(point# + point# - {All(2)} {plusTwice}) * quarter{bit.User}");
            return;
        }

        Axes($"T cells{bit.Slot}# = point# + {All(0.5)};");
        Axes($"T llr{bit.Slot}# = T.ToIntegers(cells{bit.Slot}# * quarter{bit.User} * (cells{bit.Slot}# {plusTwice}));");
        code.Line($"words.Bit{bit.Slot} = T.MultiplyFractions(T.ToWords(llr{bit.Slot}I, llr{bit.Slot}Q), T.OppositeSigns(beforeI, beforeQ) & known);");
    }

    /// <summary>Rounds to words. Only negative floats saturate as they convert, so any others are limited first.</summary>
    private void Store(SumBit bit, string llr, bool isNegative = false)
    {
        Axes($"T llr{bit.Slot}# = T.ToIntegers({(isNegative ? llr : $"T.Min({llr}, T.All(short.MaxValue))")});");
        WordsEmitter.Store(code, bit, $"T.ToWords(llr{bit.Slot}I, llr{bit.Slot}Q)");
    }

    private void Axes(string statement) => WordsEmitter.Axes(code, statement);
}
