namespace Noma.Benchmarks;

/// <summary>Byte LLRs of one carrier against native demappers, for the pairs whose sums are 16-, 64- and 256-QAM.</summary>
public class DemapBenchmarks
{
    private Workload _work = null!;
    private Action _outside = null!;
    private Action _approximate = null!;

    public static IEnumerable<Split> Splits => [new(2, 2), new(4, 2), new(4, 4)];

    [ParamsSource(nameof(Splits))]
    public Split Split { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _work = Workload.For(Split);
        _outside = Peers.Bind(Peers.Demap, _work);
        _approximate = Peers.Bind(Peers.Approximate, 2 * int.Log2(Split.M1 * Split.M2), Workload.Carrier);
    }

    [Benchmark(Baseline = true)]
    public void Bytes() => _work.DemapBytesPerSample();

    [Benchmark]
    [BenchmarkCategory(Peers.Demap)]
    public void OutsidePeer() => _outside();

    [Benchmark]
    public void SubcarrierBytes() => _work.DemapSubcarriers();

    [Benchmark]
    public void BytesAtOneVariance() => _work.DemapBytes();

    [Benchmark]
    public void BytesFromCounts() => _work.DemapCounts();

    [Benchmark]
    [BenchmarkCategory(Peers.Approximate)]
    public void ApproximatePeer() => _approximate();
}
