using Noma.Nr;

namespace Noma.Benchmarks;

/// <summary>One user's 100 MHz slot of 12 symbols at rate 3/4, against the same number of LDPC iterations alone.</summary>
public class TransportBenchmarks
{
    private readonly TransportEncoder _encoder = new();
    private readonly TransportDecoder _decoder = new();
    private readonly LdpcDecoder _ldpc = new();
    private readonly byte[] _message = new byte[1056];
    private TransportFormat _format;
    private byte[] _block = [];
    private byte[] _coded = [];
    private sbyte[] _llrs = [];
    private sbyte[] _descrambled = [];
    private sbyte[] _soft = [];
    private int _iterations;

    /// <summary>Gets the bits per symbol, and the Es/N0 of each pair of bits: 0.3 dB above where the code starts to work, and far above.</summary>
    public static IEnumerable<(int Bits, double Db)> Cases => [(2, 4.6), (4, 4.6), (6, 4.6), (8, 4.6), (4, 5.5), (4, 8)];

    [ParamsSource(nameof(Cases))]
    public (int Bits, double Db) Case { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        _format = TransportFormat.For(0.75, Case.Bits, 12 * Workload.Carrier);
        (_block, _coded, _llrs, _soft) = (new byte[_format.BlockBits / 8], new byte[_format.CodedBits / 8], new sbyte[_format.CodedBits], new sbyte[_format.SoftLength]);
        random.NextBytes(_block);
        Encode();
        LdpcCase.Receive(random, Case.Db, _coded, _llrs);
        _descrambled = [.. _llrs];
        TransportResult result = _decoder.Decode(_format, _llrs, 0, _soft, _block);
        _iterations = result.Passed ? result.Iterations : throw new InvalidOperationException("The block does not pass.");
        Console.Error.WriteLine($"{Case}: {(double)_iterations / _format.CodeBlocks:F1} iterations for each of {_format.CodeBlocks} code blocks");
    }

    /// <summary>Has as many rows and iterations as the block takes. With no early stop, the time does not depend on the LLRs.</summary>
    [Benchmark(Baseline = true)]
    public void IterationsAlone()
    {
        int fillers = _format.Code.MessageBits - 24 - ((_format.BlockBits + 24) / _format.CodeBlocks);
        for (int block = 0; block < _format.CodeBlocks; block++)
        {
            _ldpc.Decode(_format.Code, _llrs.AsSpan(0, (_format.CodedBits / _format.CodeBlocks) + fillers), _message, (_iterations + block) / _format.CodeBlocks, stopEarly: false);
        }
    }

    [Benchmark]
    public void Decode()
    {
        Array.Clear(_soft);
        _decoder.Decode(_format, _llrs, 0, _soft, _block);
    }

    [Benchmark]
    public void Encode() => _encoder.Encode(_format, _block, 0, _coded);

    [Benchmark]
    public void Descramble() => Scrambling.Apply(1, _descrambled);
}
