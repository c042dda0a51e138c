namespace Noma.Benchmarks;

/// <summary>LLRs of one carrier against native demappers, for the pairs whose sums are 16-, 64- and 256-QAM.</summary>
public class DemapBenchmarks
{
    private Workload _work = null!;
    private Action _outside = null!;
    private Action _liquid = null!;

    public static IEnumerable<Split> Splits => [new(2, 2), new(4, 2), new(4, 4)];

    [ParamsSource(nameof(Splits))]
    public Split Split { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _work = Workload.For(Split);
        _outside = Peers.Bind(Peers.Outside, "peer_demap", _work);
        _liquid = Peers.Bind(Peers.Liquid, "liquid_soft", _work);
    }

    [Benchmark(Baseline = true)]
    public void Bytes() => _work.DemapBytes();

    [Benchmark]
    [BenchmarkCategory(Peers.Outside)]
    public void OutsidePeer() => _outside();

    [Benchmark]
    public void BytesPerSample() => _work.DemapBytesPerSample();

    [Benchmark]
    public void Floats() => _work.DemapFloats();

    [Benchmark]
    public void Exact() => _work.DemapExact();

    [Benchmark]
    [BenchmarkCategory(Peers.Liquid)]
    public void LiquidSoft() => _liquid();
}
