using System.Text;

namespace Noma.Cli.Formats;

/// <summary>Tells text from samples, and its encoding, by a file's first bytes.</summary>
internal static class TextEncoding
{
    /// <summary>Text starts with an ASCII character or a byte-order mark, so its zeros tell the encoding. Null is UTF-8, or a code page.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> head) => head switch
    {
        [0, 0, 0, not 0, ..] or [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [not 0, 0, 0, 0, ..] or [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, not 0, ..] or [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [not 0, 0, ..] or [0xFF, 0xFE, ..] => Encoding.Unicode,
        _ => null,
    };

    /// <summary>Samples hold zeros and other control characters, or else bytes from 128 up, at least half the time.</summary>
    public static bool IsText(ReadOnlySpan<byte> head)
    {
        string text = (Wide(head) ?? Encoding.UTF8).GetString(head);
        if (text.StartsWith('\uFEFF') && text.Length >= 16)
        {
            // One 16-bit sample can be the mark, but about half of those after it are negative, and so lie above every alphabet.
            return text.Count(letter => letter < '\uA000') > 0.8 * text.Length;
        }

        return text.Any(char.IsAsciiDigit) && (text.AsSpan().ContainsAny('\n', '\r') || text.Length >= 64)
            && !text.Any(letter => letter < ' ' && !char.IsWhiteSpace(letter) && letter != '\u001A')
            && text.Count(letter => letter is '\u007F' or >= '\uA000') < 0.1 * text.Length;
    }
}
