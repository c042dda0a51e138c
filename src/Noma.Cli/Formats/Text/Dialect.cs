using System.Globalization;
using System.Text.RegularExpressions;

namespace Noma.Cli.Formats;

/// <summary>One way of writing rows of numbers. A separator of ' ' stands for any run of white space.</summary>
internal sealed partial record Dialect(char Separator, char Point)
{
    public static Dialect[] All { get; } = [.. from separator in ";\t|, " from point in ".," select new Dialect(separator, point)];

    /// <summary>Splits a line, without quotes and without the empty cells at its ends.</summary>
    public string[] Cells(string line)
    {
        List<string> cells = [];
        for ((int start, int end, bool isQuoted) = (0, 0, false); end <= line.Length; end++)
        {
            isQuoted ^= end < line.Length && line[end] == '"';
            if (end == line.Length || (!isQuoted && (Separator == ' ' ? char.IsWhiteSpace(line[end]) : line[end] == Separator)))
            {
                cells.Add(line.AsSpan(start..end).Trim().Trim("\"'").Trim().ToString());
                start = end + 1;
            }
        }

        return Separator == ' '
            ? [.. cells.Where(cell => cell != "")]
            : [.. cells[..(cells.FindLastIndex(cell => cell != "") + 1)].SkipWhile(cell => cell == "")];
    }

    /// <summary>Reads a real number, or the two parts of a complex one such as (1+2j). Anything else gives none.</summary>
    public float[] Parts(string cell)
    {
        if (Real(cell) is { } real)
        {
            return [real];
        }

        return ComplexNumber().Match(cell) is { Success: true } match && (Real(match.Groups[1].Value), Real(match.Groups[2].Value.Replace(" ", "").Replace("+-", "-"))) is (float i, float q)
            ? [i, q]
            : [];
    }

    /// <summary>Reads a row that is all numbers, and holds at least I and Q.</summary>
    public float[]? Numbers(string line) => Array.ConvertAll(Cells(line), Parts) is var cells && !Array.Exists(cells, parts => parts is []) && cells.Sum(parts => parts.Length) >= 2
        ? [.. cells.SelectMany(parts => parts)]
        : null;

    private float? Real(string cell) => cell.Contains(Point == '.' ? ',' : '.') ? null : cell.Replace(Point, '.').Replace('−', '-').ToLowerInvariant() switch
    {
        "inf" or "+inf" => float.PositiveInfinity,
        "-inf" => float.NegativeInfinity,
        var number => float.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) ? value : null,
    };

    [GeneratedRegex(@"^\(?(.*[^eE+\- ]) ?([+-].*)[ij]\)?$", RegexOptions.NonBacktracking)]
    private static partial Regex ComplexNumber();
}
