namespace Noma.Runtime.Tests.Maths;

public sealed class RateAllocationTests
{
    /// <summary>From −200 to 200 dB, finely where the best split changes.</summary>
    private static readonly double[] Lambdas =
        [.. Enumerable.Range(-200, 401).Select(db => (double)db).Concat(Enumerable.Range(-1100, 2201).Select(step => step / 20.0)).Select(db => Math.Pow(10, db / 10))];

    public static TheoryData<int> Sizes => [2, 4, 8, 16, 32, 64, 128, 256, 4096];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Theorem_2_equals_trying_every_split(int m) => AssertBest(m, lambda => RateAllocation.Optimum(m, lambda), Distance);

    [Fact]
    public void Every_compiled_table_equals_trying_every_split()
    {
        Check<Sum2>();
        Check<Sum4>();
        Check<Sum8>();
        Check<Sum16>();
        Check<Sum32>();
        Check<Sum64>();
        Check<Sum128>();
        Check<Sum256>();

        static void Check<TSum>()
            where TSum : struct, INomaSumRate => AssertBest(TSum.M, TSum.BestSplit, Distance);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void The_best_TDMA_split_equals_trying_every_split(int m) => AssertBest(m, lambda => RateAllocation.TdmaOptimum(m, lambda), Tdma);

    [Theory]
    [InlineData(4, 0.97)]
    [InlineData(8, 0.265)]
    [InlineData(64, 0.265)]
    [InlineData(256, 0.265)]
    public void Theorem_3_loses_little(int m, double mostDb) => Assert.InRange(
        Lambdas.Max(lambda => 20 * Math.Log10(Splits(m).Max(split => Distance(split, lambda)) / Distance(RateAllocation.Asymptotic(m, lambda), lambda))), 0.1, mostDb);

    [Theory]
    [InlineData(0, 64)]
    [InlineData(0.01, 16)]
    [InlineData(0.25, 4)]
    [InlineData(1, 2)]
    [InlineData(1.01, 32)]
    [InlineData(100, 4)]
    [InlineData(double.PositiveInfinity, 1)]
    public void Theorem_3_follows_its_formula(double lambda, int m1) => Assert.Equal(new(m1, 64 / m1), RateAllocation.Asymptotic(64, lambda));

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Beta_and_Corollary_2_hold_for_every_split(int m)
    {
        foreach (Split split in Splits(m))
        {
            foreach (double lambda in Lambdas[..401])
            {
                TestData.AssertNear(1.5 / Math.Pow(Distance(split, lambda), 2), RateAllocation.Beta(split, lambda), 1e-12);
                TestData.AssertNear(Tdma(split, lambda), RateAllocation.TdmaDistance(split, 0.5, new(0, Math.Sqrt(lambda / 9)), 4, 9), 1e-12);
                Assert.True(PowerControl.Optimum(split, 1, Math.Sqrt(lambda)).Distance > RateAllocation.TdmaDistance(split, 1, Math.Sqrt(lambda)));
            }
        }
    }

    [Fact]
    public void Lambda_is_the_ratio_of_received_powers() => Assert.Equal(3.0 * 25 / (2 * 4), RateAllocation.Lambda(new(0, 2), new(3, 4), 2, 3), 1e-12);

    private static void AssertBest(int m, Func<double, Split> choose, Func<Split, double, double> distance)
    {
        Assert.All(Lambdas, lambda => TestData.AssertNear(Splits(m).Max(split => distance(split, lambda)), distance(choose(lambda), lambda), 1e-12));
        Assert.All(Lambdas, lambda => Assert.Contains(choose(lambda), Splits(m)));
        Assert.Equal(new(m, 1), choose(0));
        Assert.Equal(new(1, m), choose(double.PositiveInfinity));
    }

    private static IEnumerable<Split> Splits(int m) => Enumerable.Range(0, 13).Where(bits => 1 << bits <= m).Select(bits => new Split(1 << bits, m >> bits));

    private static double Distance(Split split, double lambda) => Model.Theorem1(split, 1, Math.Sqrt(lambda)).Distance;

    private static double Tdma(Split split, double lambda) =>
        Math.Min(Math.Sqrt(1.5 / (Math.Pow(split.M1, 4) - 1)), Math.Sqrt(1.5 * lambda / (Math.Pow(split.M2, 4) - 1)));
}
