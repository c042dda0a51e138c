using System.Buffers.Binary;

namespace Noma.Nr;

/// <summary>A CRC of TS 38.212 §5.1, on whole bytes. The remainder is held in the top bits of a word, so one loop serves every width.</summary>
internal sealed class Crc
{
    private const int Slices = 8;

    /// <summary>Entry 256·k + b is the remainder of the byte b followed by k bytes of zeros.</summary>
    private readonly uint[] _table = new uint[Slices * 256];

    private Crc(int bytes, uint polynomial)
    {
        Bytes = bytes;
        for (int entry = 0; entry < _table.Length; entry++)
        {
            uint remainder = entry < 256 ? (uint)entry << 24 : _table[entry - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                remainder = (remainder << 1) ^ ((remainder >> 31) * (polynomial << (32 - (8 * bytes))));
            }

            _table[entry] = remainder;
        }
    }

    /// <summary>Gets the three CRCs. Encoders and decoders read this when they are built, so that no later call allocates.</summary>
    public static Set All { get; } = new(new(2, 0x1021), new(3, 0x864CFB), new(3, 0x800063));

    public int Bytes { get; }

    /// <summary>Extends a remainder by more bytes. It ends as 0 for data that is followed by its CRC.</summary>
    [MethodImpl(AggressiveOptimization)]
    public uint Remainder(ReadOnlySpan<byte> data, uint remainder = 0)
    {
        ref uint table = ref _table[0];
        for (; data.Length >= Slices; data = data[Slices..])
        {
            (uint head, uint tail) = (remainder ^ BinaryPrimitives.ReadUInt32BigEndian(data), BinaryPrimitives.ReadUInt32BigEndian(data[4..]));
            remainder = Word(ref table, tail) ^ Word(ref Unsafe.Add(ref table, 4 * 256), head);
        }

        foreach (byte next in data)
        {
            remainder = (remainder << 8) ^ _table[(remainder >> 24) ^ next];
        }

        return remainder;
    }

    public void Write(uint remainder, Span<byte> destination)
    {
        for (int index = 0; index < Bytes; index++)
        {
            destination[index] = (byte)(remainder >> (24 - (8 * index)));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static uint Word(ref uint table, nuint word) =>
        (Unsafe.Add(ref table, word & 255) ^ Unsafe.Add(ref table, 256 + ((word >> 8) & 255)))
        ^ (Unsafe.Add(ref table, 512 + ((word >> 16) & 255)) ^ Unsafe.Add(ref table, 768 + (word >> 24)));

    /// <summary>CRC16 and CRC24A guard transport blocks, and CRC24B each code block where there are several.</summary>
    public sealed record Set(Crc Crc16, Crc Crc24A, Crc Crc24B)
    {
        public Crc OfBlock(in TransportFormat format) => format.BlockCrcBits == 16 ? Crc16 : Crc24A;

        public Crc OfCodeBlock(in TransportFormat format) => format.CodeBlocks > 1 ? Crc24B : OfBlock(format);
    }
}
