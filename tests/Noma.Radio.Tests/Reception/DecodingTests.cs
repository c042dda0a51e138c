namespace Noma.Radio.Tests;

public sealed class DecodingTests
{
    private static readonly byte[] Payload = Air.Payload(1, 500);

    private readonly BlockDecoder _decoder = new(Bench.Patterns);

    [Theory]
    [InlineData(User.One, 2, 0.6, true)]
    [InlineData(User.Two, 8, 0.55, true)]
    [InlineData(User.One, 4, 0.85, false)]
    public void A_block_passes_or_else_the_code_tells_more_than_the_channel(User user, int levels, double deviation, bool passes)
    {
        (int[] bits, CodeBlock block) = (Page.Bits(user, levels, 1, Payload), new() { BitsPerCell = 2 * int.Log2(levels) });
        Plane llrs = Noisy(bits, block.BitsPerCell, deviation);
        _decoder.Decode((int)user - 1, llrs, block);
        Assert.Equal(passes ? Payload : [], block.Report.Payload.ToArray());
        _decoder.WriteExtrinsic((int)user - 1, block);
        Assert.InRange(Wrong(block.Extrinsic), passes ? 0 : 1, passes ? 0 : Wrong(llrs) / 2);

        int Wrong(Plane plane) => bits.Index().Count(bit => plane.Values[SoftMapper.PlaceOf(bit.Index, block.BitsPerCell)] < 0 != (bit.Item == 1));
    }

    [Theory]
    [InlineData(4, 0, 0.7)]
    [InlineData(2, 0.9, 1.1)]
    public void A_block_that_fails_still_fits_its_own_size_best(int bitsPerCell, double least, double most)
    {
        var block = new CodeBlock { BitsPerCell = bitsPerCell };
        _decoder.Decode(0, Noisy(Page.Bits(User.One, 4, 1, Payload), 4, 0.8), block);
        Assert.False(block.IsKnown);
        Assert.InRange(_decoder.Misfit(0, block), least, most);
    }

    /// <summary>Gives the LLRs of BPSK in Gaussian noise.</summary>
    private static Plane Noisy(int[] bits, int bitsPerCell, double deviation)
    {
        (Random random, Plane llrs) = (new(1), SoftMapper.NewPlane());
        foreach ((int place, int bit) in bits.Index())
        {
            double noise = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Bench.Spin(random.NextDouble()).Real;
            llrs.Values[SoftMapper.PlaceOf(place, bitsPerCell)] = (float)(2 * (1 - (2 * bit) + (deviation * noise)) / (deviation * deviation));
        }

        return llrs;
    }
}
