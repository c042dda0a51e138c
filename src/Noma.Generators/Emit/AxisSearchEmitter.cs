using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;
using static Noma.Generators.Emit.SearchParts;

namespace Noma.Generators.Emit;

/// <summary>Writes the joint searches for gains that are in phase, where each axis tries the small user's levels alone.</summary>
internal sealed class AxisSearchEmitter(CodeWriter code, Pair pair)
{
    private const string Axis = "T inside, T beyond, T cross";

    private readonly SearchParts _parts = new(code, pair);

    public void Emit()
    {
        int levels = _parts.Levels(_parts.Small);
        using (code.Kernel($"Finds user {_parts.Small}'s level of the nearest sum on one axis.", $"T SearchLevel<TSelf, T>({Axis}){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}"))
        {
            code.Line($"T least = T.All(float.MaxValue);\nT best = {All(LevelGroups.Place(0, levels))};");
            EachLevel("best = T.IfLess(metric, least, level, best);\nleast = T.Min(metric, least);");
            code.Paragraph("return best;");
        }

        using (code.Kernel(
            "Finds both users' differences on one axis.",
            $"void SearchAxisDifferences<TSelf, T>({Axis}, ref T room, ref T differences){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}",
            CodeWriter.Alone))
        {
            _parts.Clear(levels, levels + (2 * pair.BitsOf(_parts.Large)));
            EachLevel($"""
                {Room("index")} = metric;
                Flip(rest, beyond, metric, ref {Room(levels)});
                """);
            code.Paragraph("// The other axis has the places in between.");
            _parts.FlipDifferences(levels, 0);
            _parts.Differences(_parts.Small, 0, $"Unsafe.Add(ref differences, {2 * pair.SlotOf(_parts.Small, 0)})");
        }
    }

    private void EachLevel(string body)
    {
        int levels = _parts.Levels(_parts.Small);
        code.Paragraph($"T level = {All(LevelGroups.Place(0, levels))};");
        using (code.Block($"for (nint index = 0; index < {levels}; index++, level += {All(1)})"))
        {
            code.Line($"""
                // This is the squared distance, less the part past the box, which all points share.
                T rest = inside - (cross * level);
                T miss = {_parts.Miss(_parts.Large, "rest")};
                T metric = miss * (miss + beyond);
                {body}
                """);
        }
    }
}
