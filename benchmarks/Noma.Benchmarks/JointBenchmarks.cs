namespace Noma.Benchmarks;

/// <summary>The joint receivers on 272 resource blocks, against a native joint demapper.</summary>
public class JointBenchmarks
{
    private Workload _work = null!;
    private Action _outside = null!;
    private Action _matched = null!;

    public static IEnumerable<Split> Splits => [new(2, 2), new(4, 4), new(8, 8)];

    [ParamsSource(nameof(Splits))]
    public Split Split { get; set; }

    [GlobalSetup]
    public void Setup() => (_work, _outside, _matched) = (Workload.For(Split, 3264), Peers.Bind(Peers.Joint, Split.M1, 3264), Peers.Bind(Peers.MatchedJoint, Split.M1, 3264));

    [Benchmark(Baseline = true)]
    public void Bytes() => _work.DemapAntennas(1);

    [Benchmark]
    [BenchmarkCategory(Peers.Joint)]
    public void OutsidePeer() => _outside();

    [Benchmark]
    [BenchmarkCategory(Peers.MatchedJoint)]
    public void OutsidePeerWithItsFilter() => _matched();

    [Benchmark]
    public void BytesAtFixedGains() => _work.DemapJointBytes();

    [Benchmark]
    public void BytesOnFourAntennas() => _work.DemapAntennas(4);

    [Benchmark]
    public void ExtrinsicBytes() => _work.DemapExtrinsic();

    [Benchmark]
    public void Detect() => _work.DetectAntenna();
}
