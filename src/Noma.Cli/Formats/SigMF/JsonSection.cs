using System.Text;
using System.Text.Json;
using Noma.Cli.Host;
using Noma.Cli.IO;

using Json = System.ReadOnlyMemory<byte>;

namespace Noma.Cli.Formats;

/// <summary>An object in a metadata file. A field of the wrong type is refused by name; one that is null counts as absent.</summary>
/// <remarks>Each field is found by a scan of the text. A parsed tree would take up to twenty times the file's size.</remarks>
internal readonly struct JsonSection
{
    private readonly Json _text;

    private JsonSection(Json text, string name) => _text = Start(text).TokenType == JsonTokenType.StartObject ? text : throw Wrong(name, "an object");

    public static JsonSection Read(Stream stream, long most = long.MaxValue) => new(JsonText.Read(stream, most), "the metadata");

    public static RefusalException Wrong(string field, string needed) => new($"metadata: {field} must be {needed}.");

    public JsonSection? Section(string name) => Field(name) is { } field ? new(field, name) : null;

    public bool IsObject(string name) => Field(name)?.Span[0] == '{';

    /// <summary>Gives every field, as its JSON without quotes.</summary>
    public IEnumerable<(string Name, string Text)> Texts() => Children(_text).Select(field => (Raw(field.Name), Raw(field.Value)));

    /// <summary>Gives the names in a collection's list, whose entries are objects with a name, or arrays that start with one.</summary>
    public IEnumerable<string> Names(string name) => Field(name) is not { Span: [(byte)'[', ..] } list ? [] : Children(list).Select(entry => entry.Value)
        .Select(entry => Raw(entry.Span[0] switch
        {
            (byte)'{' => new JsonSection(entry, name).Field("name") ?? entry,
            (byte)'[' => Children(entry).Select(part => part.Value).FirstOrDefault(entry),
            _ => entry,
        }));

    public IEnumerable<JsonSection> Sections(string name) => Field(name) is not { } field ? []
        : field.Span[0] == '[' ? Children(field).Select(item => new JsonSection(item.Value, $"each entry of {name}"))
        : throw Wrong(name, "an array");

    public string? Text(string name)
    {
        try
        {
            return Field(name) is { } field ? Start(field).GetString() : null;
        }
        catch (InvalidOperationException)
        {
            throw Wrong(name, "a string in Unicode");
        }
    }

    public bool? Flag(string name) => Field(name)?.Span[0] switch
    {
        null => null,
        (byte)'t' => true,
        (byte)'f' => false,
        _ => throw Wrong(name, "true or false"),
    };

    public long? Count(string name, long least = 0, long most = long.MaxValue) => Field(name) is not { } field ? null
        : Start(field) is { TokenType: JsonTokenType.Number } number && number.TryGetDecimal(out decimal value) && decimal.IsInteger(value) && value >= least && value <= most ? (long)value
        : throw Wrong(name, Invariant($"a whole number from {least} to {most}"));

    public double? Number(string name, double least, double most) => Field(name) is not { } field ? null
        : Within(field, least, most) ?? throw Wrong(name, Invariant($"a number from {least:G3} to {most:G3}"));

    /// <summary>Reads a number that only labels results or serves a check, so that anything else counts as absent.</summary>
    public double? Hint(string name, double least = 1e-300) => Field(name) is { } field ? Within(field, least, 1e300) : null;

    /// <summary>Reads a text that only serves a check, in the same way.</summary>
    public string? Label(string name) => Field(name) is { Length: < 100 } field ? Raw(field) : null;

    public Complex? Pair(string name) => Field(name) is not { } field ? null
        : field.Span[0] == '[' && Children(field).Take(3).Select(part => Within(part.Value, -1e36, 1e36)).ToArray() is [double real, double imaginary] ? new(real, imaginary)
        : throw Wrong(name, "[real, imaginary], each within 1e36");

    private static Utf8JsonReader Start(Json text)
    {
        var reader = new Utf8JsonReader(text.Span);
        reader.Read();
        return reader;
    }

    /// <summary>Steps past the bracket that opens an object or an array.</summary>
    private static (JsonReaderState State, int Place) Inside(Json text)
    {
        Utf8JsonReader reader = Start(text);
        return (reader.CurrentState, (int)reader.BytesConsumed);
    }

    private static string Raw(Json text) => Encoding.UTF8.GetString(text.Span).Trim('"');

    private static double? Within(Json field, double least, double most) =>
        Start(field) is { TokenType: JsonTokenType.Number } number && number.TryGetDouble(out double value) && value >= least && value <= most ? value : null;

    /// <summary>Lists the text of each value in an object or an array, with that of its name, if any.</summary>
    private static IEnumerable<(Json Name, Json Value)> Children(Json text)
    {
        (JsonReaderState state, int place) = Inside(text);
        while (Next(text, ref state, ref place) is { } child)
        {
            yield return child;
        }
    }

    private static (Json Name, Json Value)? Next(Json text, ref JsonReaderState state, ref int place)
    {
        Json rest = text[place..];
        var reader = new Utf8JsonReader(rest.Span, isFinalBlock: true, state);
        reader.Read();
        if (reader.CurrentDepth == 0)
        {
            return null;
        }

        Json name = reader.TokenType == JsonTokenType.PropertyName ? rest.Slice((int)reader.TokenStartIndex, reader.ValueSpan.Length + 2) : default;
        _ = !name.IsEmpty && reader.Read();
        int start = (int)reader.TokenStartIndex;
        reader.Skip();
        (state, place) = (reader.CurrentState, place + (int)reader.BytesConsumed);
        return (name, rest[start..(int)reader.BytesConsumed]);
    }

    private Json? Field(string name)
    {
        Json? found = null;
        (JsonReaderState state, int place) = Inside(_text);
        while (Next(_text, ref state, ref place) is var (key, value))
        {
            // A name with a lone surrogate cannot be compared, and is none of those that are looked for.
            if (key.Span.IndexOf("\\ud"u8) < 0 && key.Span.IndexOf("\\uD"u8) < 0 && Start(key).ValueTextEquals(name))
            {
                found = found is null ? value : throw Wrong(name, "given only once");
            }
        }

        return found is { Span: [(byte)'n', ..] } ? null : found;
    }
}
