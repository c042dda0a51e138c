// Two users send a transport block each, on the same symbols. The fine user's needs a retransmission. The receiver knows the channels exactly.
using System.Numerics;
using Noma;
using Noma.Nr;
using Samples;

const int Symbols = 7200;
const double NoiseVariance = 0.025;

var air = new Air(seed: 1);
(Complex h1, Complex h2) = (new(0.9, 0.4), new(-0.12, 0.21));
Link<Uplink> link = Uplink.Design(h1, h2);
(Process one, Process two) = (new(air, TransportFormat.For(0.6, 4, Symbols), rnti: 1), new(air, TransportFormat.For(0.6, 2, Symbols), rnti: 2));

foreach (int redundancyVersion in (int[])[0, 2])
{
    (Iq[] x1, Iq[] x2) = (new Iq[Symbols], new Iq[Symbols]);
    link.Transmitter1.Modulate(one.Encode(redundancyVersion), x1);
    link.Transmitter2.Modulate(two.Encode(redundancyVersion), x2);
    Iq[] y = air.Receive(_ => h1, x1, _ => h2, x2, NoiseVariance);

    link.Receiver.DemapForLdpc(y, NoiseVariance, one.Llrs, two.Llrs);
    Console.WriteLine($"Redundancy version {redundancyVersion}\n  user 1: {one.Decode(redundancyVersion)}\n  user 2: {two.Decode(redundancyVersion)}");
}

return one.Transmissions == 1 && two.Transmissions == 2 && one.IsWhole && two.IsWhole ? 0 : 1;

/// <summary>Both ends of one HARQ process.</summary>
internal sealed class Process(Air air, TransportFormat format, int rnti)
{
    private static readonly TransportEncoder Encoder = new();
    private static readonly TransportDecoder Decoder = new();

    private readonly byte[] _sent = air.Bytes(format.BlockBits / 8);
    private readonly byte[] _received = new byte[format.BlockBits / 8];
    private readonly sbyte[] _soft = new sbyte[format.SoftLength];

    public sbyte[] Llrs { get; } = new sbyte[format.CodedBits];

    /// <summary>Gets the transmissions that the decoder had to work on.</summary>
    public int Transmissions { get; private set; }

    public bool IsWhole => _received.SequenceEqual(_sent);

    public byte[] Encode(int redundancyVersion)
    {
        byte[] coded = new byte[(format.CodedBits + 7) / 8];
        Encoder.Encode(format, _sent, redundancyVersion, coded);
        Scrambling.Apply(rnti << 15, coded);
        return coded;
    }

    public string Decode(int redundancyVersion)
    {
        Scrambling.Apply(rnti << 15, Llrs);
        TransportResult result = Decoder.Decode(format, Llrs, redundancyVersion, _soft, _received);
        Transmissions += result.Iterations > 0 ? 1 : 0;
        return $"{format.BlockBits / 8} bytes {(result.Passed ? "pass" : "fail")}: {result.CodeBlocksPassed} of {format.CodeBlocks} code blocks, {result.Iterations} iterations";
    }
}

[NomaPair(4, 2)]
internal readonly partial struct Uplink;
