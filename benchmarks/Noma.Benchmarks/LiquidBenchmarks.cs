namespace Noma.Benchmarks;

/// <summary>One carrier at (4, 4) against liquid-dsp's 256-QAM modem.</summary>
public class LiquidBenchmarks
{
    private readonly Workload _work = Workload.For(new(4, 4));
    private readonly Action _hard;
    private readonly Action _soft;

    public LiquidBenchmarks() => (_hard, _soft) = (Peers.Bind(Peers.LiquidHard, _work), Peers.Bind(Peers.LiquidSoft, _work));

    [Benchmark]
    public void Detect() => _work.Detect();

    [Benchmark]
    [BenchmarkCategory(Peers.LiquidHard)]
    public void LiquidHard() => _hard();

    [Benchmark]
    public void Floats() => _work.DemapFloats();

    [Benchmark]
    [BenchmarkCategory(Peers.LiquidSoft)]
    public void LiquidSoft() => _soft();
}
