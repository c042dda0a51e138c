using Noma.Generators.Tables;
using static Noma.Generators.Emit.Literal;
using static Noma.Generators.Emit.SearchParts;

namespace Noma.Generators.Emit;

/// <summary>
/// Writes the joint search of a user with four levels and one with two or four, straight from the matched filters z, the energies a and the
/// correlation ρ. It divides and squares nothing, and its cost does not depend on the antennas.
/// </summary>
/// <remarks>
/// A point s of the tried user scores Re(s*·z) − a·|s|²/2. With u the other's filter less ρ·s, the other's best level adds
/// |u| on each axis, and 2·max(|u|, 2a) more if it has four. The best score is half the least squared distance, negated, plus a constant.
/// The large user needs ρ* for ρ. Exchanging I and Q does the same, so users of one size share a kernel.
/// </remarks>
internal sealed class MatchedSearchEmitter(CodeWriter code, SearchPlan plan)
{
    private readonly SearchParts _parts = new(code, plan);

    public void Emit()
    {
        code.Paragraph("/// <summary>The search below may be called.</summary>\npublic static bool HasMatchedSearch => true;");
        Array.ForEach([RoomLayout.Matched, RoomLayout.MatchedUser], _parts.Declare);
        int[] users = [plan.Small, plan.Large];
        using (code.Kernel(
            "Finds each user's differences by trying its own points.",
            $"void SearchMatched<T>(in Matched<T> matched, ref T room, ref T differences){KernelsEmitter.OnWords}",
            CodeWriter.Alone))
        {
            EmitProducts();
            Array.ForEach(users, EmitTerms);
            code.Paragraph("// The large user's rows are its quadrature levels.");
            foreach (int user in users)
            {
                IEnumerable<string> outputs = Axes(user).Select(axis => $"ref {At("differences", $"User{user} + Axis{axis}")}");
                code.Line($"Score{plan.Levels(user)}Levels(ref room, ref {Room($"MatchedRoom.{Name(user)}")}, {string.Join(", ", outputs)});");
            }
        }

        Array.ForEach(plan.Tried, EmitScores);
    }

    /// <summary>Writes a filter less one part of the correlation times a point.</summary>
    private static string Less(string filter, (int Sign, MatchedCandidate.Product Of) part) => $"T.{(part.Sign > 0 ? "Subtract" : "Add")}Stored({filter}, {Room($"MatchedRoom.{part.Of.Name}")})";

    private string Name(int user) => user == plan.Small ? "Small" : "Large";

    /// <summary>Names the axis of a user's rows, and that of its columns.</summary>
    private string[] Axes(int user) => user == plan.Small ? ["I", "Q"] : ["Q", "I"];

    private void EmitProducts()
    {
        code.Line("// The constellations are square, so both axes of the correlation times a point take the same few values, up to their sign.");
        code.Line($"T i1 = matched.CrossI, q1 = matched.CrossQ, i3 = i1 * {All(3)}, q3 = q1 * {All(3)};");
        foreach (MatchedCandidate.Product product in MatchedCandidate.Products)
        {
            code.Line($"{Room($"MatchedRoom.{product.Name}")} = i{product.I} {(product.Q < 0 ? '-' : '+')} q{Math.Abs(product.Q)};");
        }

        code.Paragraph("// The tried points move the other user's filter by at most their reach. Where no boundary is that near, they all gain alike.");
        code.Line("// Cutting such stretches out keeps a strong user's score from drowning a weak one's.");
        code.Line("// With a boundary at 2 * energy = 100 and a reach of 1, filters of 0.5, 50, 99.5 and 150 become 0.5, 1, 1.5 and 3, and the boundary 2.");
        code.Line(string.Join("\n", new[] { plan.Pair.M1 - 1, plan.Pair.M2 - 1 }.Distinct().Select(level => $"T reach{level} = T.Abs(i{level}) + T.Abs(q{level});")));
    }

    private void EmitTerms(int user)
    {
        (string own, string other, string reach) = ($"matched.{Name(user)}", $"matched.{Name(3 - user)}", $"reach{plan.Levels(user) - 1}");
        (bool hasFour, bool otherHasFour) = (plan.Levels(user) > 2, plan.Levels(3 - user) > 2);
        using (code.Block($"// For trying user {user}. Its level l adds l * filter - energy * l * l / 2 on each axis, counted here from l = -1."))
        {
            code.Line(otherHasFour
                ? $"T half = T.Least({other}Energy, {reach}), resume = ({other}Energy * {All(2)}) - half, end = half + {reach};\n{Own("Edge")} = half * {All(2)};\nT size, step;"
                : "T size, step;");
            if (hasFour)
            {
                code.Line($"T outer = {own}Energy * {All(-4)};");
            }

            foreach ((string axis, string line) in Axes(user).Zip(["Row", "Column"], static (axis, line) => (axis, line)))
            {
                string near = otherHasFour ? "T.Least(size, half) + T.Least(T.Max(size - resume, T.All(0f)), end)" : $"T.Least(size, {reach})";
                code.Paragraph($"""
                    size = T.Abs({other}{axis});
                    {Own($"OtherAlong{line}s")} = ({near}) ^ (size ^ {other}{axis});
                    {Own(line + RoomLayout.Level(1))} = step = {own}{axis} * {All(2)};
                    """);
                if (hasFour)
                {
                    code.Line($"{Own(line + RoomLayout.Level(3))} = outer + (step * {All(2)});\n{Own(line + RoomLayout.Level(-3))} = outer - step;");
                }
            }
        }

        string Own(string part) => Room($"MatchedRoom.{Name(user)} + UserRoom.{part}");
    }

    private void EmitScores(int user)
    {
        int levels = plan.Levels(user);
        bool otherHasFour = plan.Levels(3 - user) > 2;
        int[] all = [.. Enumerable.Range(0, levels)];
        using (code.Part(
            $"Finds the differences of a user with {levels} levels, from the best score of each of its rows and columns.",
            $"void Score{levels}Levels<T>(ref T room, ref T own, ref T ofRows, ref T ofColumns){KernelsEmitter.OnWords}",
            levels == 2 ? "AggressiveInlining" : CodeWriter.Alone))
        {
            code.Line($"T i = {Own("OtherAlongRows")}, q = {Own("OtherAlongColumns")}{(otherHasFour ? $", edge = {Own("Edge")}" : "")};\nT {string.Join(", ", all.Select(column => $"best{column}"))};");
            foreach (int row in all)
            {
                using (code.Block($"// Row {row}."))
                {
                    for (int first = 0; first < levels; first += 2)
                    {
                        int[] columns = [first, first + 1];
                        code.Paragraph($"// Columns {first} and {first + 1}: take the point off the other user's filter, and add what its best point gains to the row's and the column's own scores.");
                        _parts.Each(columns, column => $"T i{column} = {Less("i", Point(column).RealPart)}, q{column} = {Less("q", Point(column).ImaginaryPart)};");
                        _parts.Each(columns, column => $"T score{column} = {Plus(Plus($"{Gain($"i{column}")} + {Gain($"q{column}")}", "Row", Point(column).Row), "Column", Point(column).Column)};");
                        _parts.Each(columns, column => $"best{column} = {(row == 0 ? $"score{column}" : $"T.Max(best{column}, score{column})")};");
                        code.Line($"T half{first / 2} = T.Max(score{first}, score{first + 1});");
                    }

                    code.Line($"{Row(row)} = {(levels == 2 ? "half0" : "T.Max(half0, half1)")};");

                    MatchedCandidate Point(int column) => MatchedCandidate.At(row, column, levels);
                }
            }

            code.Paragraph("// Each bit's difference is its best score as 0, less that as 1.");
            _parts.Differences(user, Row, static bit => At("ofRows", bit), "OfRows", ofScores: true);
            _parts.Differences(user, column => $"best{column}", static bit => At("ofColumns", bit), "OfColumns", ofScores: true);
        }

        string Gain(string rest) => otherHasFour ? $"T.Hinges({rest}, edge)" : $"T.Abs({rest})";

        static string Row(int row) => Room("MatchedRoom.RowBest", row);

        // Scores count from level -1, which so adds nothing.
        static string Plus(string score, string line, int level) => level == -1 ? score : $"T.AddStored({score}, {Own(line + RoomLayout.Level(level))})";

        static string Own(string part) => At("own", $"UserRoom.{part}");
    }
}
