namespace Noma.Runtime.Tests.Coding;

/// <summary>The rate-1/2 code (133, 171) with a plain Viterbi decoder in floats, which loses nothing of its input.</summary>
internal static class ReferenceCode
{
    private const int Memory = 6;
    private const int States = 1 << Memory;

    private static readonly int[] Outputs = [.. Enumerable.Range(0, 2 * States).Select(register => (2 * Parity(register & 0b1101101)) + Parity(register & 0b1001111))];

    /// <summary>Draws the data of a block, which ends with zeros that clear the register.</summary>
    public static int[] Data(Random random, int codedBits) => [.. Signals.Many((codedBits / 2) - Memory, () => random.Next(2)), .. new int[Memory]];

    public static byte[] Encode(int[] data)
    {
        byte[] coded = new byte[data.Length / 4];
        for (int step = 0, register = 0; step < data.Length; step++)
        {
            register = ((register << 1) | data[step]) % (2 * States);
            for (int output = 0; output < 2; output++)
            {
                int place = Place((2 * step) + output, 2 * data.Length);
                coded[place / 8] |= (byte)(((Outputs[register] >> (1 - output)) & 1) << (7 - (place % 8)));
            }
        }

        return coded;
    }

    public static int Errors(float[] llrs, int[] data)
    {
        ulong[] choices = new ulong[data.Length];
        (float[] scores, float[] next) = ([0, .. Enumerable.Repeat(-1e9f, States - 1)], new float[States]);
        Span<float> branches = stackalloc float[4];
        for (int step = 0; step < data.Length; step++)
        {
            (float first, float second) = (llrs[Place(2 * step, llrs.Length)], llrs[Place((2 * step) + 1, llrs.Length)]);
            (branches[0], branches[1], branches[2], branches[3]) = (0, -second, -first, -first - second);
            float best = scores.Max();
            for (int state = 0; state < States; state++)
            {
                (float viaZero, float viaOne) = (scores[state / 2] + branches[Outputs[state]], scores[(state + States) / 2] + branches[Outputs[state + States]]);
                next[state] = float.MaxNative(viaZero, viaOne) - best;
                choices[step] |= (viaOne > viaZero ? 1UL : 0) << state;
            }

            (scores, next) = (next, scores);
        }

        int errors = 0;
        for (int step = data.Length - 1, state = 0; step >= 0; step--)
        {
            errors += (state % 2) ^ data[step];
            state = (state + ((int)((choices[step] >> state) & 1) * States)) / 2;
        }

        return errors;
    }

    private static int Parity(int bits) => int.PopCount(bits) % 2;

    // The stride is a prime that divides no block length here.
    private static int Place(int bit, int codedBits) => bit * 499 % codedBits;
}
