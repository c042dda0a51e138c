using System.Text.RegularExpressions;
using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>How a text holds its samples, found from its first lines. What could be read in two ways is refused.</summary>
/// <param name="Dialect">The separator and the decimal mark.</param>
/// <param name="Titles">The lines before the first sample.</param>
/// <param name="Width">The cells in a row.</param>
/// <param name="Picks">Those that hold I and Q, or a complex number, for each antenna.</param>
/// <param name="Antennas">The antennas.</param>
internal sealed partial record TextLayout(Dialect Dialect, int Titles, int Width, int[] Picks, int Antennas)
{
    public static TextLayout Of(TextLine[] lines, int? antennas)
    {
        TextLayout layout = Dialect.All.Select(dialect => Headed(dialect, lines)).OfType<TextLayout>().MaxBy(each => lines.Count(line => each.Read(line) is not null)) ?? Bare(lines, antennas);
        string[] cells = [.. lines.Where(line => layout.Read(line) is not null).SelectMany(line => layout.Picks.Select(pick => layout.Dialect.Cells(line.Text)[pick]))];
        return Doubtful(layout.Dialect, cells) is { } doubt ? throw new RefusalException($"the text is ambiguous: {doubt}") : layout;
    }

    /// <summary>Gives a row's I and Q for each antenna, or null if the line is no such row.</summary>
    public float[]? Read(TextLine line) =>
        Dialect.Cells(line.Text) is var cells && cells.Length == Width && Picks.SelectMany(pick => Dialect.Parts(cells[pick])).ToArray() is var parts && parts.Length == 2 * Antennas
            ? parts
            : null;

    /// <summary>Takes the columns that a heading calls I and Q, whatever the others hold. A heading may leave the first column, an index, unnamed.</summary>
    private static TextLayout? Headed(Dialect dialect, TextLine[] lines)
    {
        for (int titles = 1; titles < lines.Length && dialect.Numbers(lines[titles - 1].Text) is null; titles++)
        {
            (string[] heading, int width) = (dialect.Cells(lines[titles - 1].Text), dialect.Cells(lines[^Math.Min(2, lines.Length - titles)].Text).Length);
            int[] Find(Regex name) => [.. heading.Index().Where(each => name.IsMatch(each.Item)).Select(each => each.Index + width - heading.Length)];
            (int[] i, int[] q) = (Find(InPhase()), Find(Quadrature()));
            if (width - heading.Length is 0 or 1 && i.Length > 0 && i.Length == q.Length && !i.Intersect(q).Any())
            {
                // A row of units may follow the names.
                bool hasUnits = titles + 1 < lines.Length && !lines[titles].Text.Any(char.IsDigit);
                return new(dialect, titles + (hasUnits ? 1 : 0), width, [.. i.Zip(q, (one, other) => (int[])[one, other]).SelectMany(pair => pair)], i.Length);
            }
        }

        return null;
    }

    /// <summary>Takes rows that are all numbers, in the dialect that reads the most of them.</summary>
    private static TextLayout Bare(TextLine[] lines, int? antennas)
    {
        (Dialect dialect, float[]?[] rows) = Dialect.All.Select(each => (each, Array.ConvertAll(lines, line => each.Numbers(line.Text)))).MaxBy(each => each.Item2.Count(row => row is not null));
        if (rows.OfType<float[]>().CountBy(row => row.Length).DefaultIfEmpty().MaxBy(count => count.Value) is not { Key: > 0 and int numbers })
        {
            throw new RefusalException(lines.Count(line => line.Text.Any(letter => letter > '~' || char.IsControl(letter))) > lines.Length / 2
                ? "the text holds no numbers. If these were samples, a program has saved them as text, as > does in Windows PowerShell 5.1. Record them again."
                : "the text holds no rows with I and Q. It needs two numbers on each line, or a complex one such as 0.5-1j, or a heading that names the columns I and Q.");
        }

        int titles = Array.FindIndex(rows, row => row?.Length == numbers);
        int width = dialect.Cells(lines[titles].Text).Length;
        string[] above = titles > 0 ? dialect.Cells(lines[titles - 1].Text) : [];
        if (Array.Exists(above, cell => dialect.Parts(cell) is not []) && (above.Length == width || above[0].Contains(dialect.Point)) && !Label().IsMatch(above[0]))
        {
            throw lines[titles - 1].Refuse("looks like a sample, but is not a row like the next");
        }

        if (above.Length == width && Array.Find(above, NotIq().IsMatch) is { } other && !Array.Exists(above, cell => dialect.Parts(cell) is not []))
        {
            throw new RefusalException($"the text has the column '{other}', and none for I and Q. Save it as I and Q, and name them so.");
        }

        int first = FirstColumn(numbers, [.. rows.OfType<float[]>().Where(row => row.Length == numbers).Select(row => row[0])], width < numbers ? numbers / 2 : antennas ?? 1);
        return new(dialect, titles, width, [.. Enumerable.Range(first, width - first)], numbers / 2);
    }

    /// <summary>Finds numbers that a separator of thousands, or a decimal comma between commas, would write alike.</summary>
    private static string? Doubtful(Dialect dialect, string[] cells)
    {
        string[] marked = Array.FindAll(cells, cell => cell.Contains(dialect.Point));
        return marked.Length > 0 && Array.TrueForAll(marked, Thousands().IsMatch) && Array.Exists(cells, Hundreds().IsMatch)
                ? $"'{marked[0]}' may hold a decimal mark or a separator of thousands. Save the numbers without separators of thousands."
            : marked.Length == 0 && dialect.Separator == ',' && Array.Find(cells, Fraction().IsMatch) is { } cell
                ? $"'{cell}' suggests that some commas are decimal marks. Separate the columns with semicolons, or write decimal points."
            : null;
    }

    /// <summary>Steps over a first column that rises throughout, as an index or a time does.</summary>
    private static int FirstColumn(int numbers, float[] leading, int antennas)
    {
        bool rises = leading.Length > 2 && leading.Zip(leading.Skip(1)).All(pair => pair.First <= pair.Second) && leading[0] < leading[^1];
        return numbers == 2 && rises && leading.Length >= 16 ? throw new RefusalException("the text's first column only rises, as a time does, so it has no Q.")
            : numbers == 2 * antennas || (numbers == (2 * antennas) + 1 && rises) ? numbers % 2
            : throw new RefusalException(Invariant($"the text is ambiguous: its rows have {numbers} numbers. Name the columns I and Q in a heading, or give --antennas if each two are one antenna's."));
    }

    /// <summary>The name of a setting, such as "Rate (Hz)", and not a missing value.</summary>
    [GeneratedRegex(@"^(?!(na|n/a|null|none)$)\p{L}[^0-9]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{2}$")]
    private static partial Regex Hundreds();

    [GeneratedRegex(@"^0[0-9]")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"(?<![a-z])(i|re|real|in.?phase)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex InPhase();

    [GeneratedRegex(@"(?<![a-z])(q|im|imag|imaginary|quadrature)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Quadrature();

    [GeneratedRegex(@"^(mag|amp|abs|phase|angle|deg|db|power|freq)", RegexOptions.IgnoreCase)]
    private static partial Regex NotIq();
}
