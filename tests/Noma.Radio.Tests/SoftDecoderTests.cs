namespace Noma.Radio.Tests;

public sealed class SoftDecoderTests
{
    [Theory]
    [InlineData(0, 128)]
    [InlineData(1, 128)]
    [InlineData(2, 128)]
    [InlineData(2, 20)]
    public void Extrinsic_LLRs_equal_those_of_all_codewords(int bytes, int range)
    {
        var random = new Random(range + bytes);
        byte[][] words = [.. Enumerable.Range(0, 1 << (8 * bytes)).Select(value => Codeword.Of([.. BitConverter.GetBytes(value).Take(bytes)]))];
        for (int trial = 0; trial < 4; trial++)
        {
            sbyte[] llrs = [.. Enumerable.Range(0, 16 * (bytes + 1)).Select(_ => (sbyte)random.Next(-range, range))];
            (byte[] data, sbyte[] extrinsic) = (new byte[bytes], new sbyte[llrs.Length]);
            new SoftDecoder(2).Decode(llrs, data, extrinsic);
            int[] scores = Array.ConvertAll(words, word => Codeword.Score(word, llrs));
            Assert.Equal(scores.Max(), Codeword.Score(Codeword.Of(data), llrs));
            Assert.Equal(llrs.Select((llr, bit) => (sbyte)Math.Clamp(((Best(bit, 1) - Best(bit, -1)) / 2) - llr, -127, 127)), extrinsic);

            int Best(int bit, int sign) => scores.Where((_, word) => Codeword.Sign(words[word], bit) == sign).DefaultIfEmpty(-1_000_000).Max();
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(12)]
    public void A_long_block_equals_a_plain_trellis_search(int range)
    {
        const int Bytes = 300;
        var random = new Random(range);
        sbyte[] llrs = [.. Enumerable.Range(0, 16 * (Bytes + 1)).Select(bit => (sbyte)(range == 128 && bit % 800 < 400 ? -128 : random.Next(-range, range)))];
        (int steps, int[] states) = (llrs.Length / 2, [.. Enumerable.Range(0, 64)]);
        int[][] before = [.. Enumerable.Range(0, steps + 1).Select(_ => Array.ConvertAll(states, state => state == 0 ? 0 : -10_000_000))];
        int[][] after = Array.ConvertAll(before, scores => scores.ToArray());
        for (int step = 0, back = steps - 1; step < steps; step++, back--)
        {
            before[step + 1] = Array.ConvertAll(states, state => Math.Max(before[step][state >> 1] + Branch(step, state), before[step][32 + (state >> 1)] + Branch(step, 64 + state)));
            after[back] = Array.ConvertAll(states, state => Math.Max(Onwards(back, 2 * state), Onwards(back, (2 * state) + 1)));
        }

        sbyte[] expected = [.. llrs.Select((llr, bit) => (sbyte)Math.Clamp(((Best(bit, 1) - Best(bit, -1)) / 2) - llr, -127, 127))];
        new SoftDecoder(Bytes).Decode(llrs, [], llrs);
        Assert.Equal(expected, llrs);

        // The register holds the newest bit lowest, and the last byte is 0.
        static int Sign(int register, int which) => 1 - (2 * (int.PopCount(register & (which == 0 ? 0x6D : 0x4F)) & 1));

        int Branch(int step, int register) => step >= 8 * Bytes && register % 2 == 1 ? -10_000_000 : (Sign(register, 0) * llrs[2 * step]) + (Sign(register, 1) * llrs[(2 * step) + 1]);

        int Onwards(int step, int register) => Branch(step, register) + after[step + 1][register & 63];

        int Best(int bit, int sign) => Enumerable.Range(0, 128).Where(register => Sign(register, bit % 2) == sign).Max(register => before[bit / 2][register >> 1] + Onwards(bit / 2, register));
    }

    [Fact]
    public void An_empty_output_is_skipped_and_wrong_spans_are_refused_by_name()
    {
        (byte[] sent, byte[] data) = ([1, 2, 3], new byte[3]);
        sbyte[] llrs = [.. Enumerable.Range(0, 64).Select(bit => (sbyte)Codeword.Sign(Codeword.Of(sent), bit)), 0];
        var decoder = new SoftDecoder(3);
        decoder.Decode(llrs.AsSpan(0, 64), data, []);
        Assert.Equal(sent, data);
        Assert.Throws<ArgumentException>("llrs", () => decoder.Decode(llrs, [], []));
        Assert.Throws<ArgumentException>("extrinsic", () => decoder.Decode(llrs.AsSpan(0, 64), data, new sbyte[63]));
        Assert.Throws<ArgumentException>("extrinsic", () => decoder.Decode(llrs.AsSpan(0, 64), data, llrs.AsSpan(1)));
        Assert.Throws<ArgumentOutOfRangeException>("llrs", () => decoder.Decode(new sbyte[80], [], []));
    }
}
