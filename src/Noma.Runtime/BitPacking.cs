using System.Buffers.Binary;

namespace Noma;

/// <summary>Converts between this library's packed bits, the first in the top of byte 0, and one bit in each byte, as GNU Radio holds them.</summary>
public static class BitPacking
{
    /// <summary>Packs the lowest bit of each byte.</summary>
    /// <param name="bits">One bit in each byte.</param>
    /// <param name="packed">Receives an eighth as many bytes, rounded up. Spare bits of the last become 0.</param>
    /// <exception cref="ArgumentException"><paramref name="packed"/> is too short, or overlaps the bits.</exception>
    public static void Pack(ReadOnlySpan<byte> bits, Span<byte> packed)
    {
        Require.Apart(Require.Room<byte>(packed, (bits.Length + 7L) / 8, nameof(packed)), bits, nameof(packed));
        int done = 0;
        for (; done <= bits.Length - 16; done += 16)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(packed[(done >> 3)..], SixteenBits.Pack(bits[done..]));
        }

        for (; done < bits.Length; done++)
        {
            packed[done >> 3] = (byte)(((done & 7) == 0 ? 0 : packed[done >> 3]) | ((bits[done] & 1) << (~done & 7)));
        }
    }

    /// <summary>Writes each bit to a byte of its own, as 0 or 1.</summary>
    /// <param name="packed">The packed bits.</param>
    /// <param name="bits">Receives them. Its length is the number of bits.</param>
    /// <exception cref="ArgumentException"><paramref name="packed"/> is too short, or overlaps the bits.</exception>
    public static void Unpack(ReadOnlySpan<byte> packed, Span<byte> bits)
    {
        Require.Apart<byte, byte>(bits, Require.Room(packed, (bits.Length + 7L) / 8, nameof(packed)), nameof(bits));
        int done = 0;
        for (; done <= bits.Length - 16; done += 16)
        {
            SixteenBits.Unpack(BinaryPrimitives.ReadUInt16LittleEndian(packed[(done >> 3)..]), bits[done..]);
        }

        for (; done < bits.Length; done++)
        {
            bits[done] = (byte)((packed[done >> 3] >> (~done & 7)) & 1);
        }
    }
}
