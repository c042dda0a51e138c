using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>The best split of a sum size as a step function of λ. It is not monotonic, so it is tabulated.</summary>
internal static class SplitTable
{
    /// <summary>Lists each best split by rising λ, with the λ above which it takes over.</summary>
    public static IEnumerable<(double From, Pair Split)> Of(Pair sum)
    {
        // Every β is made of pieces c and p/λ, so two of them can only cross at some p/c.
        Pair[] splits = [.. sum.Splits];
        double square = (double)sum.M * sum.M;
        double[] pieces = [.. splits.Select(static split => (double)split.M1 * split.M1).SelectMany(part => new[] { part - 1, square - part }).Where(static piece => piece > 0)];
        double[] edges = [0, .. pieces.SelectMany(_ => pieces, static (p, c) => p / c).Distinct().OrderBy(static edge => edge)];
        Pair? last = null;
        for (int index = 0; index < edges.Length; index++)
        {
            double lambda = index + 1 < edges.Length ? (edges[index] + edges[index + 1]) / 2 : 2 * edges[index];
            Pair best = splits.OrderBy(split => SplitCost.Beta(split.M1, split.M2, lambda)).First();
            if (best != last)
            {
                yield return (edges[index], best);
                last = best;
            }
        }
    }
}
