using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Noma.Cli.Recordings;

/// <summary>Reads a two-channel WAV or RF64 file up to its samples. It never needs to seek, so it serves pipes too.</summary>
internal static class WavHeader
{
    public const int MostBytes = 16 << 20;

    private const int Extensible = 0xFFFE;

    /// <summary>Recorders that cannot seek back leave 0, or a length from here up.</summary>
    private const uint Placeholder = 0x7FFF_0000;

    /// <summary>Gives the format, and the bytes of samples if the header can be believed.</summary>
    public static (Metadata Metadata, long? Length) Read(Stream stream)
    {
        (Metadata? metadata, long? large) = (null, null);
        _ = Next(stream, 12);
        for (long position = 12; position < MostBytes;)
        {
            byte[] head = Next(stream, 8);
            (string name, uint size) = (Encoding.Latin1.GetString(head, 0, 4), ReadUInt32LittleEndian(head.AsSpan(4)));
            if (name == "data")
            {
                return (metadata ?? throw Wrong("has no fmt chunk before its samples"), Believed(stream, size == uint.MaxValue ? large : size, large is not null));
            }

            position += 8L + size + (size & 1);
            byte[] chunk = position < MostBytes ? Next(stream, (int)(size + (size & 1))) : [];
            metadata = name == "fmt " && chunk.Length >= 16 ? Format(chunk) : metadata;
            large = name == "ds64" && chunk.Length >= 16 ? ReadInt64LittleEndian(chunk.AsSpan(8)) : large;
        }

        throw Wrong(Invariant($"has no samples within its first {MostBytes >> 20} MiB"));
    }

    private static RefusalException Wrong(string fault) => new($"the WAV file {fault}.");

    private static byte[] Next(Stream stream, int count) => stream.Take(count) ?? throw Wrong("is cut off before its samples");

    private static Metadata Format(ReadOnlySpan<byte> chunk)
    {
        (int tag, int channels, uint rate, int bits) = (ReadUInt16LittleEndian(chunk), ReadUInt16LittleEndian(chunk[2..]), ReadUInt32LittleEndian(chunk[4..]), ReadUInt16LittleEndian(chunk[14..]));
        tag = tag == Extensible && chunk.Length >= 26 ? ReadUInt16LittleEndian(chunk[24..]) : tag;
        char kind = (tag, bits) switch
        {
            _ when channels != 2 => throw Wrong(Invariant($"needs two channels, I and Q, but has {channels}")),
            (1, 8) => 'u',
            (1, 16 or 32) => 'i',
            (3, 32 or 64) => 'f',
            _ => throw Wrong(Invariant($"holds {bits}-bit samples of format {tag}. The tool reads PCM of 8, 16 or 32 bits, and floats")),
        };
        return new(new(kind, bits, IsBigEndian: false)) { SampleRate = rate > 0 ? rate : null, MayBeCutOff = true };
    }

    /// <summary>Gives null for a length that was never filled in, or was last filled in long before the end.</summary>
    private static long? Believed(Stream stream, long? stated, bool isLarge)
    {
        if (stated is not (> 0 and long length))
        {
            return null;
        }

        if (!stream.CanSeek || length > stream.Length - stream.Position)
        {
            return length >= Placeholder && !isLarge ? null : length;
        }

        // Only chunks may follow the samples.
        (long start, byte[] head) = (stream.Position, new byte[8]);
        stream.Position += length + (length & 1);
        bool isEnd = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length
            || (head[..4].All(letter => letter is >= 32 and < 127) && ReadUInt32LittleEndian(head.AsSpan(4)) <= stream.Length - stream.Position);
        stream.Position = start;
        return isEnd ? length : null;
    }
}
