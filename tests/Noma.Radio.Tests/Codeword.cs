namespace Noma.Radio.Tests;

/// <summary>Packed codewords, and how well they agree with LLRs.</summary>
internal static class Codeword
{
    public static byte[] Of(byte[] data)
    {
        byte[] coded = new byte[2 * (data.Length + 1)];
        ConvolutionalCode.Encode(data, coded);
        return coded;
    }

    public static int Sign(byte[] coded, int bit) => 1 - (2 * ((coded[bit / 8] >> (7 - (bit % 8))) & 1));

    public static int Score(byte[] coded, sbyte[] llrs)
    {
        int score = 0;
        for (int bit = 0; bit < llrs.Length; bit++)
        {
            score += llrs[bit] * Sign(coded, bit);
        }

        return score;
    }
}
