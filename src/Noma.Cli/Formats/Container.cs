using System.Text;
using Noma.Cli.Host;

namespace Noma.Cli.Formats;

internal enum Container
{
    None,
    Wav,
    Npy,
    RtlTcp,
    Sdriq,
    Tar,
    Gzip,
    Xz,
    Zip,
    SigmfMetadata,
    Text,
}

/// <summary>Tells a container by its first bytes.</summary>
internal static class Containers
{
    public const int HeadBytes = 512;

    // Each character stands for one byte. No mark has fewer than four, so samples all but never start with one.
    private static readonly (string Mark, string Name)[] Unreadable =
    [
        ("RIFF", "a RIFF file that is not WAV"), ("RIFX", "a big-endian WAV file"), ("riff.\u0091", "a Wave64 file"), ("FORM", "an AIFF file"), ("fLaC", "a FLAC file"),
        ("OggS", "an Ogg file"), ("caff", "a Core Audio file"), (".snd", "an AU file"), ("\u0089HDF", "an HDF5 file"), ("MATLAB", "a MATLAB file"), ("BLUE", "a MIDAS BLUE file"),
        ("TDSm", "a TDMS file"), ("ZIQ_", "a SatDump ZIQ file"), ("7z\u00BC\u00AF", "a 7z archive"), ("Rar!", "a RAR archive"), ("(\u00B5/\u00FD", "compressed with Zstandard"),
        ("\u0004\"M\u0018", "compressed with LZ4"), ("\u00D4\u00C3\u00B2\u00A1", "a pcap capture"), ("\n\r\r\n", "a pcapng capture"), ("\u0089PNG", "a PNG image"),
        ("BasebandVer", "a MATLAB baseband file (.bb)"), ("{TYPE:", "a Rohde & Schwarz waveform (.wv)"), ("<?xml", "a file with an XML header"), ("\u00EF\u00BB\u00BF<?xml", "a file with an XML header"),
        ("\t\a\u0002\0", "from GNU Radio's File Meta Sink with inline headers (use a File Sink, or detach them)"),
    ];

    /// <summary>Names the container, and refuses one that the tool cannot read.</summary>
    public static Container Recognise(ReadOnlySpan<byte> head, string input, InputRequest request)
    {
        string text = Encoding.Latin1.GetString(head);
        string json = text.Replace("\0", "").TrimStart("\u00EF\u00BB\u00BF\u00FF\u00FE \t\r\n".ToCharArray());
        return text switch
        {
            { Length: >= 262 } when text[257..262] == "ustar" => Container.Tar,
            ['\u001F', '\u008B', '\b', < ' ', ..] => Container.Gzip,
            ['\u00FD', '7', 'z', 'X', 'Z', ..] => Container.Xz,
            ['P', 'K', '\u0003', '\u0004', ..] => Container.Zip,
            _ when request.SkipBytes is not null => Container.None,
            { Length: >= 12 } when text[..4] is "RIFF" or "RF64" or "BW64" && text[8..12] == "WAVE" => Container.Wav,
            ['\u0093', 'N', 'U', 'M', 'P', 'Y', ..] => Container.Npy,
            ['R', 'T', 'L', '0', ..] => Container.RtlTcp,
            _ when RadioHeaders.IsSdriq(head) => Container.Sdriq,
            _ when input.EndsWith(".sdriq'", StringComparison.OrdinalIgnoreCase) => throw Refusal("an .sdriq file whose header is old or damaged"),
            ['B', 'Z', 'h', _, '1', 'A', 'Y', ..] => throw Refusal("compressed with bzip2"),
            _ when json.StartsWith('{') && Array.Exists(["\"global\"", "\"collection\"", "\"captures\"", "\"annotations\""], json.Contains) => Container.SigmfMetadata,
            _ when Array.Find(Unreadable, kind => text.StartsWith(kind.Mark, StringComparison.Ordinal)).Name is { } name => throw Refusal(name),
            _ when TextEncoding.IsText(head) => Container.Text,

            // A slow carrier can keep 8-bit samples among the letters for this long, but not wider ones.
            { Length: >= 24 } when request.Raw?.Datatype.Bits != 8 && text[..24].All(letter => letter is (>= ' ' and <= '~') or '\t' or '\r' or '\n') && text[..24].Distinct().Count() > 8 =>
                throw Refusal($"a file with a header that starts '{text[..24]}'"),
            _ => Container.None,
        };

        RefusalException Refusal(string name) =>
            new($"{input} is {name}, which the tool cannot read. It reads SigMF, I/Q WAV, .npy, text and raw samples. To step over a header, give --skip-bytes and --datatype.");
    }
}
