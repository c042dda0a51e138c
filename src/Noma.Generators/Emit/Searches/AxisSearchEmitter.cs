using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;
using static Noma.Generators.Emit.SearchParts;

namespace Noma.Generators.Emit;

/// <summary>Writes the joint searches for gains that are in phase, where each axis tries the small user's levels alone.</summary>
internal sealed class AxisSearchEmitter(CodeWriter code, SearchPlan plan)
{
    /// <summary>Serves offsets that keep their sign.</summary>
    private const string Outwards = "T outwards = beyond ^ (inside & T.All(-0f)); // The distance past the box, with the sample's sign.";

    private const string ToDifferences = "// Compare the least metrics of each bit's two values.";

    private static readonly string Least = Room("AxisRoom.Least + index");

    private readonly SearchParts _parts = new(code, plan);

    private int SmallLevels => plan.Levels(plan.Small);

    public void Emit()
    {
        using (code.Kernel($"Finds user {plan.Small}'s level of the nearest sum on one axis.", $"T SearchLevel<TSelf, T>(T inside, T beyond, T cross){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}"))
        {
            code.Line($"T least = T.All(float.MaxValue);\nT best = {All(LevelGroups.Place(0, SmallLevels))};");
            EachSliced("best = T.IfLess(metric, least, level, best);\nleast = T.Min(metric, least);");
            code.Paragraph("return best;");
        }

        _parts.Declare(RoomLayout.Axis(plan));
        using (code.Kernel(
            "Finds both users' differences on one axis. The other axis has the places in between.",
            $"void SearchAxisDifferences<TSelf, T>(in T inside, in T beyond, in T cross, ref T room, ref T differences){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}",
            CodeWriter.Alone))
        {
            if (plan.FlipsOnAxis)
            {
                _parts.Clear("AxisRoom.Flips", "AxisRoom.Rest");
                EachSliced($"{Least} = metric;\n{Room("AxisRoom.Rest")} = rest;\nFlip({Room("AxisRoom.Rest")}, beyond, {Least}, ref {Room("AxisRoom.Flips")});");
                code.Paragraph(ToDifferences);
                _parts.FlipDifferences("AxisRoom.Flips", "AxisI");
            }
            else
            {
                EmitEveryPoint();
            }

            _parts.Differences(plan.Small, "AxisRoom.Least", $"User{plan.Small}");
        }
    }

    /// <summary>Writes the loop over the small user's levels, with the metric of the large user's nearest level at each.</summary>
    private void EachSliced(string body)
    {
        if (plan.Rounds(plan.Large))
        {
            code.Line(Outwards);
            EachLevel($"T miss = {_parts.RoundedMiss(plan.Large, $"rest - {All(0.5)}")};\nT metric = miss * (miss + outwards);\n{body}");
        }
        else
        {
            EachLevel($"T miss = {_parts.Miss(plan.Large, "rest")};\nT metric = miss * (miss + beyond);\n{body}");
        }
    }

    private void EmitEveryPoint()
    {
        int[] levels = [.. Enumerable.Range(0, plan.Levels(plan.Large))];
        code.Line($"// The least metric at each level of user {plan.Large}.\nT {string.Join(", ", levels.Select(level => $"least{level} = T.All(float.MaxValue)"))};\n{Outwards}");
        IEnumerable<string> points = levels.Select(level => $"""
            T miss{level} = rest - {All(LevelGroups.Place(level, levels.Length))};
            T metric{level} = miss{level} * (miss{level} + outwards);
            least{level} = T.Least(metric{level}, least{level});
            """);
        EachLevel($"{string.Join("\n", points)}\n{Least} = {Tree("T.Least", [.. levels.Select(level => $"metric{level}")])};");
        code.Paragraph(ToDifferences);
        _parts.Differences(plan.Large, level => $"least{level}", bit => At("differences", $"User{plan.Large} + {bit}"), "OfLarge");
    }

    private void EachLevel(string body)
    {
        code.Paragraph($"// Try each level of user {plan.Small}.\nT level = {All(LevelGroups.Place(0, SmallLevels))};");
        using (code.Block($"for (nint index = 0; index < {SmallLevels}; index++, level += {All(1)})"))
        {
            code.Line($"// A metric is the squared distance, less the part past the box, which all points share.\nT rest = inside - (cross * level);\n{body}");
        }
    }
}
