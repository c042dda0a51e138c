using System.Buffers.Binary;
using System.IO.Hashing;

namespace Noma.Radio;

/// <summary>Takes one user's part of a burst between bytes and cells' bits: header, CRC, scrambler, code and interleaver.</summary>
internal sealed class BlockCodec
{
    public const byte Version = 1;

    private const int HeaderBytes = 12;
    private const int CrcBytes = 4;

    private readonly byte[] _block;
    private readonly byte[] _scrambler;
    private readonly byte[] _scrambled;
    private readonly byte[] _coded;

    public BlockCodec(Signature signature, int bitsPerCell)
    {
        int bytes = HeaderBytes + CapacityAt(bitsPerCell) + CrcBytes;
        (_block, _scrambler, _scrambled) = (new byte[bytes], signature.Scrambler(bytes), new byte[bytes]);
        _coded = new byte[Layout.Cells * bitsPerCell / 8];

        // Each coded bit lies 7 symbols, 18 tones and one bit of the label past the one before.
        Places = [.. Enumerable.Range(0, CodedBits).Select(bit => (ushort)(bit * ((354 * bitsPerCell) + 1) % CodedBits))];
    }

    /// <summary>Gets the place of each coded bit among the bits of the cells.</summary>
    public ushort[] Places { get; }

    public int CodedBits => 8 * _coded.Length;

    public int Bytes => _block.Length;

    public int Capacity => Bytes - HeaderBytes - CrcBytes;

    public static int CapacityAt(int bitsPerCell) => (Layout.Cells * bitsPerCell / 16) - 1 - HeaderBytes - CrcBytes;

    /// <summary>Makes this the block in hand.</summary>
    public void Fill(ReadOnlySpan<byte> payload, int number, bool isLast, uint crcBefore)
    {
        Span<byte> block = _block;
        block.Clear();
        (block[0], block[1]) = (Version, isLast ? (byte)1 : (byte)0);
        BinaryPrimitives.WriteUInt16LittleEndian(block[2..], (ushort)payload.Length);
        BinaryPrimitives.WriteInt32LittleEndian(block[4..], number);
        BinaryPrimitives.WriteUInt32LittleEndian(block[8..], crcBefore);
        payload.CopyTo(block[HeaderBytes..]);
        Crc32.Hash(block[..^CrcBytes], block[^CrcBytes..]);
    }

    /// <summary>Writes the packed bits that carry the block in hand.</summary>
    public void Encode(Span<byte> bits)
    {
        Scramble(_block, _scrambled);
        ConvolutionalCode.Encode(_scrambled, _coded);
        bits.Clear();
        for (int bit = 0; bit < Places.Length; bit++)
        {
            bits[Places[bit] >> 3] |= (byte)(((_coded[bit >> 3] >> (~bit & 7)) & 1) << (~Places[bit] & 7));
        }
    }

    /// <summary>Unscrambles a decoded block into the room, and reports what it holds. The report's payload lies in that room.</summary>
    public UserReport Read(byte[] scrambled, byte[] room)
    {
        Scramble(scrambled, room);
        ReadOnlySpan<byte> block = room.AsSpan(0, Bytes);
        (int length, int number) = (BinaryPrimitives.ReadUInt16LittleEndian(block[2..]), BinaryPrimitives.ReadInt32LittleEndian(block[4..]));
        return Crc32.HashToUInt32(block[..^CrcBytes]) != BinaryPrimitives.ReadUInt32LittleEndian(block[^CrcBytes..]) ? new() { Status = BurstStatus.Failed }
            : block[0] != Version || block[1] > 1 || length > Capacity || number < 0 ? new() { Status = BurstStatus.UnknownVersion }
            : new()
            {
                Status = BurstStatus.Passed,
                Number = number,
                IsLast = block[1] == 1,
                CrcBefore = BinaryPrimitives.ReadUInt32LittleEndian(block[8..]),
                Payload = room.AsMemory(HeaderBytes, length),
            };
    }

    private void Scramble(byte[] from, byte[] to)
    {
        for (int index = 0; index < _scrambler.Length; index++)
        {
            to[index] = (byte)(from[index] ^ _scrambler[index]);
        }
    }
}
