using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Noma.Cli.Recordings;

/// <summary>An object in a metadata file. A field of the wrong type is refused by name; one that is null counts as absent.</summary>
internal readonly partial struct JsonSection
{
    public const int MostBytes = 128 << 20;
    public const int MostDepth = 64;

    private readonly JsonElement _element;

    private JsonSection(JsonElement element, string name) => _element = element.ValueKind == JsonValueKind.Object ? element : throw Wrong(name, "an object");

    /// <summary>Reads a document in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
    public static JsonSection Read(Stream stream, long most = long.MaxValue)
    {
        using var held = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        while (stream.Read(piece, 0, (int)Math.Min(piece.Length, most - held.Length)) is > 0 and int read)
        {
            held.Write(piece, 0, held.Length + read <= MostBytes ? read : throw new RefusalException(Invariant($"the metadata is larger than the limit of {MostBytes >> 20} MiB.")));
        }

        (byte[] bytes, int length) = (held.GetBuffer(), (int)held.Length);

        // JSON starts with an ASCII character, so its zero bytes tell the encoding.
        Encoding encoding = bytes.AsSpan(0, length) switch
        {
            [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), encoding, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd();

        // Python writes NaN and Infinity, which JSON lacks. As a number out of every range, they harm only a field that is used.
        text = text.Contains("NaN") || text.Contains("Infinity") ? StringOrNonFinite().Replace(text, match => match.ValueSpan[0] == '"' ? match.Value : "1e999") : text;
        try
        {
            return new(JsonDocument.Parse(text, new() { MaxDepth = MostDepth, AllowDuplicateProperties = false }).RootElement, "the metadata");
        }
        catch (Exception wrong) when (wrong is JsonException or InvalidOperationException)
        {
            string place = wrong is JsonException { LineNumber: long line } ? Invariant($" at line {line + 1}") : "";
            string cause = text.Contains('\uFFFD') ? "It is not in a Unicode encoding. Save it as UTF-8." : wrong.Message.Split(" LineNumber:")[0].Replace(" Change the reader options.", "");
            throw new RefusalException($"the metadata is not valid JSON{place}: {cause}");
        }
    }

    public static RefusalException Wrong(string field, string needed) => new($"metadata: {field} must be {needed}.");

    public JsonSection? Section(string name) => Field(name) is { } field ? new(field, name) : null;

    public bool IsObject(string name) => Field(name)?.ValueKind == JsonValueKind.Object;

    /// <summary>Gives every field, as its JSON without quotes.</summary>
    public IEnumerable<(string Name, string Text)> Texts() => _element.EnumerateObject().Select(field => (field.Name, field.Value.GetRawText().Trim('"')));

    /// <summary>Gives the names in a collection's list, whose entries are objects with a name, or arrays that start with one.</summary>
    public IEnumerable<string> Names(string name) => Field(name) is not { ValueKind: JsonValueKind.Array } list ? [] : list.EnumerateArray()
        .Select(entry => entry.ValueKind == JsonValueKind.Object && entry.TryGetProperty("name", out JsonElement named) ? named : entry.ValueKind == JsonValueKind.Array && entry.GetArrayLength() > 0 ? entry[0] : entry)
        .Select(entry => entry.GetRawText().Trim('"'));

    public IEnumerable<JsonSection> Sections(string name) => Field(name) is not { } field ? []
        : field.ValueKind == JsonValueKind.Array ? field.EnumerateArray().Select(item => new JsonSection(item, $"each entry of {name}"))
        : throw Wrong(name, "an array");

    public string? Text(string name)
    {
        try
        {
            return Field(name)?.GetString();
        }
        catch (InvalidOperationException)
        {
            throw Wrong(name, "a string");
        }
    }

    public bool? Flag(string name) => Field(name)?.ValueKind switch
    {
        null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Wrong(name, "true or false"),
    };

    public long? Count(string name, long least = 0, long most = long.MaxValue) => Field(name) is not { } field ? null
        : field.ValueKind == JsonValueKind.Number && field.TryGetDecimal(out decimal value) && decimal.IsInteger(value) && value >= least && value <= most ? (long)value
        : throw Wrong(name, Invariant($"a whole number from {least} to {most}"));

    public double? Number(string name, double least, double most) => Field(name) is not { } field ? null
        : IsNumber(field, least, most) ? field.GetDouble()
        : throw Wrong(name, Invariant($"a number from {least:G3} to {most:G3}"));

    /// <summary>Reads a positive number that only labels results, so that anything else counts as absent.</summary>
    public double? Hint(string name) => Field(name) is { } field && IsNumber(field, 1e-300, 1e300) ? field.GetDouble() : null;

    public Complex? Pair(string name) => Field(name) is not { } field ? null
        : field.ValueKind == JsonValueKind.Array && field.GetArrayLength() == 2 && field.EnumerateArray().All(part => IsNumber(part, -1e36, 1e36)) ? new(field[0].GetDouble(), field[1].GetDouble())
        : throw Wrong(name, "[real, imaginary], each within 1e36");

    [GeneratedRegex(""" "(?>[^"\\]+|\\.)*"? | NaN | Infinity """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex StringOrNonFinite();

    private static bool IsNumber(JsonElement field, double least, double most) => field.ValueKind == JsonValueKind.Number && field.TryGetDouble(out double value) && value >= least && value <= most;

    private JsonElement? Field(string name) => _element.TryGetProperty(name, out JsonElement field) && field.ValueKind != JsonValueKind.Null ? field : null;
}
