namespace Noma.Benchmarks;

/// <summary>Every way to hard decisions on one carrier at (4, 4), whose sum has 256 points.</summary>
public class MaximumLikelihoodBenchmarks
{
    private readonly Workload _work = Workload.For(new(4, 4));
    private readonly Iq[] _points;

    public MaximumLikelihoodBenchmarks() => _points = PlainLoops.Points(_work.Split, _work.OffGrid.One, _work.OffGrid.Two);

    [Benchmark]
    public void Quantizer() => _work.Detect();

    [Benchmark]
    public void JointInPhase() => _work.DetectJoint(true);

    [Benchmark(Baseline = true)]
    public void Joint() => _work.DetectJoint(false);

    [Benchmark]
    public void BruteForce() => PlainLoops.BruteForce(_work.Samples.Span, _points, _work.Bytes1.Span);

    [Benchmark]
    public void JointLlrs() => _work.DemapJoint();
}
