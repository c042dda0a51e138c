using System.Text;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Noma.Cli.Formats;

/// <summary>
/// Walks the chunks of a WAV or RF64 file, or of several in a row. Each two channels are I and Q. It never goes back, so it serves pipes too.
/// </summary>
internal sealed class WavReader(Stream stream, Terminal terminal)
{
    private const int MostChunkBytes = 16 << 20;
    private const int Extensible = 0xFFFE;

    /// <summary>Recorders that cannot seek back leave 0, or a length from here up.</summary>
    private const uint Placeholder = 0x7FFF_0000;

    private Metadata? _format;
    private long? _large;

    public Recording Open(string[] files)
    {
        long first = Next(isFirst: true) ?? throw Wrong("is cut off before its samples");
        return new(_format ?? throw Wrong("has no fmt chunk before its samples"), stream, null, files) { Runs = new(first, () => Next(isFirst: false)) };
    }

    private static RefusalException Wrong(string fault) => new($"the WAV file {fault}.");

    private static bool IsName(string name) => name.All(letter => letter is >= ' ' and <= '~');

    private static Metadata Format(ReadOnlySpan<byte> chunk)
    {
        (int tag, int channels, uint rate, int bits) =
            (ReadUInt16LittleEndian(chunk), ReadUInt16LittleEndian(chunk[2..]), ReadUInt32LittleEndian(chunk[4..]), ReadUInt16LittleEndian(chunk[14..]));
        tag = tag == Extensible && chunk.Length >= 26 ? ReadUInt16LittleEndian(chunk[24..]) : tag;
        char kind = (tag, bits) switch
        {
            _ when channels is 0 or > 2 * AntennaGains.Most || channels % 2 == 1 => throw Wrong(Invariant($"needs two channels, I and Q, for each of up to {AntennaGains.Most} antennas, but has {channels}")),
            (1, 24) when ReadUInt16LittleEndian(chunk[12..]) > 3 * channels => throw Wrong("pads its 24-bit samples, but does not say so in the extensible format"),
            (1, 8) => 'u',
            (1, 16 or 24 or 32) => 'i',
            (3, 32 or 64) => 'f',
            _ => throw Wrong(Invariant($"holds {bits}-bit samples of format {tag}. The tool reads PCM of 8, 16, 24 or 32 bits, and floats")),
        };
        return new(new(kind, bits, IsBigEndian: false)) { Channels = channels / 2, SampleRate = rate > 0 ? rate : null, MayBeCutOff = true };
    }

    /// <summary>Steps to the next samples and gives their bytes, or null at the end.</summary>
    private long? Next(bool isFirst)
    {
        for (bool followsSamples = !isFirst; stream.Peek(12) is [_, ..] head; followsSamples = false)
        {
            (string name, uint size) = head.Length < 8 ? ("", 0) : (Encoding.Latin1.GetString(head, 0, 4), ReadUInt32LittleEndian(head.AsSpan(4)));
            bool isFile = name is "RIFF" or "RF64" or "BW64" && head.AsSpan().EndsWith("WAVE"u8);
            if (!isFile && name != "data" && (name == "" || size > MostChunkBytes || (!isFirst && !IsName(name))))
            {
                // Where no chunk follows the samples, their length is one that the recorder left behind, or has wrapped at 4 GiB.
                return followsSamples ? Runs.ToTheEnd : isFirst ? throw Wrong(name == "" ? "is cut off before its samples"
                    : IsName(name) && size <= (stream.CanSeek ? Left : size) ? "has a chunk of over 16 MiB before its samples" : "has damaged chunks before its samples") : Leave(0);
            }

            stream.Skip(isFile ? 12 : 8);
            if (name == "data")
            {
                return (size == uint.MaxValue ? _large : size < Placeholder || size <= Left ? size : null) is > 0 and long length ? length : size == 0 && !isFirst ? 0 : Runs.ToTheEnd;
            }

            byte[] body = isFile ? [] : stream.Peek((int)Math.Min(size, 40));
            if (!isFile && stream.Skip(size) is var skipped && skipped < size)
            {
                return isFirst ? null : Leave(8 + skipped);
            }

            // A chunk of odd length is followed by a pad byte, which some writers leave out.
            if (!isFile && size % 2 == 1 && !(Encoding.Latin1.GetString(stream.Peek(5)) is { Length: 5 } next && IsName(next[..4]) && next[1..] is not ("data" or "fmt ")))
            {
                stream.Skip(1);
            }

            _large = isFile ? null : name == "ds64" && body.Length >= 16 ? ReadInt64LittleEndian(body.AsSpan(8)) : _large;
            if (name == "fmt " && body.Length >= 16)
            {
                Metadata format = Format(body);
                _format = isFirst || format == _format ? format : throw Wrong("changes its format partway. Read its parts one by one");
            }
        }

        return null;
    }

    /// <summary>Gets the bytes that a file has left. A pipe counts as empty.</summary>
    private long Left => stream.CanSeek ? stream.Length - stream.Position : 0;

    private long? Leave(long skipped)
    {
        Runs.WarnOfRest(skipped + stream.Skip(), "the WAV file's last whole chunk", terminal);
        return null;
    }
}
