namespace Noma.Benchmarks;

/// <summary>The quantizer's other jobs on one carrier.</summary>
public class QuantizerBenchmarks
{
    private Workload _work = null!;

    public static IEnumerable<Split> Splits => [new(2, 2), new(4, 2), new(4, 4), new(8, 8)];

    [ParamsSource(nameof(Splits))]
    public Split Split { get; set; }

    [GlobalSetup]
    public void Setup() => _work = Workload.For(Split);

    [Benchmark(Baseline = true)]
    public void Detect() => _work.Detect();

    [Benchmark]
    public void DetectFromCounts() => _work.DetectCounts();

    [Benchmark]
    public void SubcarrierDetect() => _work.DetectSubcarriers();

    [Benchmark]
    public void Bytes() => _work.DemapBytesPerSample();

    [Benchmark]
    public void Floats() => _work.DemapFloats();

    [Benchmark]
    public void Exact() => _work.DemapExact();
}
