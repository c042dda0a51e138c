using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;
using static Noma.Generators.Emit.SearchParts;

namespace Noma.Generators.Emit;

/// <summary>Writes the joint searches for any gains. Each tries every point of one user, and slices the other.</summary>
internal sealed class PlaneSearchEmitter(CodeWriter code, SearchPlan plan)
{
    private readonly SearchParts _parts = new(code, plan);

    public void Emit()
    {
        code.Paragraph($"/// <summary>Whether both users' points are tried, or only user {plan.Small}'s.</summary>\npublic static bool TriesBothUsers => {(plan.TriesBoth ? "true" : "false")};");
        foreach (int levels in plan.Tried.Select(plan.Levels).Where(static levels => levels > 1))
        {
            _parts.Declare(RoomLayout.Trial(levels));
        }

        EmitPoint();
        string signature = $"void SearchDifferences<TSelf, T>(in Reduced<T> tried, in Reduced<T> large, bool isFlat, ref T room, ref T differences){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}";
        if (!plan.TriesBoth)
        {
            EmitFlips(signature);
            return;
        }

        using (code.Kernel("Finds each user's differences by trying its own points.", signature))
        {
            foreach ((int user, string block) in new[] { (plan.Small, "tried"), (plan.Large, "large") })
            {
                Call($"Try{plan.Levels(user)}Levels", plan.DifferenceForms(user), $"in {block}, ref room, ref {At("differences", $"User{user}")}");
            }
        }

        Array.ForEach(plan.Tried, user => Array.ForEach(plan.DifferenceForms(user), isFlat => EmitOwnDifferences(user, isFlat)));
    }

    private static string Flat(bool isFlat) => isFlat ? "Flat" : "";

    private void Call(string method, bool[] forms, string arguments) => code.Paragraph(forms.Length > 1
        ? $"if (isFlat)\n{{\n    {method}Flat({arguments});\n}}\nelse\n{{\n    {method}({arguments});\n}}"
        : $"{method}{Flat(forms[0])}({arguments});");

    private void EmitPoint()
    {
        int user = plan.Small;
        int levels = plan.Levels(user);
        string signature = $"void SearchPoint<TSelf, T>(in Reduced<T> tried, bool isFlat, ref T room, out T i, out T q){KernelsEmitter.OnSelf}{KernelsEmitter.OnWords}";
        if (levels == 1)
        {
            code.Expression($"User {user} is silent, so its only point is 0.", signature, "i = q = T.All(0f)");
            return;
        }

        using (code.Kernel($"Finds user {user}'s point of the nearest sum.", signature))
        {
            Call("Nearest", plan.PointForms(user), "in tried, ref room, out i, out q");
        }

        Array.ForEach(plan.PointForms(user), isFlat => EmitNearest(user, isFlat));
    }

    private void EmitNearest(int user, bool isFlat)
    {
        int levels = plan.Levels(user);
        var candidates = new CandidateEmitter(code, plan, user, isFlat, mostRows: isFlat ? SearchPlan.Unrolled : 2);
        using (code.Part(
            $"Tries user {user}'s points{(isFlat ? " on one antenna" : "")}. Of equals, the first is kept.",
            $"void Nearest{Flat(isFlat)}<T>(in Reduced<T> tried, ref T room, out T i, out T q){KernelsEmitter.OnWords}",
            CodeWriter.Alone))
        {
            code.Line($"T least = T.All(float.MaxValue);\nT bestI = {Level(0)};\nT bestQ = bestI;");
            candidates.Columns($"{candidates.Stored("ColumnLevel", 0)} = columnLevel;");
            candidates.Rows(row =>
            {
                code.Line($"T rowBest = {Level(0)};");
                candidates.Candidates((column, isFirst) => isFirst ? null
                    : $"rowBest = T.IfLess(metric{column}, rowLeast, {(candidates.IsUnrolled ? Level(column) : candidates.Stored("ColumnLevel", column))}, rowBest);");
                code.Paragraph(row == 0 ? $"least = {candidates.PlusRowAcross("rowLeast", row)};\nbestQ = rowBest;" : $"""
                    // Keep the row's best point if it is the best so far.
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
        int levels = plan.Levels(user);
        var candidates = new CandidateEmitter(code, plan, user, isFlat);
        using (code.Part(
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
                code.Paragraph($"{(row is { } number ? Room($"Room{levels}.RowLeast", number) : Room($"Room{levels}.RowLeast + row"))} = {candidates.PlusRowAcross("rowLeast", row)};");
            });
            code.Paragraph("// The rows give the in-phase bits, and the columns the quadrature bits.");
            _parts.Differences(user, $"Room{levels}.RowLeast", "AxisI");
            if (candidates.IsUnrolled)
            {
                _parts.Differences(user, Least, static bit => At("differences", $"AxisQ + {bit}"), "OfColumns");
            }
            else
            {
                _parts.Differences(user, $"Room{levels}.ColumnLeast", "AxisQ");
            }
        }

        string Least(int column) => candidates.IsUnrolled ? $"least{column}" : candidates.Stored("ColumnLeast", column);
    }

    private void EmitFlips(string signature)
    {
        (int user, int levels) = (plan.Small, plan.Levels(plan.Small));
        (string row, string column) = (Room("FlipRoom.RowLeast + row"), Room("column"));
        _parts.Declare(RoomLayout.Flips(plan));
        using (code.Kernel($"Tries user {user}'s points, and at each flips every bit of user {plan.Large}.", signature, CodeWriter.Alone))
        {
            _parts.Clear("0", "FlipRoom.Zero");
            code.Paragraph($"{Room("FlipRoom.Zero")} = T.All(0f);");
            new CandidateEmitter(code, plan, user).LoopOverRows("tried.", () =>
            {
                code.Line($"T columnLevel = {All(LevelGroups.Place(0, levels))};");
                using (code.Block($"for (nint column = FlipRoom.ColumnLeast; column < FlipRoom.FlipsI; column++, columnLevel += {All(1)})"))
                {
                    code.Line($"""
                        // What the point leaves for user {plan.Large}, and how far that is from its nearest point.
                        T restI = rowI + (tried.CrossQ * columnLevel);
                        T restQ = rowQ - (tried.CrossI * columnLevel);
                        T missI = {_parts.Miss(plan.Large, "restI")};
                        T missQ = {_parts.Miss(plan.Large, "restQ")};
                        T across = tried.AcrossQ - (tried.Apart * columnLevel);
                        T metric = (missI * missI) + (missQ * missQ) + (rowAcross + (across * across));
                        {row} = T.Least(metric, {row});
                        {column} = T.Least(metric, {column});

                        // The arguments go through the room, since the stack is not aligned for vectors.
                        {Room("FlipRoom.Metric")} = metric;
                        {Room("FlipRoom.RestI")} = restI;
                        {Room("FlipRoom.RestQ")} = restQ;
                        {Flip("I")}
                        {Flip("Q")}
                        """);
                }
            });
            code.Paragraph("// Compare the least metrics of each bit's two values.");
            _parts.FlipDifferences("FlipRoom.FlipsI", "AxisI");
            _parts.FlipDifferences("FlipRoom.FlipsQ", "AxisQ");
            _parts.Differences(user, "FlipRoom.RowLeast", $"User{user} + AxisI");
            _parts.Differences(user, "FlipRoom.ColumnLeast", $"User{user} + AxisQ");
        }

        static string Flip(string axis) => $"Flip({Room($"FlipRoom.Rest{axis}")}, {Room("FlipRoom.Zero")}, {Room("FlipRoom.Metric")}, ref {Room($"FlipRoom.Flips{axis}")});";
    }
}
