using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Noma.Cli.Host;

namespace Noma.Cli.Formats;

/// <summary>Loads a metadata file as valid JSON in UTF-8.</summary>
internal static class JsonText
{
    public const int MostBytes = 128 << 20;

    /// <summary>Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
    public static ReadOnlyMemory<byte> Read(Stream stream, long most)
    {
        using var held = new MemoryStream(stream.CanSeek ? (int)Math.Min(Math.Min(most, stream.Length - stream.Position), MostBytes) : 0);
        byte[] piece = new byte[1 << 16];
        while (stream.Read(piece, 0, (int)Math.Min(piece.Length, most - held.Length)) is > 0 and int read)
        {
            held.Write(piece, 0, held.Length + read <= MostBytes ? read : throw new RefusalException(Invariant($"the metadata is larger than the limit of {MostBytes >> 20} MiB.")));
        }

        Encoding? encoding = TextEncoding.Wide(held.GetBuffer().AsSpan(0, (int)held.Length));
        Memory<byte> text = encoding is null
            ? held.GetBuffer().AsMemory(0, (int)held.Length)
            : Encoding.Convert(encoding, Encoding.UTF8, held.GetBuffer(), 0, (int)held.Length);
        text = text.Span.StartsWith("\uFEFF"u8) ? text[3..] : text;
        ReplaceNonFinite(text.Span);
        Validate(text.Span);
        return text;
    }

    /// <summary>Python writes NaN and Infinity, which JSON lacks. As an empty array of the same length, they harm only a field that is used.</summary>
    private static void ReplaceNonFinite(Span<byte> text)
    {
        for ((int index, bool isQuoted) = (0, false); index < text.Length; index++)
        {
            Span<byte> rest = text[index..];
            int length = isQuoted ? 0 : rest.StartsWith("NaN"u8) ? 3 : rest.StartsWith("Infinity"u8) ? 8 : rest.StartsWith("-Infinity"u8) ? 9 : 0;
            if (length > 0)
            {
                "[]       "u8[..length].CopyTo(rest);
            }

            (index, isQuoted) = (index + (rest[0] == '\\' ? 1 : 0), isQuoted ^ (rest[0] == '"'));
        }
    }

    private static void Validate(ReadOnlySpan<byte> text)
    {
        try
        {
            for (var reader = new Utf8JsonReader(text); reader.Read();)
            {
            }
        }
        catch (JsonException wrong)
        {
            string cause = Utf8.IsValid(text)
                ? wrong.Message.Split(" LineNumber:")[0].Replace(" Change the reader options.", "")
                : "It is not in a Unicode encoding. Save it as UTF-8.";
            throw new RefusalException(Invariant($"the metadata is not valid JSON at line {wrong.LineNumber + 1}: {cause}"));
        }
    }
}
