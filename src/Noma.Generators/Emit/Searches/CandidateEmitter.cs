using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;
using static Noma.Generators.Emit.SearchParts;

namespace Noma.Generators.Emit;

/// <summary>
/// Writes the metric of every point of one user, a row of equal in-phase level at a time, with the other user sliced from what is
/// left. Up to four levels are unrolled. More are loops over arrays in the room.
/// </summary>
/// <param name="code">The writer.</param>
/// <param name="plan">The searches.</param>
/// <param name="user">The user whose points are tried.</param>
/// <param name="isFlat">Whether to leave out the distances across, which are 0 on one antenna.</param>
/// <param name="mostRows">The most rows to unroll. A search with more live values than the JIT has registers needs the loop.</param>
internal sealed class CandidateEmitter(CodeWriter code, SearchPlan plan, int user, bool isFlat = false, int mostRows = SearchPlan.Unrolled)
{
    private readonly SearchParts _parts = new(code, plan);
    private readonly int _levels = plan.Levels(user);

    public bool IsUnrolled => _levels <= SearchPlan.Unrolled;

    private bool Rounds => plan.Rounds(3 - user);

    /// <summary>Names a column's place in the room. In a loop, columns count from the first of the current four.</summary>
    public string Stored(string part, int column) => Room($"Room{_levels}.{part}", column, IsUnrolled ? "room" : "columns");

    /// <summary>Writes what each column adds to every row, and one more statement for it if the columns are looped.</summary>
    public void Columns(string more)
    {
        code.Paragraph("// A column's quadrature level turns by cross into both axes, and has its own distance across.");
        if (!IsUnrolled)
        {
            code.Line($"T columnLevel = {All(LevelGroups.Place(0, _levels))};\nref T columns = ref room;");
            using (code.Block($"for (int left = {_levels}; left > 0; left--, columns = ref Unsafe.Add(ref columns, 1), columnLevel += {All(1)})"))
            {
                code.Line($"{Stored("TurnI", 0)} = tried.CrossQ * columnLevel;\n{Stored("TurnQ", 0)} = tried.CrossI * columnLevel;\n{more}");
                if (!isFlat)
                {
                    code.Line($"T across = tried.AcrossQ - (tried.Apart * columnLevel);\n{Stored("ColumnAcross", 0)} = across * across;");
                }
            }

            return;
        }

        // The rows have the same levels, so they use the same products.
        code.Line("T crossI = tried.CrossI, crossQ = tried.CrossQ" + (isFlat ? ";" : ", acrossI = tried.AcrossI, acrossQ = tried.AcrossQ, apart = tried.Apart, shift, across;"));
        for (int low = 0; low < _levels / 2; low++)
        {
            string level = All(-LevelGroups.Place(low, _levels));
            code.Paragraph($"T turnI{low} = crossQ * {level};\nT turnQ{low} = crossI * {level};");
            if (isFlat)
            {
                continue;
            }

            code.Line($"shift = apart * {level};");
            foreach ((int index, char sign) in new[] { (low, '+'), (_levels - 1 - low, '-') })
            {
                code.Line($"across = acrossQ {sign} shift;\n{Stored("ColumnAcross", index)} = across * across;");
                if (_levels <= mostRows)
                {
                    code.Line($"across = acrossI {sign} shift;\n{Stored("RowAcross", index)} = across * across;");
                }
            }
        }
    }

    /// <summary>Writes each row. The body is given the row's number, or null in a loop, whose variables are <c>row</c> and <c>level</c>.</summary>
    public void Rows(Action<int?> body)
    {
        if (Rounds)
        {
            code.Paragraph($"// Half a step puts the other user's levels on the integers.\nT startI = tried.I - {All(0.5)}, startQ = tried.Q - {All(0.5)};");
        }

        string start = Rounds ? "start" : "tried.";
        if (_levels > mostRows)
        {
            LoopOverRows(start, () => body(null));
            return;
        }

        for (int row = 0; row < _levels; row++)
        {
            using (code.Block($"// Row {row}."))
            {
                (int low, bool isLow) = LevelGroups.Mirror(row, _levels);
                char sign = isLow ? '+' : '-';
                code.Line($"T rowI = {start}I {sign} turnQ{low};\nT rowQ = {start}Q {sign} turnI{low};");
                body(row);
            }
        }
    }

    public void LoopOverRows(string start, Action body)
    {
        code.Paragraph($"// Take each row's in-phase level off the sample.\nT level = {All(LevelGroups.Place(0, _levels))};");
        using (code.Block($"for (nint row = 0; row < {_levels}; row++, level += {All(1)})"))
        {
            code.Line($"T rowI = {start}I - (tried.CrossI * level);\nT rowQ = {start}Q - (tried.CrossQ * level);");
            if (!isFlat)
            {
                code.Line("T rowAcross = tried.AcrossI - (tried.Apart * level);\nrowAcross *= rowAcross;");
            }

            body();
        }
    }

    /// <summary>Adds a row's distance across to a value.</summary>
    public string PlusRowAcross(string value, int? row) => isFlat ? value : row is { } number ? $"T.AddStored({value}, {Stored("RowAcross", number)})" : $"{value} + rowAcross";

    /// <summary>
    /// Writes a row's metrics, less the row's distance across. Each is offered to the caller, and then to <c>rowLeast</c>.
    /// Several go in step: one after the other, their long chains would fill the processor's scheduler.
    /// </summary>
    public void Candidates(Func<int, bool, string?> offer)
    {
        code.Line($"T rowLeast{(IsUnrolled ? "" : " = T.All(float.MaxValue)")};");
        if (IsUnrolled)
        {
            for (int low = 0; low < _levels / 2; low++)
            {
                code.Paragraph($"// What columns {low} and {_levels - 1 - low} leave for the other user.\nT i{low} = rowI - turnI{low}, q{low} = rowQ + turnQ{low};\nT i{_levels - 1 - low} = rowI + turnI{low}, q{_levels - 1 - low} = rowQ - turnQ{low};");
                InStep([low, _levels - 1 - low], offer);
            }

            return;
        }

        code.Line("columns = ref room;");
        using (code.Block($"for (int left = {_levels / SearchPlan.Unrolled}; left > 0; left--, columns = ref Unsafe.Add(ref columns, {SearchPlan.Unrolled}))"))
        {
            int[] columns = [.. Enumerable.Range(0, SearchPlan.Unrolled)];
            code.Line("// What the next four columns leave for the other user.");
            _parts.Each(columns, column => $"T i{column} = T.AddStored(rowI, {Stored("TurnI", column)}), q{column} = T.SubtractStored(rowQ, {Stored("TurnQ", column)});");
            InStep(columns, offer);
        }
    }

    private void InStep(int[] columns, Func<int, bool, string?> offer)
    {
        code.Line($"// Take off the other user's nearest level by {(Rounds ? "rounding" : "folding")}, and square what is left.");
        if (Rounds)
        {
            _parts.Each(columns, column => $"i{column} = {_parts.RoundedMiss(3 - user, $"i{column}")}; q{column} = {_parts.RoundedMiss(3 - user, $"q{column}")};");
        }

        foreach (double middle in Rounds ? [] : plan.Folds(3 - user))
        {
            _parts.Each(columns, column => $"i{column} = T.Fold(i{column}, {Float(middle)}); q{column} = T.Fold(q{column}, {Float(middle)});");
        }

        _parts.Each(columns, column => $"T metric{column} = {(isFlat ? $"(i{column} * i{column}) + (q{column} * q{column})" : $"T.SquaresPlus(i{column}, q{column}, {Stored("ColumnAcross", column)})")};");
        _parts.Each(columns, column =>
        {
            bool isFirst = column == 0 && IsUnrolled;
            return $"{offer(column, isFirst)}\nrowLeast = {(isFirst ? "metric0" : $"T.Least(metric{column}, rowLeast)")};".TrimStart();
        });
    }
}
