using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;

namespace Noma.Generators.Emit;

/// <summary>Writes what the joint searches share: places in the room, slicing a user, flipping its bits, and turning least metrics into differences.</summary>
internal sealed class SearchParts(CodeWriter code, SearchPlan plan)
{
    /// <summary>Writes a vector at a place after another.</summary>
    public static string At(string first, string place) => $"Unsafe.Add(ref {first}, {place})";

    /// <summary>Writes a vector of the room, some vectors into a named part.</summary>
    public static string Room(string part, int index = 0, string first = "room") => At(first, index == 0 ? part : $"{part} + {index}");

    /// <summary>Joins values in pairs, so that few wait for each other.</summary>
    public static string Tree(string join, string[] values) =>
        values.Length == 1 ? values[0] : $"{join}({Tree(join, [.. values.Take(values.Length / 2)])}, {Tree(join, [.. values.Skip(values.Length / 2)])})";

    /// <summary>Writes the names of a room's places.</summary>
    public void Declare(RoomLayout room)
    {
        using (code.Block($"/// <summary>The places in the room of {room.Summary}.</summary>\nprivate static class {room.Name}"))
        {
            room.Parts.ForEach(part => code.Line($"public const int {part.Name} = {part.Start}; // {part.Holds}"));
        }
    }

    /// <summary>Writes one statement for each of some columns.</summary>
    public void Each(int[] columns, Func<int, string> statement) => code.Line(string.Join("\n", columns.Select(statement)));

    /// <summary>Writes the signed offset from a user's nearest level, by rounding. The position is half a step lower, so that the levels are integers.</summary>
    public string RoundedMiss(int user, string lowered) => $"T.Miss({lowered}, {Float(plan.Levels(user) / 2)})";

    /// <summary>Writes the offset from a user's nearest level. Each fold halves its constellation.</summary>
    public string Miss(int user, string rest) => plan.Folds(user).Aggregate(rest, static (folded, middle) => $"T.Fold({folded}, {Float(middle)})");

    /// <summary>Writes a user's differences of one axis at a place, from the least metrics in a part of the room.</summary>
    public void Differences(int user, string part, string place)
    {
        if (plan.Levels(user) > SearchPlan.Unrolled)
        {
            code.Line($"Label{plan.Levels(user)}Levels(ref {Room(part)}, ref {At("differences", place)});");
        }
        else
        {
            Differences(user, level => Room(part, level), bit => At("differences", $"{place} + {bit}"), "Of" + part.Split('.')[1]);
        }
    }

    /// <summary>Writes a user's differences of one axis, from least metrics or from best scores. A suffix keeps the locals of two calls apart.</summary>
    public void Differences(int user, Func<int, string> best, Func<string, string> differenceOf, string suffix, bool ofScores = false)
    {
        string better = ofScores ? "T.Max" : "T.Min";
        string[] groups = [.. LevelGroups.ByLabel(plan.Levels(user)).Select(best)];
        for (int bit = 0; groups.Length > 1; bit++)
        {
            (string[] zeros, string[] ones) = ([.. groups.Take(groups.Length / 2)], [.. groups.Skip(groups.Length / 2)]);
            code.Line($"{differenceOf($"Bit{bit}")} = {Tree(better, ofScores ? zeros : ones)}\n    - {Tree(better, ofScores ? ones : zeros)};");
            groups = [.. zeros.Select((_, label) => $"bit{bit + 1}Is{label}{suffix}")];
            for (int label = 0; label < groups.Length && groups.Length > 1; label++)
            {
                code.Line($"T {groups[label]} = {better}({zeros[label]}, {ones[label]});");
            }
        }
    }

    /// <summary>Writes the start of the least metrics from one part of the room up to another.</summary>
    public void Clear(string first, string end) =>
        code.Line($"// Every least metric starts at the largest.\nfor (nint place = {first}; place < {end}; place++)\n{{\n    {Room("place")} = T.All(float.MaxValue);\n}}");

    /// <summary>Writes the large user's differences of one axis, from its least metrics with each bit 0 and 1.</summary>
    public void FlipDifferences(string part, string axis)
    {
        for (int bit = 0; bit < plan.Pair.BitsOf(plan.Large); bit++)
        {
            code.Line($"{At("differences", $"User{plan.Large} + {axis} + Bit{bit}")} = {Room($"{part} + Bit{bit}", 1)} - {Room($"{part} + Bit{bit}")};");
        }
    }

    /// <summary>Writes the method that flips each bit of the large user.</summary>
    public void EmitFlip()
    {
        int bits = plan.Pair.BitsOf(plan.Large);
        using (code.Part(
            $"Offers a metric to each bit of user {plan.Large}: as it is for the value that the nearest level has, and plus the cost of a flip for the other.",
            $"void Flip<T>(in T position, in T beyond, in T offered, ref T least){KernelsEmitter.OnWords}",
            bits <= 3 ? "AggressiveInlining" : CodeWriter.Alone))
        {
            code.Line("// At a distance u from the bit's boundary, of which m are whole cells, a flip costs (m + 1)(2u - m). Past 0 the bit is 0.\nT rest = position, metric = offered, away, cost, toOne;");
            for (int bit = 0; bit < bits; bit++)
            {
                (int run, string zero, string one) = (1 << (bits - 1 - bit), At("least", $"Bit{bit}"), At("least", $"Bit{bit} + 1"));
                code.Paragraph($"// Bit {bit}.\n{(bit == 0 ? "" : $"rest = {All(run)} - away;\n")}away = T.Abs(rest);");
                code.Line(run == 1 ? "cost = away + away + beyond;" : $"T whole{bit} = T.Floor(T.Least(away, {All(run - 1)}));\ncost = (whole{bit} + {All(1)}) * (away + away + beyond - whole{bit});");
                code.Line($"""
                    toOne = T.IfLess(rest, T.All(0f), T.All(0f), cost);
                    {zero} = T.Least(metric + (cost - toOne), {zero});
                    {one} = T.Least(metric + toOne, {one});
                    """);
            }
        }
    }

    /// <summary>Writes the methods that label the levels of tried users who are not unrolled.</summary>
    public void EmitLabels()
    {
        foreach (int user in plan.Tried.Where(user => plan.Levels(user) > SearchPlan.Unrolled))
        {
            int levels = plan.Levels(user);
            using (code.Part($"Turns a least metric at each of {levels} levels into each bit's difference.", $"void Label{levels}Levels<T>(ref T least, ref T differences){KernelsEmitter.OnWords}", CodeWriter.Alone))
            {
                code.Line("// After each bit, the levels that differ only in it are merged.");
                Differences(user, static level => At("least", Int(level)), static bit => At("differences", bit), "");
            }
        }
    }
}
