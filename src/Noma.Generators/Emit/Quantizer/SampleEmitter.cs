using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Emit;

/// <summary>Writes the hard detectors of one sample: a position to indexes, and indexes to labels.</summary>
internal sealed class SampleEmitter(CodeWriter code, Pair pair)
{
    public void Emit() => Array.ForEach<Action<int>>([EmitSlice, EmitLabel, EmitSumLabel], emit => Array.ForEach([1, 2], emit));

    private void EmitSlice(int coarse)
    {
        using (code.Kernel($"Quantizes one axis when user {coarse} is coarse, and so has the level's high bits.", $"void Slice{Literal.Word(coarse)}Coarse(float position, out int index1, out int index2)"))
        {
            code.Line($"""
                int level = Quantizer.Floor(position, {Literal.Float(-pair.Middle())}, {Literal.Float(pair.LastBoundary())}) + {pair.Middle()};
                index{coarse} = level >> {pair.ShiftOf(coarse, coarse)};
                index{3 - coarse} = level & {(1 << pair.BitsOf(3 - coarse)) - 1};
                """);
        }
    }

    private void EmitLabel(int user)
    {
        string signature = $"int Label{user}(int i, int q)";
        if (pair.BitsOf(user) == 0)
        {
            code.Expression($"User {user} is silent, so its label has no bits.", signature, "0");
            return;
        }

        using (code.Kernel($"Labels a symbol of user {user}: the inverted Gray codes of I and Q, interleaved.", signature))
        {
            IEnumerable<string> terms = Enumerable.Range(0, pair.BitsOf(user)).Select(static bit =>
                $"((grayI & {1 << bit}) << {bit + 1}) | {(bit == 0 ? "(grayQ & 1)" : $"((grayQ & {1 << bit}) << {bit})")}");
            code.Line($"int grayI = ~(i ^ (i >> 1));\nint grayQ = ~(q ^ (q >> 1));\nreturn {string.Join("\n    | ", terms)};");
        }
    }

    private void EmitSumLabel(int coarse) => code.Expression(
        $"Gives the bits of a level when user {coarse} is coarse: the inverted Gray code, which starts afresh at the fine user's first bit.",
        $"int Label{Literal.Word(coarse)}Coarse<TSelf>(int level){KernelsEmitter.OnSelf}",
        $"~(level ^ ((level >> 1) & {Literal.Hex(LabelTables.GrayMask(pair, coarse))})) & {pair.M - 1}");
}
