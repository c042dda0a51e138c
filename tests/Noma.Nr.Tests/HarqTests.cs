namespace Noma.Nr.Tests;

public sealed class HarqTests
{
    private static readonly TransportFormat Three = new(21000, 0.6, 4, 35016);

    public static TheoryData<int, double, int> Sizes => new() { { 24, 0.2, 200 }, { 3824, 0.5, 7680 }, { 8424, 0.9, 9600 }, { 21000, 0.6, 35016 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Erased_bits_do_not_pass_and_a_block_of_zeros_does(int bits, double rate, int coded)
    {
        var process = new Process(new(bits, rate, 2, coded)) { Block = new byte[bits / 8] };
        Assert.All(Enumerable.Range(0, 4), version => Assert.Equal(0, process.Receive(new sbyte[coded], version).CodeBlocksPassed));
        Assert.True(process.Receive(0, 12).Passed);
    }

    [Fact]
    public void Parity_alone_does_not_pass_as_a_block_of_zeros()
    {
        var process = new Process(new(8424, 0.9, 2, 9600)) { Block = new byte[1053] };
        Assert.False(process.Receive(process.Sent(2)[..9600].Sure(), 2).Passed);
    }

    [Fact]
    public void A_retransmission_decodes_only_what_has_not_passed()
    {
        var process = new Process(Three);
        sbyte[] llrs = process.Sent(0).Sure();
        llrs.AsSpan(12000, 8000).Clear();
        TransportResult first = process.Receive(llrs, 0);
        Assert.Equal((false, 2), (first.Passed, first.CodeBlocksPassed));
        Assert.Equal([true, false, true], Enumerable.Range(0, 3).Select(block => TransportDecoder.HasPassed(Three, process.Soft, block)));

        // The two that passed get wrong LLRs now, and would each take all ten iterations.
        llrs = [.. process.Sent(0).Sure(127).Select((llr, bit) => bit / (Three.CodedBits / 3) == 1 ? llr : (sbyte)process.Random.Next(-127, 128))];
        TransportResult second = process.Receive(llrs, 0);
        Assert.Equal((true, 3), (second.Passed, second.CodeBlocksPassed));
        Assert.InRange(second.Iterations, 1, 2);
        Assert.Equal(new(true, 3, 0), process.Receive(new sbyte[llrs.Length], 1));
    }

    [Fact]
    public void Each_version_adds_to_the_last()
    {
        // One transmission at rate 0.6 needs 2.5 dB, two about −1.6 dB, and four about −4.5.
        Assert.Equal([false, true], Outcomes(-1, 0, 2));
        Assert.Equal([false, false, false, true], Outcomes(-4.1, 0, 2, 3, 1));

        static bool[] Outcomes(double db, params int[] versions)
        {
            var process = new Process(Three);
            return [.. versions.Select(version => process.Receive(version, db).Passed)];
        }
    }

    [Fact]
    public void A_retransmission_may_have_another_length_and_modulation()
    {
        var process = new Process(Three);
        Assert.False(process.Receive(0, 1).Passed);
        var shorter = new TransportFormat(21000, 0.6, 6, 18000, layers: 2);
        Assert.True(process.Decoder.Decode(shorter, new Process(shorter).Sent(2).Noisy(process.Random, 1), 2, process.Soft, process.Decoded).Passed);
        Assert.Equal(process.Block, process.Decoded);
    }

    [Fact]
    public void Many_retransmissions_that_saturate_the_buffer_still_decode()
    {
        // Each carries too little to pass until the last, which fills the hole.
        var process = new Process(new(8424, 0.8, 2, 10560));
        for (int round = 0; round < 40; round++)
        {
            sbyte[] llrs = process.Sent(0).Noisy(process.Random, 8);
            llrs.AsSpan(0, 4000).Clear();
            Assert.False(process.Receive(llrs, 0).Passed);
        }

        Assert.True(process.Receive(0, 8).Passed);
    }

    [Fact]
    public void Nothing_of_an_earlier_block_lies_past_a_limited_buffer()
    {
        var used = new TransportDecoder();
        Assert.True(new Process(new(8424, 0.33, 2, 25344), seed: 9) { Decoder = used }.Receive(0, 20).Passed);
        var limited = new TransportFormat(8424, 0.33, 2, 25344, bufferLimit: 12701);
        (Process after, Process fresh) = (new(limited) { Decoder = used }, new(limited));
        (sbyte[] llrs, sbyte[] one, sbyte[] other) = (fresh.Sent(0).Noisy(fresh.Random, -1), new sbyte[25344], new sbyte[25344]);
        Assert.Equal(fresh.Receive(llrs, 0, one), after.Receive(llrs, 0, other));
        Assert.Equal(one, other);
        Assert.True(after.Receive(2, 0).Passed);
    }

    [Fact]
    public void A_block_whose_own_CRC_fails_starts_afresh()
    {
        var model = new TransportModel(21000, 0.6, 4, 35016);
        var process = new Process(Three);
        byte[] spoilt = model.AttachCrc(process.Block.Unpacked(21000));
        spoilt[9000] ^= 1;
        TransportResult result = process.Receive(model.RateMatch(model.Encode(spoilt), 0).Sure(), 0);
        Assert.Equal((false, 0), (result.Passed, result.CodeBlocksPassed));
        Assert.True(process.Receive(0, 6).Passed);
    }

    [Fact]
    public void Extrinsic_LLRs_of_a_failed_block_hold_the_codes_part_and_the_other_copies()
    {
        var model = new TransportModel(1024, 0.2, 4, 7000);
        var format = new TransportFormat(1024, 0.2, 4, 7000);
        var process = new Process(format);
        byte[][] codewords = model.Encode(model.AttachCrc(process.Block.Unpacked(1024)));
        List<(int Block, int Place)> places = model.Places(codewords, 2);
        (sbyte[] llrs, sbyte[] extrinsic) = (process.Sent(2).Noisy(process.Random, -7), new sbyte[7000]);
        Assert.False(process.Receive(llrs, 2, extrinsic).Passed);

        // The same sums go through the plain decoder. This format has no fillers, which would be less sure there.
        sbyte[] sums = new sbyte[codewords[0].Length];
        places.Index().ToList().ForEach(each => sums[each.Item.Place] += llrs[each.Index]);
        sbyte[] added = new sbyte[sums.Length];
        new LdpcDecoder().Decode(format.Code, sums, new byte[140], 10, extrinsic: added);
        Assert.Equal(places.Select((each, bit) => added[each.Place] + sums[each.Place] - llrs[bit]), extrinsic.Select(llr => (int)llr));
        Assert.Contains(added, llr => llr != 0);
    }
}
