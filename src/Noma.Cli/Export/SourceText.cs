using Noma.Cli.Links;
using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Cli.Export;

/// <summary>The parts of an exported file that C and C# write alike.</summary>
internal static class SourceText
{
    private const int NumbersPerLine = 16;

    /// <summary>Says what the file is, and gives its conventions.</summary>
    public static string Preface(ExportedPair tables, string language) => $"""
        Uplink NOMA in integers: user 1 {Sends(tables.Pair.M1)}, and user 2 {Sends(tables.Pair.M2)}.
        Their sum is a regular QAM with {tables.Pair.M} levels per axis, at the odd multiples of a distance d.
        The coarse user is the one whose received step is the larger.

        Samples are 16-bit counts, and d is a whole number of counts from 1 to {tables.MostDistance}.
        A label holds a symbol's bits as TS 38.211 maps them, with the last one in bit 0.
        An LLR is ln P(0)/P(1), so positive means 0.

        Written by: noma export --m1 {tables.Pair.M1} --m2 {tables.Pair.M2} --language {language}
        """;

    /// <summary>Puts something before each line, and leaves no space at the end of one.</summary>
    public static string Prefixed(string prefix, string text) =>
        string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(line => (prefix + line).TrimEnd()));

    /// <summary>Joins something for each user who is not silent.</summary>
    public static string Each(this Pair pair, string separator, Func<int, string> text) => string.Join(separator, pair.Users.Select(text));

    /// <summary>Joins lines, so that they keep the indentation of the first.</summary>
    public static string Lines(int indent, IEnumerable<string> lines) => string.Join("\n" + new string(' ', indent), lines);

    public static string Numbers(int indent, IEnumerable<int> values) =>
        Lines(indent, values.Chunk(NumbersPerLine).Select(line => string.Join(' ', line.Select(value => Invariant($"{value,3},")))));

    /// <summary>Writes the roots or the slopes, under a comment for each bit.</summary>
    public static string Pieces(int indent, ExportedPair tables, Func<PieceTable, int[]> part) =>
        Lines(indent, tables.Pieces.SelectMany(row => new[] { $"// User {row.Coarse} coarse: bit {row.Bit.Place} of user {row.Bit.User}", Numbers(indent, part(row.Table)) }));

    /// <summary>Writes the body of the minimum distance, given the function for step2·m − step1·n of a term.</summary>
    public static string FareySearch(ExportedPair tables, string gap, string integer) => $"""
        // A binary search finds the two terms around step2/step1, and the nearer gives the distance.
        int term = 0;
        {Lines(0, FareyTable.Strides(tables.Farey.Count).Select(stride => $"term += {gap}(term + {stride}, step1, step2) >= 0 ? {stride} : 0;"))}
        {integer} below = {gap}(term, step1, step2), above = -{gap}(term + 1, step1, step2);
        return below < above ? below : above;
        """;

    /// <summary>Writes the expression that takes one axis's bits from a label, whose bits alternate between I and Q.</summary>
    public static string Axis(int bits, bool isInPhase) => string.Join(" | ", Enumerable.Range(0, bits).Reverse()
        .Select(bit => (bit + (isInPhase ? 1 : 0)) is > 0 and int shift ? $"(label >> {shift}) & {1 << bit}" : "label & 1")
        .Select(term => bits > 1 ? $"({term})" : term));

    /// <summary>Writes the expression that takes a user's index from a level of the sum.</summary>
    public static string Index(ExportedPair tables, int user, string level, string below) =>
        tables.Pair.HasSilentUser ? level : $"({level} >> {below}) & {tables.SizeOf(user) - 1}";

    /// <summary>Writes something that only a pair with two users needs.</summary>
    public static string IfBoth(this Pair pair, string text) => pair.HasSilentUser ? "" : text;

    /// <summary>Writes an operation with a constant, unless the constant changes nothing.</summary>
    public static string With(string operation, int constant) => constant == (operation == "*" ? 1 : 0) ? "" : $" {operation} {constant}";

    private static string Sends(int levels) => levels == 1 ? "is silent" : $"sends {Qam.Name(levels)}";
}
