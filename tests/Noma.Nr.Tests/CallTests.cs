using System.Runtime.InteropServices;

namespace Noma.Nr.Tests;

/// <summary>What every call promises: bad arguments are named before anything is written, and nothing is allocated.</summary>
public sealed class CallTests
{
    private static readonly TransportFormat Format = new(8456, 0.5, 4, 17000);
    private static readonly LdpcCode Code = new(2, 52);

    private readonly byte[] _block = new byte[1057];
    private readonly byte[] _coded = new byte[2125];
    private readonly sbyte[] _llrs = new byte[17000].Sure();
    private readonly sbyte[] _extrinsic = new sbyte[17000];
    private readonly sbyte[] _soft = new sbyte[Format.SoftLength];
    private readonly TransportEncoder _encoder = new();
    private readonly TransportDecoder _decoder = new();
    private readonly LdpcEncoder _ldpcEncoder = new();
    private readonly LdpcDecoder _ldpcDecoder = new();

    [Fact]
    public void Bad_arguments_are_named_and_nothing_is_written()
    {
        Array.Fill(_block, (byte)7);
        Refuses("format", () => _encoder.Encode(default, _block, 0, _coded));
        Refuses("redundancyVersion", () => _encoder.Encode(Format, _block, 4, _coded));
        Refuses("block", () => _encoder.Encode(Format, _block.AsSpan(1), 0, _coded));
        Refuses("coded", () => _encoder.Encode(Format, _block, 0, _coded.AsSpan(1)));
        Refuses("coded", () => _encoder.Encode(Format, _coded, 0, _coded));
        Refuses("format", () => _decoder.Decode(default, _llrs, 0, _soft, _block));
        Refuses("redundancyVersion", () => _decoder.Decode(Format, _llrs, -1, _soft, _block));
        Refuses("llrs", () => _decoder.Decode(Format, _llrs.AsSpan(1), 0, _soft, _block));
        Refuses("soft", () => _decoder.Decode(Format, _llrs, 0, _soft.AsSpan(1), _block));
        Refuses("soft", () => _decoder.Decode(Format, _soft, 0, _soft, _block));
        Refuses("block", () => _decoder.Decode(Format, _llrs, 0, _soft, _block.AsSpan(1)));
        Refuses("block", () => _decoder.Decode(Format, _llrs, 0, _soft, MemoryMarshal.AsBytes(_soft.AsSpan())));
        Refuses("maxIterations", () => _decoder.Decode(Format, _llrs, 0, _soft, _block, 0));
        Refuses("extrinsic", () => _decoder.Decode(Format, _llrs, 0, _soft, _block, 1, _extrinsic.AsSpan(1)));
        Refuses("extrinsic", () => _decoder.Decode(Format, _llrs, 0, _soft, _block, 1, _llrs));
        Refuses("codeBlock", () => TransportDecoder.HasPassed(Format, _soft, 2));
        Refuses("code", () => _ldpcEncoder.Encode(default, _block, _coded));
        Refuses("message", () => _ldpcEncoder.Encode(Code, _block.AsSpan(0, 64), _coded));
        Refuses("codeword", () => _ldpcEncoder.Encode(Code, _block, _coded.AsSpan(0, 324)));
        Refuses("codedBits", () => _ldpcEncoder.Encode(Code, _block, _coded, 2601));
        Refuses("code", () => _ldpcDecoder.Decode(default, [], _block));
        Refuses("llrs", () => _ldpcDecoder.Decode(Code, _llrs.AsSpan(0, 2601), _block));
        Refuses("message", () => _ldpcDecoder.Decode(Code, _llrs.AsSpan(0, 2600), _block.AsSpan(0, 64)));
        Refuses("seed", () => Scrambling.Apply(-1, _block));
        Refuses("symbols", () => TransportFormat.For(0.5, 2, 0));

        void Refuses(string name, Action call)
        {
            Assert.Throws<ArgumentException>(name, call);
            Assert.False(_block.AsSpan().ContainsAnyExcept((byte)7) || _coded.AsSpan().ContainsAnyExcept((byte)0) || _soft.AsSpan().ContainsAnyExcept((sbyte)0));
        }
    }

    [Fact]
    public void A_soft_buffer_of_another_block_is_refused_and_kept()
    {
        _decoder.Decode(new(1032, 0.5, 4, 2000), _llrs, 0, _soft, _block);
        sbyte[] before = [.. _soft];
        Assert.Contains("Clear it", Assert.Throws<ArgumentException>("soft", () => _decoder.Decode(Format, _llrs, 0, _soft, _block)).Message);
        Assert.Equal(before, _soft);
    }

    [Fact]
    public void No_call_allocates_even_for_a_format_that_is_new()
    {
        Everything(0.5, 4250);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Everything(0.2, 333);
        Everything(0.8, 2000);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void Everything(double rate, int symbols)
        {
            TransportFormat format = TransportFormat.For(rate, 4, symbols);
            _encoder.Encode(format, _block, 1, _coded);
            Scrambling.Apply(1, _coded);
            for (int passes = 0; passes < 2; passes++)
            {
                Array.Clear(_soft);
                Scrambling.Apply(1, _llrs);
                _decoder.Decode(format, _llrs, 0, _soft, _block, 2, _extrinsic);
            }

            _ldpcEncoder.Encode(format.Code, _block, _coded, 1000);
            _ldpcDecoder.Decode(format.Code, _llrs.AsSpan(0, 1000), _block, 2, extrinsic: _extrinsic);
        }
    }
}
