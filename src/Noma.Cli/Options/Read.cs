using System.Globalization;
using System.Text.RegularExpressions;
using Noma.Cli.IO;
using Noma.Cli.Reports;

namespace Noma.Cli.Options;

/// <summary>Reads option values, the same in every locale. Each throws a <see cref="FormatException"/> that says what it expected.</summary>
internal static partial class Read
{
    public const int MostPoints = 10_000;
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

    /// <summary>Reads a power ratio: linear, as a fraction such as 1/64, or with the suffix dB.</summary>
    public static double Ratio(string text) => WithoutDb(text) is var number && number != text ? Math.Pow(10, Number(number) / 10)
        : text.Split('/') is [string above, string below] ? Number(above) / Positive(below)
        : Number(text);

    /// <summary>Reads power ratios and ranges of them, separated by commas. A range that names dB anywhere steps in dB.</summary>
    public static double[] Ratios(string text) => Few(text.Split(',').SelectMany(item =>
        item.Contains("db", StringComparison.OrdinalIgnoreCase) ? Range(item, Decibels).Select(db => Math.Pow(10, db / 10)) : Range(item, Ratio)));

    /// <summary>Reads numbers and ranges, separated by commas.</summary>
    public static double[] Numbers(string text) => Few(text.Split(',').SelectMany(item => Range(item, Number)));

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

    /// <summary>Reads values in dB and ranges, separated by commas.</summary>
    public static double[] Sweep(string text) => Few(text.Split(',').SelectMany(item => Range(item, Decibels))) is var points && Array.TrueForAll(points, point => Math.Abs(point) <= 300)
        ? points
        : throw new FormatException("values from -300 to 300 dB");

    public static T Choice<T>(string text)
        where T : struct, Enum => Enum.GetValues<T>().Where(value => Report.NameOf(value).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)).ToArray() is [T chosen]
        ? chosen
        : throw new FormatException($"one of {Choices<T>().Replace("|", ", ")}");

    public static T[] List<T>(string text)
        where T : struct, Enum => [.. text.Split(',').Select(Choice<T>).Distinct()];

    public static string Choices<T>()
        where T : struct, Enum => string.Join('|', Enum.GetValues<T>().Select(Report.NameOf));

    public static string Path(string text) => text.Length > 0 && !text.Contains('\0') ? text : throw new FormatException("a path");

    public static string SvgPath(string text) =>
        text.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? Path(text) : throw new FormatException("a file name that ends in .svg");

    /// <summary>Reads a value, or start:step:stop.</summary>
    private static IEnumerable<double> Range(string text, Func<string, double> read) => text.Split(':').Select(read).ToArray() switch
    {
        [double only] => [Tidy(only)],
        [double start, double step, double stop] when step != 0 && (stop - start) / step >= 0 =>
            Enumerable.Range(0, (int)Math.Min(Math.Floor(((stop - start) / step) + 1e-9), MostPoints) + 1).Select(index => Tidy(Math.Abs(start + (index * step)) < 1e-9 * Math.Abs(step) ? 0 : start + (index * step))),
        _ => throw new FormatException("a value, or start:step:stop with a step that leads from start to stop"),
    };

    /// <summary>Rounds to 12 digits, which makes 3 × 0.1 the same point as 0.3 given alone.</summary>
    private static double Tidy(double value) => Number(value.ToString("G12", CultureInfo.InvariantCulture)) + 0;

    private static double[] Few(IEnumerable<double> points) =>
        points.Take(MostPoints + 1).ToArray() is { Length: <= MostPoints } few
            ? few
            : throw new FormatException(Invariant($"a range of at most {MostPoints} points"));

    private static string WithoutDb(string text) => text.TrimEnd().EndsWith("db", StringComparison.OrdinalIgnoreCase) ? text.TrimEnd()[..^2] : text;

    [GeneratedRegex($@"^(?:(?<re>[+-]?{Unsigned})(?=$|[+-]))?(?:(?<im>[+-]?(?:{Unsigned})?)[ij])?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ComplexNumber();

    [GeneratedRegex(@"\s*([+-])\s*")]
    private static partial Regex SignSpacing();
}
