namespace Noma.Radio;

/// <summary>The rate-1/2 code with K = 7 and the polynomials 133 and 171 in octal. <see cref="ViterbiDecoder"/> and <see cref="SoftDecoder"/> decode it.</summary>
/// <remarks>Bits are packed, the first in the top of byte 0. A zero byte follows the data, and clears the register.</remarks>
public static class ConvolutionalCode
{
    internal const int Memory = 6;

    /// <summary>Encodes a block.</summary>
    /// <param name="data">The bytes.</param>
    /// <param name="coded">Receives 2·(data.Length + 1) bytes: for each bit the output of 133, and then that of 171.</param>
    /// <exception cref="ArgumentException"><paramref name="coded"/> is too short, or overlaps the data.</exception>
    public static void Encode(ReadOnlySpan<byte> data, Span<byte> coded)
    {
        if (coded.Length / 2 <= data.Length || data.Overlaps(coded))
        {
            throw new ArgumentException($"It needs {2 * (data.Length + 1L)} bytes that do not overlap the data.", nameof(coded));
        }

        for (int index = 0, register = 0; index <= data.Length; index++)
        {
            int word = 0;
            register = (register << 8) | (index < data.Length ? data[index] : 0);
            for (int bit = 7; bit >= 0; bit--)
            {
                word = (word << 2) | (Output(register >> bit, 0) << 1) | Output(register >> bit, 1);
            }

            (coded[2 * index], coded[(2 * index) + 1]) = ((byte)(word >> 8), (byte)word);
        }
    }

    /// <summary>Counts the steps until the register is clear again. The last two of a block carry nothing.</summary>
    internal static int Steps(int bytes) => (8 * bytes) + Memory;

    internal static void RequireBlock(ReadOnlySpan<sbyte> llrs, int bytes)
    {
        if (llrs.Length != 16 * (bytes + 1))
        {
            throw new ArgumentException($"It needs {16 * (bytes + 1)} LLRs for {bytes} bytes.", nameof(llrs));
        }
    }

    /// <summary>Gives one of the two coded bits. The register holds the newest bit lowest, so the masks are the polynomials reversed.</summary>
    private static int Output(int register, int which) => BitOperations.PopCount((uint)register & (which == 0 ? 0b1101101u : 0b1001111u)) & 1;
}
