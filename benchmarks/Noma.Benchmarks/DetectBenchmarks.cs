namespace Noma.Benchmarks;

/// <summary>Detection at (4, 4) against a plain loop and a copy, from one resource block to far beyond the caches.</summary>
public class DetectBenchmarks
{
    private readonly PlainLoops.Labels _labels = new(4);
    private Workload _work = null!;

    [Params(12, Workload.Carrier, 16_000_000)]
    public int Samples { get; set; }

    [GlobalSetup]
    public void Setup() => _work = Workload.For(new(4, 4), Samples);

    [Benchmark(Baseline = true)]
    public void Detect() => _work.Detect();

    [Benchmark]
    public void PlainLoop() => PlainLoops.Detect(_work.Samples.Span, (float)_work.Distance, _labels, _labels, _work.Bits1.Span, _work.Bits2.Span);

    [Benchmark]
    public void Copy() => _work.Copy();
}
