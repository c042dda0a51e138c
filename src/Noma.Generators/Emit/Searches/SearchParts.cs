using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;

namespace Noma.Generators.Emit;

/// <summary>Writes what the joint searches share: slicing a user, flipping its bits, and turning least metrics into differences.</summary>
/// <remarks>The <i>small</i> user has fewer levels, or is user 2 if both have as many.</remarks>
internal sealed class SearchParts(CodeWriter code, Pair pair)
{
    /// <summary>The most levels that are unrolled.</summary>
    public const int Unrolled = 4;

    public int Large => pair.Bits1 >= pair.Bits2 ? 1 : 2;

    public int Small => 3 - Large;

    public static string Room(string index) => $"Unsafe.Add(ref room, {index})";

    public static string Room(int index) => Room(Int(index));

    /// <summary>Joins values in pairs, so that few wait for each other.</summary>
    public static string Tree(string join, string[] values) =>
        values.Length == 1 ? values[0] : $"{join}({Tree(join, [.. values.Take(values.Length / 2)])}, {Tree(join, [.. values.Skip(values.Length / 2)])})";

    public int Levels(int user) => 1 << pair.BitsOf(user);

    /// <summary>Tells whether a user is sliced by rounding, which takes four instructions where each of its bits takes two.</summary>
    public bool Rounds(int user) => pair.BitsOf(user) > 2;

    /// <summary>Writes the signed offset from a user's nearest level, by rounding. The position is half a step lower, so that the levels are integers.</summary>
    public string RoundedMiss(int user, string lowered) => $"T.Miss({lowered}, {Float(Levels(user) / 2)})";

    /// <summary>Writes the offset from a user's nearest level. Each fold halves its constellation.</summary>
    public string Miss(int user, string rest) => Enumerable.Range(0, pair.BitsOf(user)).Aggregate(rest, (folded, bit) => $"T.Fold({folded}, {Fold(user, bit)})");

    /// <summary>Writes the middle of the half that is left after a fold.</summary>
    public string Fold(int user, int bit) => Float(Levels(user) / (4.0 * (1 << bit)));

    /// <summary>Writes a user's differences of one axis, from least metrics at a place in the room.</summary>
    public void Differences(int user, int first, string differences)
    {
        if (Levels(user) > Unrolled)
        {
            code.Line($"Label{Levels(user)}Levels(ref {Room(first)}, ref {differences});");
        }
        else
        {
            Differences(user, level => Room(first + level), differences, $"At{first}");
        }
    }

    /// <summary>Writes a user's differences of one axis, from least metrics or from best scores. A suffix keeps the locals of two calls apart.</summary>
    public void Differences(int user, Func<int, string> best, string differences, string suffix, bool ofScores = false)
    {
        string better = ofScores ? "T.Max" : "T.Min";
        string[] groups = [.. LevelGroups.ByLabel(Levels(user)).Select(best)];
        for (int bit = 0; groups.Length > 1; bit++)
        {
            (string[] zeros, string[] ones) = ([.. groups.Take(groups.Length / 2)], [.. groups.Skip(groups.Length / 2)]);
            code.Line($"Unsafe.Add(ref {differences}, {2 * bit}) = {Tree(better, ofScores ? zeros : ones)}\n    - {Tree(better, ofScores ? ones : zeros)};");
            groups = [.. zeros.Select((_, label) => $"bit{bit + 1}Is{label}{suffix}")];
            for (int label = 0; label < groups.Length && groups.Length > 1; label++)
            {
                code.Line($"T {groups[label]} = {better}({zeros[label]}, {ones[label]});");
            }
        }
    }

    /// <summary>Writes the start of the least metrics in a part of the room.</summary>
    public void Clear(int first, int end) => code.Line($"for (nint place = {first}; place < {end}; place++)\n{{\n    {Room("place")} = T.All(float.MaxValue);\n}}");

    /// <summary>Writes the large user's differences of one axis, from its least metrics with each bit 0 and 1.</summary>
    public void FlipDifferences(int first, int axis)
    {
        for (int bit = 0; bit < pair.BitsOf(Large); bit++)
        {
            code.Line($"Unsafe.Add(ref differences, {(2 * pair.SlotOf(Large, bit)) + axis}) = {Room(first + (2 * bit) + 1)} - {Room(first + (2 * bit))};");
        }
    }

    /// <summary>Writes the method that flips each bit of the large user.</summary>
    public void EmitFlip()
    {
        int bits = pair.BitsOf(Large);
        using (code.Kernel(
            $"Offers a metric to each bit of user {Large}: as it is for the value that the nearest level has, and plus the cost of a flip for the other.",
            $"void Flip<T>(in T position, in T beyond, in T offered, ref T room){KernelsEmitter.OnWords}",
            bits <= 3 ? "AggressiveInlining" : CodeWriter.Alone))
        {
            code.Line("// At a distance u from the bit's boundary, of which m are whole cells, a flip costs (m + 1)(2u - m). Past 0 the bit is 0.\nT rest = position, metric = offered, away, cost, toOne;");
            for (int bit = 0; bit < bits; bit++)
            {
                int run = 1 << (bits - 1 - bit);
                code.Paragraph($"{(bit == 0 ? "" : $"rest = {All(run)} - away;\n")}away = T.Abs(rest);");
                code.Line(run == 1 ? "cost = away + away + beyond;" : $"T whole{bit} = T.Floor(T.Least(away, {All(run - 1)}));\ncost = (whole{bit} + {All(1)}) * (away + away + beyond - whole{bit});");
                code.Line($"""
                    toOne = T.IfLess(rest, T.All(0f), T.All(0f), cost);
                    {Room(2 * bit)} = T.Least(metric + (cost - toOne), {Room(2 * bit)});
                    {Room((2 * bit) + 1)} = T.Least(metric + toOne, {Room((2 * bit) + 1)});
                    """);
            }
        }
    }

    /// <summary>Writes the methods that label the levels of tried users who are not unrolled.</summary>
    public void EmitLabels(IEnumerable<int> tried)
    {
        foreach (int user in tried.Where(user => Levels(user) > Unrolled))
        {
            using (code.Kernel($"Turns a least metric at each of {Levels(user)} levels into each bit's difference.", $"void Label{Levels(user)}Levels<T>(ref T room, ref T differences){KernelsEmitter.OnWords}", CodeWriter.Alone))
            {
                Differences(user, Room, "differences", "");
            }
        }
    }
}
