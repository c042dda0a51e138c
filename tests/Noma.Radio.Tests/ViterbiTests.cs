namespace Noma.Radio.Tests;

public sealed class ViterbiTests
{
    [Fact]
    public void The_decision_is_the_best_of_all_codewords()
    {
        var random = new Random(1);
        var decoder = new ViterbiDecoder(2);
        byte[][] words = [.. Enumerable.Range(0, 1 << 16).Select(value => Codeword.Of([(byte)(value >> 8), (byte)value]))];
        for (int trial = 0; trial < 12; trial++)
        {
            sbyte[] llrs = [.. Enumerable.Range(0, 48).Select(_ => (sbyte)random.Next(-128, 128))];
            byte[] data = new byte[2];
            decoder.Decode(llrs, data);
            Assert.Equal(words.Max(word => Codeword.Score(word, llrs)), Codeword.Score(Codeword.Of(data), llrs));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(20_001)]
    public void Scattered_errors_are_corrected_at_full_scale(int length)
    {
        byte[] data = Air.Payload(1, length), coded = Codeword.Of(data), decoded = new byte[length];
        sbyte[] llrs = [.. Enumerable.Range(0, 8 * coded.Length).Select(bit => Codeword.Sign(coded, bit) > 0 != (bit % 23 == 0) ? sbyte.MaxValue : sbyte.MinValue)];
        new ViterbiDecoder(length).Decode(llrs, decoded);
        Assert.Equal(data, decoded);
    }

    [Fact]
    public void Wrong_lengths_are_refused_by_name()
    {
        Assert.Throws<ArgumentException>("coded", () => ConvolutionalCode.Encode(new byte[3], new byte[7]));
        Assert.Throws<ArgumentException>("llrs", () => new ViterbiDecoder(3).Decode(new sbyte[48], new byte[3]));
        Assert.Throws<ArgumentOutOfRangeException>("data", () => new ViterbiDecoder(2).Decode(new sbyte[64], new byte[3]));
    }
}
