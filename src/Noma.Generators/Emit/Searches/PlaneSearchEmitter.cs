using Noma.Generators.Model;
using Noma.Generators.Tables;
using static Noma.Generators.Emit.CandidateEmitter;
using static Noma.Generators.Emit.Literal;
using static Noma.Generators.Emit.SearchParts;

namespace Noma.Generators.Emit;

/// <summary>Writes the joint searches for any gains. Each tries every point of one user, and slices the other.</summary>
internal sealed class PlaneSearchEmitter(CodeWriter code, Pair pair)
{
    /// <summary>Larger searches have one form, to keep builds short.</summary>
    private const int MostFlatLevels = 8;

    private readonly SearchParts _parts = new(code, pair);

    /// <summary>Gets a value indicating whether trying the large user's points too costs less than flipping its bits at each of the small user's.</summary>
    private bool TriesBoth => !pair.HasSilentUser && Math.Abs(pair.Bits1 - pair.Bits2) <= 1;

    public void Emit()
    {
        (int small, int large) = (_parts.Small, _parts.Large);
        code.Paragraph($"/// <summary>Whether both users' points are tried, or only user {small}'s.</summary>\npublic static bool TriesBothUsers => {(TriesBoth ? "true" : "false")};");
        EmitPoint();
        string signature = $"void SearchDifferences<TSelf, T>(in Reduced<T> tried, in Reduced<T> large, bool isFlat, ref T room, ref T differences){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}";
        int[] tried = !TriesBoth || pair.Bits1 == pair.Bits2 ? [small] : [small, large];
        if (TriesBoth)
        {
            using (code.Kernel("Finds each user's differences by trying its own points.", signature))
            {
                Call($"Try{_parts.Levels(small)}Levels", DifferenceForms(small), $"in tried, ref room, ref Unsafe.Add(ref differences, {2 * pair.SlotOf(small, 0)})");
                Call($"Try{_parts.Levels(large)}Levels", DifferenceForms(large), $"in large, ref room, ref Unsafe.Add(ref differences, {2 * pair.SlotOf(large, 0)})");
            }

            Array.ForEach(tried, user => Array.ForEach(DifferenceForms(user), isFlat => EmitOwnDifferences(user, isFlat)));
        }
        else
        {
            EmitFlips(signature);
        }

        _parts.EmitLabels(tried);
        if (!TriesBoth || AxisSearchEmitter.Flips(pair))
        {
            _parts.EmitFlip();
        }
    }

    private static string Flat(bool isFlat) => isFlat ? "Flat" : "";

    /// <summary>Lists whether each form of a search is flat. The form for one antenna saves an eighth of the work.</summary>
    private bool[] Forms(int user) => _parts.Levels(user) <= MostFlatLevels ? [false, true] : [false];

    private bool[] DifferenceForms(int user) => MatchedSearchEmitter.Serves(pair) ? [true] : Forms(user);

    private void Call(string method, bool[] forms, string arguments) => code.Paragraph(forms.Length > 1
        ? $"if (isFlat)\n{{\n    {method}Flat({arguments});\n}}\nelse\n{{\n    {method}({arguments});\n}}"
        : $"{method}{Flat(forms[0])}({arguments});");

    private void EmitPoint()
    {
        int user = _parts.Small;
        int levels = _parts.Levels(user);
        string signature = $"void SearchPoint<TSelf, T>(in Reduced<T> tried, bool isFlat, ref T room, out T i, out T q){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}";
        if (levels == 1)
        {
            code.Expression($"User {user} is silent, so its only point is 0.", signature, "i = q = T.All(0f)");
            return;
        }

        using (code.Kernel($"Finds user {user}'s point of the nearest sum.", signature))
        {
            Call("Nearest", Forms(user), "in tried, ref room, out i, out q");
        }

        Array.ForEach(Forms(user), isFlat => EmitNearest(user, isFlat));
    }

    private void EmitNearest(int user, bool isFlat)
    {
        int levels = _parts.Levels(user);
        var candidates = new CandidateEmitter(code, pair, user, isFlat, mostRows: isFlat ? Unrolled : 2);
        using (code.Kernel(
            $"Tries user {user}'s points{(isFlat ? " on one antenna" : "")}. Of equals, the first is kept.",
            $"void Nearest{Flat(isFlat)}<T>(in Reduced<T> tried, ref T room, out T i, out T q){KernelsEmitter.OnWords}",
            CodeWriter.Alone))
        {
            code.Line($"T least = T.All(float.MaxValue);\nT bestI = {Level(0)};\nT bestQ = bestI;");
            candidates.Columns($"{candidates.Stored(Values.Level, 0)} = columnLevel;");
            candidates.Rows(row =>
            {
                code.Line($"T rowBest = {Level(0)};");
                candidates.Candidates((column, isFirst) => isFirst ? null
                    : $"rowBest = T.IfLess(metric{column}, rowLeast, {(candidates.IsUnrolled ? Level(column) : candidates.Stored(Values.Level, column))}, rowBest);");
                code.Paragraph(row == 0 ? $"least = {candidates.PlusRowAcross("rowLeast", row)};\nbestQ = rowBest;" : $"""
                    T whole = {candidates.PlusRowAcross("rowLeast", row)};
                    bestI = T.IfLess(whole, least, {(row is { } number ? Level(number) : "level")}, bestI);
                    bestQ = T.IfLess(whole, least, rowBest, bestQ);
                    least = T.Least(whole, least);
                    """);
            });
            code.Paragraph("i = bestI;\nq = bestQ;");
        }

        string Level(int index) => All(LevelGroups.Place(index, levels));
    }

    private void EmitOwnDifferences(int user, bool isFlat)
    {
        int levels = _parts.Levels(user);
        var candidates = new CandidateEmitter(code, pair, user, isFlat);
        using (code.Kernel(
            $"Finds the differences of a user with {levels} levels{(isFlat ? " on one antenna" : "")}, from the least metric of each of its rows and columns.",
            $"void Try{levels}Levels{Flat(isFlat)}<T>(in Reduced<T> tried, ref T room, ref T differences){KernelsEmitter.OnWords}",
            CodeWriter.Alone))
        {
            if (candidates.IsUnrolled)
            {
                code.Line($"T {string.Join(", ", Enumerable.Range(0, levels).Select(Least))};");
            }

            candidates.Columns($"{Least(0)} = T.All(float.MaxValue);");
            candidates.Rows(row =>
            {
                candidates.Candidates((column, _) =>
                {
                    string metric = candidates.PlusRowAcross($"metric{column}", row);
                    return $"{Least(column)} = {(row == 0 ? metric : $"T.Least({metric}, {Least(column)})")};";
                });

                // In locals too, the rows would make the JIT spill most of the kernel, which then takes twice as long.
                code.Paragraph($"{(row is { } number ? Room(number) : Room("row"))} = {candidates.PlusRowAcross("rowLeast", row)};");
            });
            code.Paragraph("// The rows give the in-phase bits, and the columns the quadrature bits.");
            _parts.Differences(user, 0, "differences");
            if (candidates.IsUnrolled)
            {
                _parts.Differences(user, Least, "Unsafe.Add(ref differences, 1)", "OfColumns");
            }
            else
            {
                _parts.Differences(user, levels, "Unsafe.Add(ref differences, 1)");
            }
        }

        string Least(int column) => candidates.IsUnrolled ? $"least{column}" : candidates.Stored(Values.Least, column);
    }

    private void EmitFlips(string signature)
    {
        int user = _parts.Small;
        int levels = _parts.Levels(user);
        int flipsI = 2 * levels;
        int flipsQ = flipsI + (2 * pair.BitsOf(_parts.Large));
        int end = flipsQ + (2 * pair.BitsOf(_parts.Large));
        using (code.Kernel($"Tries user {user}'s points, and at each flips every bit of user {_parts.Large}.", signature, CodeWriter.Alone))
        {
            code.Line("// The room holds the least metric of each row, of each column, and of each flipped bit of I and of Q.");
            _parts.Clear(0, end);
            code.Paragraph($"// The flips' arguments go through the room too, since the stack is not aligned for vectors.\n{Room(end)} = T.All(0f);");
            new CandidateEmitter(code, pair, user).LoopOverRows("tried.", () =>
            {
                code.Line($"T columnLevel = {All(LevelGroups.Place(0, levels))};");
                using (code.Block($"for (nint column = {levels}; column < {2 * levels}; column++, columnLevel += {All(1)})"))
                {
                    code.Line($"""
                        T restI = rowI + (tried.CrossQ * columnLevel);
                        T restQ = rowQ - (tried.CrossI * columnLevel);
                        T missI = {_parts.Miss(_parts.Large, "restI")};
                        T missQ = {_parts.Miss(_parts.Large, "restQ")};
                        T across = tried.AcrossQ - (tried.Apart * columnLevel);
                        T metric = (missI * missI) + (missQ * missQ) + (rowAcross + (across * across));
                        {Room("row")} = T.Least(metric, {Room("row")});
                        {Room("column")} = T.Least(metric, {Room("column")});
                        {Room(end + 1)} = metric;
                        {Room(end + 2)} = restI;
                        {Room(end + 3)} = restQ;
                        Flip({Room(end + 2)}, {Room(end)}, {Room(end + 1)}, ref {Room(flipsI)});
                        Flip({Room(end + 3)}, {Room(end)}, {Room(end + 1)}, ref {Room(flipsQ)});
                        """);
                }
            });
            code.Paragraph("// I and Q of each bit stand side by side.");
            _parts.FlipDifferences(flipsI, 0);
            _parts.FlipDifferences(flipsQ, 1);
            _parts.Differences(user, 0, $"Unsafe.Add(ref differences, {2 * pair.SlotOf(user, 0)})");
            _parts.Differences(user, levels, $"Unsafe.Add(ref differences, {(2 * pair.SlotOf(user, 0)) + 1})");
        }
    }
}
