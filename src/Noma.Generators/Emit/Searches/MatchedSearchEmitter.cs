using Noma.Generators.Model;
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
internal sealed class MatchedSearchEmitter(CodeWriter code, Pair pair)
{
    // The room holds ρ's products. Then, for each user: the other's filter, its edge, and what each row and column adds. Last come the rows' bests.
    private const int Products = 8;
    private const int Edge = 2;
    private const int Rows = 3;
    private const int Columns = Rows + Unrolled - 1;
    private const int PerUser = Columns + Unrolled - 1;

    private readonly SearchParts _parts = new(code, pair);

    public static bool Serves(Pair pair) => !pair.HasSilentUser && Math.Max(pair.M1, pair.M2) == Unrolled;

    public void Emit()
    {
        code.Paragraph("/// <summary>The search below may be called.</summary>\npublic static bool HasMatchedSearch => true;");
        int[] users = [_parts.Small, _parts.Large];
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
                IEnumerable<string> outputs = Axes(user).Select(axis => $"ref Unsafe.Add(ref differences, {(2 * pair.SlotOf(user, 0)) + (axis == "I" ? 0 : 1)})");
                code.Line($"Score{_parts.Levels(user)}Levels(ref room, ref {Room(First(user))}, {string.Join(", ", outputs)});");
            }
        }

        Array.ForEach(pair.Bits1 == pair.Bits2 ? [_parts.Small] : users, EmitScores);
    }

    /// <summary>Finds where CrossI·p + CrossQ·q stands in the room, for odd p above 0.</summary>
    private static int Product(int p, int q) => (4 * (p / 2)) + (2 * (Math.Abs(q) / 2)) + (q < 0 ? 1 : 0);

    /// <summary>Writes a filter less CrossI·p + CrossQ·q.</summary>
    private static string Less(string filter, int p, int q) =>
        p > 0 ? $"T.SubtractStored({filter}, {Room(Product(p, q))})" : $"T.AddStored({filter}, {Room(Product(-p, -q))})";

    /// <summary>Finds where a level's own score stands after the first of its axis. Level −1 has none.</summary>
    private static int Term(int level) => level < 0 ? 2 : level / 2;

    private int First(int user) => Products + (user == _parts.Small ? 0 : PerUser);

    private string Name(int user) => user == _parts.Small ? "matched.Small" : "matched.Large";

    /// <summary>Names the axis of a user's rows, and that of its columns.</summary>
    private string[] Axes(int user) => user == _parts.Small ? ["I", "Q"] : ["Q", "I"];

    private void EmitProducts()
    {
        int[] levels = [1, 3];
        code.Line("// The constellations are square, so both axes of the correlation times a point take the same few values, up to their sign.");
        code.Line($"T i1 = matched.CrossI, q1 = matched.CrossQ, i3 = i1 * {All(3)}, q3 = q1 * {All(3)};");
        foreach (int p in levels)
        {
            code.Line(string.Join("\n", levels.Select(q => $"{Room(Product(p, q))} = i{p} + q{q};\n{Room(Product(p, -q))} = i{p} - q{q};")));
        }

        code.Paragraph("// The tried points move the other user's filter by at most their reach. Where no boundary is that near, they all gain alike.");
        code.Line("// Cutting such stretches out keeps a strong user's score from drowning a weak one's.");
        code.Line("// With a boundary at 2 * energy = 100 and a reach of 1, filters of 0.5, 50, 99.5 and 150 become 0.5, 1, 1.5 and 3, and the boundary 2.");
        code.Line(string.Join("\n", new[] { pair.M1 - 1, pair.M2 - 1 }.Distinct().Select(level => $"T reach{level} = T.Abs(i{level}) + T.Abs(q{level});")));
    }

    private void EmitTerms(int user)
    {
        (string own, string other, string reach, int first) = (Name(user), Name(3 - user), $"reach{_parts.Levels(user) - 1}", First(user));
        (bool hasFour, bool otherHasFour) = (_parts.Levels(user) > 2, _parts.Levels(3 - user) > 2);
        using (code.Block($"// For trying user {user}. Its level l adds l * filter - energy * l * l / 2 on each axis, counted here from l = -1."))
        {
            code.Line(otherHasFour
                ? $"T half = T.Least({other}Energy, {reach}), resume = ({other}Energy * {All(2)}) - half, end = half + {reach};\n{Room(first + Edge)} = half * {All(2)};\nT size, step;"
                : "T size, step;");
            if (hasFour)
            {
                code.Line($"T outer = {own}Energy * {All(-4)};");
            }

            foreach ((string axis, int place) in Axes(user).Select((axis, place) => (axis, place)))
            {
                int terms = first + (place == 0 ? Rows : Columns);
                string near = otherHasFour ? "T.Least(size, half) + T.Least(T.Max(size - resume, T.All(0f)), end)" : $"T.Least(size, {reach})";
                code.Paragraph($"""
                    size = T.Abs({other}{axis});
                    {Room(first + place)} = ({near}) ^ (size ^ {other}{axis});
                    {Room(terms + Term(1))} = step = {own}{axis} * {All(2)};
                    """);
                if (hasFour)
                {
                    code.Line($"{Room(terms + Term(3))} = outer + (step * {All(2)});\n{Room(terms + Term(-3))} = outer - step;");
                }
            }
        }
    }

    private void EmitScores(int user)
    {
        int levels = _parts.Levels(user);
        bool otherHasFour = _parts.Levels(3 - user) > 2;
        int[] all = [.. Enumerable.Range(0, levels)];
        using (code.Kernel(
            $"Finds the differences of a user with {levels} levels, from the best score of each of its rows and columns.",
            $"void Score{levels}Levels<T>(ref T room, ref T own, ref T ofRows, ref T ofColumns){KernelsEmitter.OnWords}",
            levels == 2 ? "AggressiveInlining" : CodeWriter.Alone))
        {
            code.Line($"T i = own, q = {Own(1)}{(otherHasFour ? $", edge = {Own(Edge)}" : "")};\nT {string.Join(", ", all.Select(column => $"best{column}"))};");
            foreach (int row in all)
            {
                using (code.Block($"// Row {row}."))
                {
                    for (int first = 0; first < levels; first += 2)
                    {
                        int[] columns = [first, first + 1];
                        Each(columns, column => $"T i{column} = {Less("i", Level(row), -Level(column))}, q{column} = {Less("q", Level(column), Level(row))};");
                        Each(columns, column => $"T score{column} = {Plus(Plus($"{Gain($"i{column}")} + {Gain($"q{column}")}", Rows, row), Columns, column)};");
                        Each(columns, column => $"best{column} = {(row == 0 ? $"score{column}" : $"T.Max(best{column}, score{column})")};");
                        code.Line($"T half{first / 2} = T.Max(score{first}, score{first + 1});");
                    }

                    code.Line($"{Row(row)} = {(levels == 2 ? "half0" : "T.Max(half0, half1)")};");
                }
            }

            code.Paragraph("// Each bit's difference is its best score as 0, less that as 1.");
            _parts.Differences(user, Row, "ofRows", "OfRows", ofScores: true);
            _parts.Differences(user, column => $"best{column}", "ofColumns", "OfColumns", ofScores: true);
        }

        int Level(int index) => (2 * index) + 1 - levels;

        string Row(int row) => Room(Products + (2 * PerUser) + row);

        string Gain(string rest) => otherHasFour ? $"T.Hinges({rest}, edge)" : $"T.Abs({rest})";

        string Plus(string score, int terms, int index) => Level(index) == -1 ? score : $"T.AddStored({score}, {Own(terms + Term(Level(index)))})";

        static string Own(int index) => $"Unsafe.Add(ref own, {index})";

        void Each(int[] columns, Func<int, string> statement) => code.Line(string.Join("\n", columns.Select(statement)));
    }
}
