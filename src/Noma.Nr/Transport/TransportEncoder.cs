using System.Runtime.InteropServices;

namespace Noma.Nr;

/// <summary>
/// Turns a transport block into coded bits: CRCs, segmentation, LDPC coding, rate matching, interleaving and concatenation.
/// It serves any format, allocates only when it is built, and serves one thread at a time.
/// </summary>
/// <example>
/// <code>
/// var format = TransportFormat.For(targetRate: 0.5, bitsPerSymbol: 4, symbols: 100);
/// byte[] coded = new byte[format.CodedBits / 8];
/// new TransportEncoder().Encode(format, block, redundancyVersion: 0, coded);
/// </code>
/// </example>
public sealed class TransportEncoder
{
    private readonly Crc.Set _crcs = Crc.All;
    private readonly CodeBlockEncoder _encoder = new();
    private readonly RateMatcher _matcher = new();
    private readonly byte[] _unpacked = new byte[(Transpose.Symbols * Transpose.MaxRows) + 8];

    /// <summary>Encodes one transmission of a block. Bits are packed, the first in the top of byte 0.</summary>
    /// <param name="format">The format.</param>
    /// <param name="block">At least <see cref="TransportFormat.BlockBits"/> bits.</param>
    /// <param name="redundancyVersion">From 0 to 3. The usual order is 0, 2, 3, 1.</param>
    /// <param name="coded">Receives <see cref="TransportFormat.CodedBits"/> bits, not yet scrambled. Spare bits of the last byte become 0.</param>
    /// <exception cref="ArgumentException">A span is too short, the two overlap, or the version is out of range. Nothing is written.</exception>
    public void Encode(in TransportFormat format, ReadOnlySpan<byte> block, int redundancyVersion, Span<byte> coded)
    {
        format.RequireTransmission(redundancyVersion);
        block = Require.Room(block, format.BlockBits / 8, nameof(block));
        Require.Apart(Require.Room<byte>(coded, (format.CodedBits + 7L) / 8, nameof(coded)), block, nameof(coded));

        (int start, int pending) = (format.StartOf(redundancyVersion), 0);
        for (int index = 0; index < format.CodeBlocks; index++)
        {
            Segment(format, block, index, _encoder.Message);
            int length = format.CodedRange(index).GetOffsetAndLength(format.CodedBits).Length;
            ReadOnlySpan<sbyte> circle = _encoder.Encode(format, (long)start + length);
            for (int done = 0; done < length;)
            {
                // Bits that fill no whole byte wait for the next ones.
                ReadOnlySpan<byte> bits = MemoryMarshal.AsBytes(_matcher.Select(circle, start, format.BitsPerSymbol, length, done));
                bits.CopyTo(_unpacked.AsSpan(pending));
                BitPacking.Pack(_unpacked.AsSpan(0, pending + bits.Length), coded);
                (int whole, pending) = Math.DivRem(pending + bits.Length, 8);
                _unpacked.AsSpan(8 * whole, pending).CopyTo(_unpacked);
                coded = coded[whole..];
                done += bits.Length;
            }
        }
    }

    /// <summary>Writes one code block: its part of the block and of the block's CRC, and then its own CRC.</summary>
    private void Segment(in TransportFormat format, ReadOnlySpan<byte> block, int index, Span<byte> message)
    {
        int bytes = format.SegmentBytes;
        ReadOnlySpan<byte> part = block[(index * bytes)..Math.Min((index + 1) * bytes, block.Length)];
        part.CopyTo(message);
        if (index == format.CodeBlocks - 1)
        {
            Crc crc = _crcs.OfBlock(format);
            crc.Write(crc.Remainder(block), message[part.Length..]);
        }

        if (format.CodeBlocks > 1)
        {
            _crcs.Crc24B.Write(_crcs.Crc24B.Remainder(message[..bytes]), message[bytes..]);
        }
    }
}
