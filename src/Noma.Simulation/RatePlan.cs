namespace Noma.Simulation;

/// <summary>A scenario's split as a step function of λ = P2·|h2|² / P1·|h1|², found once so that a fade costs one search.</summary>
internal sealed class RatePlan
{
    private readonly double[] _edges;

    public RatePlan(Scenario scenario)
    {
        int m = scenario.Split.M1 * scenario.Split.M2;
        Split Choose(double lambda) => scenario.Rates switch
        {
            Rates.Fixed => scenario.Split,
            Rates.Asymptotic => RateAllocation.Asymptotic(m, lambda),
            _ => scenario.IsOrthogonal ? RateAllocation.TdmaOptimum(m, lambda) : RateAllocation.Optimum(m, lambda),
        };

        _edges = scenario.Rates == Rates.Fixed ? [] : [.. Changes(Choose).Select(Math.Exp)];
        double[] bounds = [1e-30, .. _edges, 1e30];
        Splits = [.. bounds.Zip(bounds.Skip(1), (low, high) => Choose(Math.Sqrt(low * high)))];
    }

    /// <summary>Gets the split of each range of λ, ascending.</summary>
    public Split[] Splits { get; }

    /// <summary>Finds each ln λ at which a step function changes, by a scan and bisection.</summary>
    public static IEnumerable<double> Changes<T>(Func<double, T> valueAt)
        where T : struct, IEquatable<T>
    {
        // No split and no case of Theorem 1 changes beyond λ = 256^±4.
        const double Step = 1.0 / 32;
        return Enumerable.Range(-25 * 32, 50 * 32).SelectMany(index => Between(index * Step, (index + 1) * Step));

        IEnumerable<double> Between(double low, double high) => valueAt(Math.Exp(low)).Equals(valueAt(Math.Exp(high))) ? []
            : high - low < 1e-11 ? [high]
            : Between(low, (low + high) / 2).Concat(Between((low + high) / 2, high));
    }

    public int RangeOf(double lambda)
    {
        int range = 0;
        foreach (double edge in _edges)
        {
            range += lambda > edge ? 1 : 0;
        }

        return range;
    }

    public Split At(double lambda) => Splits[RangeOf(lambda)];
}
