namespace Noma.Nr.Tests;

/// <summary>One block with its HARQ process.</summary>
internal sealed class Process(TransportFormat format, int seed = 1)
{
    public Random Random { get; } = new(seed);

    public byte[] Block { get; init; } = new Random(-seed - 1000).Bytes(format.BlockBits / 8);

    public byte[] Decoded { get; private set; } = [];

    public sbyte[] Soft { get; } = new sbyte[format.SoftLength];

    public TransportDecoder Decoder { get; init; } = new();

    public byte[] Sent(int version)
    {
        byte[] coded = new byte[(format.CodedBits + 7) / 8];
        new TransportEncoder().Encode(format, Block, version, coded);
        return coded.Unpacked(format.CodedBits);
    }

    /// <summary>Decodes into a new array each time, and holds a block that passes to be the one that was sent.</summary>
    public TransportResult Receive(sbyte[] llrs, int version, sbyte[]? extrinsic = null)
    {
        Decoded = new byte[Block.Length];
        TransportResult result = Decoder.Decode(format, llrs, version, Soft, Decoded, 10, extrinsic);
        Assert.True(!result.Passed || Decoded.SequenceEqual(Block));
        return result;
    }

    public TransportResult Receive(int version, double db) => Receive(Sent(version).Noisy(Random, db), version);
}
