namespace Noma.Benchmarks;

/// <summary>Detection and modulation of one carrier against a copy of it, for every pair up to (16, 16).</summary>
public class CopyBenchmarks
{
    private Workload _work = null!;

    public static IEnumerable<Split> Splits =>
        Enumerable.Range(1, 24).Select(index => new Split(1 << (index / 5), 1 << (index % 5)));

    [ParamsSource(nameof(Splits))]
    public Split Split { get; set; }

    [GlobalSetup]
    public void Setup() => _work = Workload.For(Split);

    [Benchmark(Baseline = true)]
    public void Copy() => _work.Copy();

    [Benchmark]
    public void Detect() => _work.Detect();

    /// <summary>User 1's kernel is user 2's in the mirrored pair.</summary>
    [Benchmark]
    public void Modulate() => _work.Modulate(Split.M1 > 1 ? User.One : User.Two);
}
