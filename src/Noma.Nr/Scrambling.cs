using System.Buffers.Binary;

namespace Noma.Nr;

/// <summary>The scrambling of TS 38.211 §6.3.1.1 and §7.3.1.1, by the Gold sequence of §5.2.1. Applying it twice undoes it.</summary>
public static class Scrambling
{
    /// <summary>Scrambles packed bits in place, the first in the top of byte 0. Spare bits of the last byte are scrambled too.</summary>
    /// <param name="seed">c_init, from 0 to 2³¹ − 1. For a shared channel it is RNTI·2¹⁵ + n_ID.</param>
    /// <param name="bits">The bits.</param>
    /// <exception cref="ArgumentException">The seed is negative.</exception>
    public static void Apply(int seed, Span<byte> bits)
    {
        var sequence = new GoldSequence(seed);
        for (; bits.Length >= 8; bits = bits[8..])
        {
            BinaryPrimitives.WriteUInt64BigEndian(bits, BinaryPrimitives.ReadUInt64BigEndian(bits) ^ sequence.Next());
        }

        ulong last = sequence.Next();
        for (int index = 0; index < bits.Length; index++)
        {
            bits[index] ^= (byte)(last >> (56 - (8 * index)));
        }
    }

    /// <summary>Descrambles LLRs in place, by negating those whose bit was flipped. −128 becomes 127.</summary>
    /// <param name="seed">c_init, from 0 to 2³¹ − 1. For a shared channel it is RNTI·2¹⁵ + n_ID.</param>
    /// <param name="llrs">The LLRs.</param>
    /// <exception cref="ArgumentException">The seed is negative.</exception>
    public static void Apply(int seed, Span<sbyte> llrs)
    {
        var sequence = new GoldSequence(seed);
        for (; !llrs.IsEmpty; llrs = llrs[Math.Min(llrs.Length, 64)..])
        {
            Llrs.Negate(llrs, sequence.Next());
        }
    }
}
