using System.Globalization;
using System.Text.RegularExpressions;
using Noma.Cli.Reports;

namespace Noma.Cli.Options;

/// <summary>Reads option values, the same in every locale. Each throws a <see cref="FormatException"/> that says what it expected.</summary>
internal static partial class Read
{
    private const int MostPoints = 10_000;
    private const string Unsigned = @"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?";

    public static double Number(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new FormatException("a finite number with a point, such as 0.25 or 1e-3");

    public static double Positive(string text) => Number(text) is > 0 and var value ? value : throw new FormatException("a positive number");

    public static Func<string, double> Between(double least, double most) => text =>
        Number(text) is var value && value >= least && value <= most ? value : throw new FormatException(Invariant($"a number from {least:G3} to {most:G3}"));

    /// <summary>Reads a frequency, which may end with k, M or G, and with Hz. The number goes to the given reader.</summary>
    public static Func<string, double> Hertz(Func<string, double> read) => text =>
    {
        string number = text.Trim() is [.. var start, 'H' or 'h', 'z' or 'Z'] ? start : text.Trim();
        try
        {
            return read(number switch
            {
                [.. var digits, 'k' or 'K'] => digits.TrimEnd() + "e3",
                [.. var digits, 'M'] => digits.TrimEnd() + "e6",
                [.. var digits, 'G'] => digits.TrimEnd() + "e9",
                _ => number,
            });
        }
        catch (FormatException expected)
        {
            throw new FormatException($"{expected.Message}. It may be written as 2e6, 2M or 2.4MHz", expected);
        }
    };

    /// <summary>Reads a power ratio: linear, or with the suffix dB.</summary>
    public static double Ratio(string text) => WithoutDb(text) is var number && number != text ? Math.Pow(10, Number(number) / 10) : Number(text);

    public static double Decibels(string text) => Number(WithoutDb(text));

    /// <summary>Reads a whole number. 1e9 is one.</summary>
    public static Func<string, long> Count(long least, long most) => text =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && decimal.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw new FormatException(Invariant($"a whole number from {least} to {most}"));

    /// <summary>Reads a channel's index, or null for all of them.</summary>
    public static int? Channel(string text) => text.Trim().Equals("all", StringComparison.OrdinalIgnoreCase) ? null : (int)Count(0, int.MaxValue)(text);

    public static Func<string, long[]> Counts(long least, long most) => text => [.. text.Split(',').Select(Count(least, most)).Distinct()];

    public static Func<string, int> Size(int least) => text =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int size) && BitOperations.IsPow2(size) && size >= least && size <= 256
            ? size
            : throw new FormatException(Invariant($"a power of two from {least} to 256, in levels per axis (4 is 16-QAM)"));

    public static Complex Complex(string text)
    {
        string plain = SignSpacing().Replace(text.Replace('−', '-').Trim(), "$1");
        Match match = ComplexNumber().Match(plain is ['(', .. var inner, ')'] ? inner : plain);
        return match is { Success: true, Length: > 0 }
            ? new(match.Groups["re"].Success ? Number(match.Groups["re"].Value) : 0, !match.Groups["im"].Success ? 0 : Number(WithOne(match.Groups["im"].Value)))
            : throw new FormatException("a complex number such as 0.8+0.3j, -1i or 2");

        static string WithOne(string factor) => factor is "" or "+" or "-" ? factor + "1" : factor;
    }

    /// <summary>Reads values and start:step:stop ranges, separated by commas.</summary>
    public static double[] Sweep(string text)
    {
        List<double> points = [];
        foreach (string item in text.Split(','))
        {
            (double start, double step, double stop) = item.Split(':').Select(Decibels).ToArray() switch
            {
                [double only] => (only, 1, only),
                [double first, double stride, double last] when stride != 0 && (last - first) / stride >= 0 => (first, stride, last),
                _ => throw new FormatException("a value, or start:step:stop with a step that leads from start to stop"),
            };
            double count = Math.Floor(((stop - start) / step) + 1e-9) + 1;

            // Rounding makes 3 × 0.1 the same point as 0.3 given alone.
            points.AddRange(points.Count + count <= MostPoints
                ? Enumerable.Range(0, (int)count).Select(index => Math.Round(start + (index * step), 10) + 0)
                : throw new FormatException(Invariant($"a range of at most {MostPoints} points")));
        }

        return points.TrueForAll(point => Math.Abs(point) <= 300) ? [.. points] : throw new FormatException("values from -300 to 300 dB");
    }

    public static T Choice<T>(string text)
        where T : struct, Enum => Enum.GetValues<T>().Where(value => Report.NameOf(value).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)).ToArray() is [T chosen]
        ? chosen
        : throw new FormatException($"one of {Choices<T>().Replace("|", ", ")}");

    public static T[] List<T>(string text)
        where T : struct, Enum => [.. text.Split(',').Select(Choice<T>).Distinct()];

    public static string Choices<T>()
        where T : struct, Enum => string.Join('|', Enum.GetValues<T>().Select(Report.NameOf));

    public static string Path(string text) => text.Length > 0 && !text.Contains('\0') ? text : throw new FormatException("a path");

    public static string SvgPath(string text) => text.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? Path(text) : throw new FormatException("a file name that ends in .svg");

    private static string WithoutDb(string text) => text.TrimEnd().EndsWith("db", StringComparison.OrdinalIgnoreCase) ? text.TrimEnd()[..^2] : text;

    [GeneratedRegex($@"^(?:(?<re>[+-]?{Unsigned})(?=$|[+-]))?(?:(?<im>[+-]?(?:{Unsigned})?)[ij])?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ComplexNumber();

    [GeneratedRegex(@"\s*([+-])\s*")]
    private static partial Regex SignSpacing();
}
