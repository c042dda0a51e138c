using Noma.Nr;

namespace Noma.Benchmarks;

/// <summary>One codeword: six iterations with no early stop, and the encoder.</summary>
public class LdpcBenchmarks
{
    private const int Iterations = 6;

    private readonly LdpcEncoder _encoder = new();
    private readonly LdpcDecoder _decoder = new();

    // A peer may take a byte for each bit.
    private readonly AlignedBuffer<byte> _message = new(22 * 384);
    private readonly AlignedBuffer<byte> _output = new(66 * 384);
    private AlignedBuffer<sbyte> _llrs = null!;
    private Action _peerDecode = null!;
    private Action _peerEncode = null!;

    public static IEnumerable<LdpcCase> Cases => [new(1, 384, 25), new(1, 384, 44), new(1, 384, 66), new(2, 384, 50), new(2, 52, 50), new(2, 7, 50)];

    [ParamsSource(nameof(Cases))]
    public LdpcCase Case { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        _llrs = new(Case.CodedBits);
        Case.Send(random, 7, _message.Span, _llrs.Span);
        _peerDecode = Peers.BindDecoder(Case.Code, _llrs, _output, Iterations);
        _peerEncode = Peers.BindEncoder(Case.Code, _message, _output, Case.CodedBits);
    }

    [Benchmark(Baseline = true)]
    public void Decode() => _decoder.Decode(Case.Code, _llrs.Span, _output.Span, Iterations, stopEarly: false);

    [Benchmark]
    [BenchmarkCategory(Peers.LdpcDecode)]
    public void PeerDecode() => _peerDecode();

    [Benchmark]
    public void Encode() => _encoder.Encode(Case.Code, _message.Span, _output.Span, Case.CodedBits);

    [Benchmark]
    [BenchmarkCategory(Peers.LdpcEncode)]
    public void PeerEncode() => _peerEncode();
}
