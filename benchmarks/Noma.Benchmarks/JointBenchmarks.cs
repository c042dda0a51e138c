namespace Noma.Benchmarks;

/// <summary>The joint receivers on 272 resource blocks, against a native joint demapper.</summary>
public class JointBenchmarks
{
    private Workload _work = null!;
    private Action _outside = null!;

    public static IEnumerable<Split> Splits => [new(2, 2), new(4, 4), new(8, 8)];

    [ParamsSource(nameof(Splits))]
    public Split Split { get; set; }

    [GlobalSetup]
    public void Setup() => (_work, _outside) = (Workload.For(Split, 3264), Peers.Bind(Peers.Joint, Split.M1, 3264));

    [Benchmark(Baseline = true)]
    public void Bytes() => _work.DemapAntennas(1);

    [Benchmark]
    [BenchmarkCategory(Peers.Joint)]
    public void OutsidePeer() => _outside();

    [Benchmark]
    public void BytesAtFixedGains() => _work.DemapJointBytes();

    [Benchmark]
    public void BytesOnFourAntennas() => _work.DemapAntennas(4);

    [Benchmark]
    public void Detect() => _work.DetectAntenna();
}
