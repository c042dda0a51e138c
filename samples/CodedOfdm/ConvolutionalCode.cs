using System.Numerics;

namespace Samples;

/// <summary>The rate-1/2 code (133, 171) of 802.11, with an interleaver that spreads its bits over the band.</summary>
internal static class ConvolutionalCode
{
    private const int Memory = 6;
    private const int States = 1 << Memory;

    /// <summary>Gets the data bits that fit a block, which ends with zeros that clear the register.</summary>
    public static int DataBits(int codedBits) => (codedBits / 2) - Memory;

    public static byte[] Encode(byte[] data, int codedBits)
    {
        byte[] coded = new byte[codedBits / 8];
        for (int step = 0, register = 0; step < codedBits / 2; step++)
        {
            register = ((register << 1) | (step < DataBits(codedBits) ? Air.Bit(data, step) : 0)) & ((2 * States) - 1);
            for (int output = 0; output < 2; output++)
            {
                int place = Place(step, output, codedBits);
                coded[place / 8] |= (byte)(Parity(register, output) << (7 - (place % 8)));
            }
        }

        return coded;
    }

    /// <summary>Runs the Viterbi algorithm on LLRs, positive for 0, and counts the data bits that come out wrong.</summary>
    public static int CountErrors(sbyte[] llrs, byte[] data)
    {
        int steps = llrs.Length / 2;
        ulong[] choices = new ulong[steps];
        int[] scores = [0, .. Enumerable.Repeat(-1 << 20, States - 1)];
        int[] next = new int[States];
        for (int step = 0; step < steps; step++)
        {
            (int first, int second) = (llrs[Place(step, 0, llrs.Length)], llrs[Place(step, 1, llrs.Length)]);
            for (int state = 0; state < States; state++)
            {
                // Both polynomials tap the oldest bit, so the two ways into a state have opposite outputs.
                int branch = ((1 - (2 * Parity(state, 0))) * first) + ((1 - (2 * Parity(state, 1))) * second);
                (int viaZero, int viaOne) = (scores[state >> 1] + branch, scores[(state | States) >> 1] - branch);
                next[state] = Math.Max(viaZero, viaOne);
                choices[step] |= (viaOne > viaZero ? 1UL : 0) << state;
            }

            (scores, next) = (next, scores);
        }

        int errors = 0;
        for (int step = steps - 1, state = 0; step >= 0; step--)
        {
            errors += step < DataBits(llrs.Length) ? (state & 1) ^ Air.Bit(data, step) : 0;
            state = (state | ((int)((choices[step] >> state) & 1) << Memory)) >> 1;
        }

        return errors;
    }

    private static int Parity(int register, int output) => BitOperations.PopCount((uint)register & (output == 0 ? 0b1101101u : 0b1001111u)) & 1;

    // The stride is a prime that divides no block length here.
    private static int Place(int step, int output, int codedBits) => ((2 * step) + output) * 499 % codedBits;
}
