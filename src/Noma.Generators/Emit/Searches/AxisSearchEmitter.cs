using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;
using static Noma.Generators.Emit.SearchParts;

namespace Noma.Generators.Emit;

/// <summary>Writes the joint searches for gains that are in phase, where each axis tries the small user's levels alone.</summary>
internal sealed class AxisSearchEmitter(CodeWriter code, Pair pair)
{
    /// <summary>Up to this many levels, the large user's least metrics fit in registers, and trying all its levels beats flipping its bits.</summary>
    private const int MostTried = 8;

    /// <summary>The distance past the box with the sample's sign, for offsets that keep theirs.</summary>
    private const string Outwards = "T outwards = beyond ^ (inside & T.All(-0f));";

    private readonly SearchParts _parts = new(code, pair);

    private int SmallLevels => _parts.Levels(_parts.Small);

    /// <summary>Tells whether the differences come from flipping the large user's bits.</summary>
    public static bool Flips(Pair pair) => Math.Max(pair.M1, pair.M2) > MostTried;

    public void Emit()
    {
        using (code.Kernel($"Finds user {_parts.Small}'s level of the nearest sum on one axis.", $"T SearchLevel<TSelf, T>(T inside, T beyond, T cross){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}"))
        {
            code.Line($"T least = T.All(float.MaxValue);\nT best = {All(LevelGroups.Place(0, SmallLevels))};");
            EachSliced("best = T.IfLess(metric, least, level, best);\nleast = T.Min(metric, least);");
            code.Paragraph("return best;");
        }

        using (code.Kernel(
            "Finds both users' differences on one axis. The other axis has the places in between.",
            $"void SearchAxisDifferences<TSelf, T>(in T inside, in T beyond, in T cross, ref T room, ref T differences){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}",
            CodeWriter.Alone))
        {
            if (Flips(pair))
            {
                // The flip's arguments go through the room, since the stack is not aligned for vectors.
                int end = SmallLevels + (2 * pair.BitsOf(_parts.Large));
                _parts.Clear(SmallLevels, end);
                EachSliced($"{Room("index")} = metric;\n{Room(end)} = rest;\nFlip({Room(end)}, beyond, {Room("index")}, ref {Room(SmallLevels)});");
                _parts.FlipDifferences(SmallLevels, 0);
            }
            else
            {
                EmitEveryPoint();
            }

            _parts.Differences(_parts.Small, 0, Differences(_parts.Small));
        }
    }

    private string Differences(int user) => $"Unsafe.Add(ref differences, {2 * pair.SlotOf(user, 0)})";

    /// <summary>Writes the loop over the small user's levels, with the metric of the large user's nearest level at each.</summary>
    private void EachSliced(string body)
    {
        if (_parts.Rounds(_parts.Large))
        {
            code.Line(Outwards);
            EachLevel($"T miss = {_parts.RoundedMiss(_parts.Large, $"rest - {All(0.5)}")};\nT metric = miss * (miss + outwards);\n{body}");
        }
        else
        {
            EachLevel($"T miss = {_parts.Miss(_parts.Large, "rest")};\nT metric = miss * (miss + beyond);\n{body}");
        }
    }

    private void EmitEveryPoint()
    {
        int[] levels = [.. Enumerable.Range(0, _parts.Levels(_parts.Large))];
        code.Line($"T {string.Join(", ", levels.Select(level => $"least{level} = T.All(float.MaxValue)"))};\n{Outwards}");
        IEnumerable<string> points = levels.Select(level => $"""
            T miss{level} = rest - {All(LevelGroups.Place(level, levels.Length))};
            T metric{level} = miss{level} * (miss{level} + outwards);
            least{level} = T.Least(metric{level}, least{level});
            """);
        EachLevel($"{string.Join("\n", points)}\n{Room("index")} = {Tree("T.Least", [.. levels.Select(level => $"metric{level}")])};");
        _parts.Differences(_parts.Large, level => $"least{level}", Differences(_parts.Large), "OfLarge");
    }

    private void EachLevel(string body)
    {
        code.Paragraph($"T level = {All(LevelGroups.Place(0, SmallLevels))};");
        using (code.Block($"for (nint index = 0; index < {SmallLevels}; index++, level += {All(1)})"))
        {
            code.Line($"// A metric is the squared distance, less the part past the box, which all points share.\nT rest = inside - (cross * level);\n{body}");
        }
    }
}
