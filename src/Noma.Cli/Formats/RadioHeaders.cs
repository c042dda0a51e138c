using System.IO.Hashing;
using Noma.Cli.Host;
using Noma.Cli.IO;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Noma.Cli.Formats;

/// <summary>Reads the short headers that two radio programs put before raw samples.</summary>
internal static class RadioHeaders
{
    private const int SdriqBytes = 32;

    /// <summary>rtl_tcp sends a mark, the tuner's type and its number of gains.</summary>
    public static Metadata RtlTcp(Stream stream) =>
        stream.Take(12) is null ? throw new RefusalException("the rtl_tcp header is cut off.") : new(new('u', 8, false)) { MayBeCutOff = true };

    /// <summary>SDRangel's header has no mark, but ends with its own CRC.</summary>
    public static bool IsSdriq(ReadOnlySpan<byte> head) =>
        head.Length >= SdriqBytes && ReadUInt32LittleEndian(head[20..]) is 16 or 24 && Crc32.HashToUInt32(head[..28]) == ReadUInt32LittleEndian(head[28..]);

    /// <summary>Its samples of 24 bits are stored in 32.</summary>
    public static Metadata Sdriq(Stream stream)
    {
        byte[] head = stream.Take(SdriqBytes)!;
        return new(new('i', head[20] == 16 ? 16 : 32, false)) { SampleRate = ReadUInt32LittleEndian(head) is > 0 and uint rate ? rate : null, MayBeCutOff = true };
    }
}
