using System.Globalization;

namespace Noma.Tests;

/// <summary>The files in tests/data, and other people's data from the folder that NOMA_OUTSIDE_DATA names.</summary>
internal static class TestData
{
    public static string? OutsideFolder => Environment.GetEnvironmentVariable("NOMA_OUTSIDE_DATA") is { Length: > 0 } folder ? folder : null;

    public static string Reference(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);

    public static string Capture(string name) => Reference(Path.Combine("captures", name));

    public static string Outside(string name) => Path.Combine(OutsideFolder!, name);

    public static List<Dictionary<string, string>> Csv(IEnumerable<string> lines)
    {
        string[][] rows = [.. lines.Where(line => line.Length > 0).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);

    public static void AssertNear(double expected, double actual, double relative) => Assert.Equal(expected, actual, relative * Math.Abs(expected));
}

/// <summary>A test that shows as skipped unless NOMA_OUTSIDE_DATA is set.</summary>
internal sealed class OutsideDataFactAttribute : FactAttribute
{
    public OutsideDataFactAttribute() => Skip = TestData.OutsideFolder is null ? "NOMA_OUTSIDE_DATA is not set." : null;
}
