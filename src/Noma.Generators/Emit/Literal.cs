using System.Globalization;

namespace Noma.Generators.Emit;

/// <summary>
/// Numbers as C#. Whatever may be negative or fractional is written here; integers that cannot be negative read the
/// same in every culture.
/// </summary>
internal static class Literal
{
    public static string Int(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Hex(int value) => "0x" + value.ToString("X2", CultureInfo.InvariantCulture);

    /// <summary>Writes a multiple of 1/4.</summary>
    public static string Float(double value) => value.ToString("0.##", CultureInfo.InvariantCulture) + "f";

    /// <summary>Writes 17 digits, which round-trip, and which .NET Framework and .NET compiler hosts print alike.</summary>
    public static string Double(double value) => value.ToString("G17", CultureInfo.InvariantCulture);

    /// <summary>Writes one float in every lane.</summary>
    public static string All(double value) => $"T.All({Float(value)})";

    /// <summary>Writes the float whose addition rounds to a multiple of a run.</summary>
    public static string Rounder(int run) => run == 1 ? "T.All(Rounder)" : $"T.All({run} * Rounder)";

    /// <summary>Writes one byte in every byte lane.</summary>
    public static string Mask(int value) => $"T.Words({Hex(value)}{Hex(value).Substring(2)})";

    /// <summary>Writes one line of an array's numbers.</summary>
    public static string Row(IEnumerable<int> values) => string.Join(" ", values.Select(static value => Int(value) + ","));

    /// <summary>Writes a table of 16 bytes.</summary>
    public static string Table(IEnumerable<int> entries) => $"T.Bytes({string.Join(", ", entries.Select(static entry => Hex(entry & 0xFF)))})";

    /// <summary>Writes a shuffle of the bytes in each group. Places that are null or not listed become 0, which the index 128 asks for.</summary>
    public static string Shuffle(string bytes, IEnumerable<int?> from) =>
        $"T.Lookup({bytes}, T.Bytes({string.Join(", ", from.Concat(new int?[16]).Take(16).Select(static place => Int(place ?? 128)))}))";

    /// <summary>Names a user's constellation.</summary>
    public static string Qam(int levels) => levels switch { 1 => "silent", 2 => "QPSK", _ => $"{levels * levels}-QAM" };

    /// <summary>Spells a user's number as in method names.</summary>
    public static string Word(int user) => user == 1 ? "One" : "Two";

    /// <summary>Writes eight signed bytes as one number, the first in its lowest byte.</summary>
    public static string Packed(IEnumerable<int> bytes) =>
        $"0x{string.Concat(bytes.Reverse().Select(static value => (value & 0xFF).ToString("X2", CultureInfo.InvariantCulture)))}";
}
