namespace Noma.Nr.Tests;

public sealed class LdpcDecoderTests
{
    private readonly Random _random = new(1);
    private readonly LdpcDecoder _decoder = new();

    public static TheoryData<int, int> Codes => new() { { 1, 384 }, { 1, 208 }, { 1, 36 }, { 2, 384 }, { 2, 52 }, { 2, 15 } };

    [Theory]
    [MemberData(nameof(Codes))]
    public void Erased_bits_do_not_pass_and_a_message_of_zeros_does(int graph, int lifting)
    {
        var code = new LdpcCode(graph, lifting);
        byte[] message = new byte[(code.MessageBits + 7) / 8];
        Assert.Equal(new(false, 5), _decoder.Decode(code, new sbyte[code.CodewordBits], message, 5));
        Assert.True(_decoder.Decode(code, new byte[code.CodewordBits].Sure(), message, 5).Passed);
        Assert.All(message, each => Assert.Equal(0, each));
    }

    /// <summary>One sure wrong parity bit breaks its own check alone, if the other bits are just strong enough to stand. It is tried in every lane.</summary>
    [Theory]
    [MemberData(nameof(Codes))]
    public void The_parity_check_sees_every_lane(int graph, int lifting)
    {
        var code = new LdpcCode(graph, lifting);
        (byte[] message, int count) = (new byte[(code.MessageBits + 7) / 8], code.MessageBits + (5 * lifting));
        sbyte[] llrs = Enumerable.Range(8, 50).Select(magnitude => new byte[count].Sure(magnitude)).First(each =>
        {
            var model = new MinSumModel(new(graph, lifting), [.. each[..^1], -127]);
            model.Iterate();
            return model.BrokenChecks() == 1;
        });
        Assert.True(_decoder.Decode(code, llrs, message, 1).Passed);
        Assert.All(Enumerable.Range(count - lifting, lifting), wrong => Assert.False(_decoder.Decode(code, [.. llrs[..wrong], -127, .. llrs[(wrong + 1)..]], message, 1).Passed));
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void Saturated_LLRs_stay_decoded_however_long_it_runs(int graph, int lifting)
    {
        var code = new LdpcCode(graph, lifting);
        foreach (int count in (int[])[code.MessageBits + (4 * lifting), code.CodewordBits])
        {
            (byte[] message, byte[] bits) = Codeword(code, count);
            sbyte[] llrs = [.. bits.Select(bit => bit == 0 ? sbyte.MaxValue : sbyte.MinValue)];
            for (int wrong = 0; wrong <= count / 1000; wrong++)
            {
                llrs[_random.Next(count)] ^= -1;
            }

            byte[] decoded = new byte[message.Length];
            Assert.Equal(new(true, 200), _decoder.Decode(code, llrs, decoded, 200, stopEarly: false));
            Assert.Equal(message, decoded);
        }
    }

    [Fact]
    public void Hard_decisions_with_3_percent_wrong_decode_at_half_rate_and_stay_decoded() => Assert.All(Enumerable.Range(0, 20), _ =>
    {
        (byte[] message, byte[] bits) = Codeword(new(1, 384), 44 * 384);
        byte[] decoded = new byte[message.Length];
        _decoder.Decode(new(1, 384), [.. bits.Sure(127).Select(llr => (sbyte)(_random.NextDouble() < 0.03 ? -llr : llr))], decoded, 60, stopEarly: false);
        Assert.Equal(message, decoded);
    });

    /// <summary>The Es/N0 is just above that of docs/nr.md, by the spread of 400 blocks.</summary>
    [Theory]
    [InlineData(1, 384, 44, 1.23)]
    [InlineData(1, 384, 25, 6.1)]
    [InlineData(2, 52, 50, -3.25)]
    public void Nine_blocks_in_ten_decode_in_ten_iterations(int graph, int lifting, int columns, double db)
    {
        var code = new LdpcCode(graph, lifting);
        int failed = Enumerable.Range(0, 400).Count(_ =>
        {
            (byte[] message, byte[] bits) = Codeword(code, columns * lifting);
            byte[] decoded = new byte[message.Length];
            _decoder.Decode(code, bits.Noisy(_random, db), decoded, 10);
            return !decoded.SequenceEqual(message);
        });
        Assert.InRange(failed, 1, 40);
    }

    [Fact]
    public void Extrinsic_LLRs_tell_of_bits_that_were_erased()
    {
        var code = new LdpcCode(1, 96);
        (byte[] message, byte[] bits) = Codeword(code, code.CodewordBits);
        sbyte[] llrs = [.. bits.Noisy(_random, 4).Select((llr, index) => index % 5 == 0 || index > 50 * 96 ? default : llr)];
        sbyte[] extrinsic = new sbyte[llrs.Length];
        Assert.True(_decoder.Decode(code, llrs, message, 20, stopEarly: false, extrinsic).Passed);
        Assert.Equal(bits.Select(bit => 1 - (2 * bit)), extrinsic.Select(llr => (int)Math.Sign(llr)));
    }

    private (byte[] Message, byte[] Bits) Codeword(LdpcCode code, int count)
    {
        (byte[] message, byte[] coded) = (Bits.Draw(_random, code.MessageBits).Packed(), new byte[(count + 7) / 8]);
        new LdpcEncoder().Encode(code, message, coded, count);
        return (message, coded.Unpacked(count));
    }
}
