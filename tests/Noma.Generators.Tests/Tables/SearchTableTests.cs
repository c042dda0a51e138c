using Noma.CompilerServices;
using Noma.Generators.Model;
using Noma.Generators.Tables;

namespace Noma.Generators.Tests;

public sealed class SearchTableTests
{
    [Fact]
    public void The_Farey_table_is_every_reduced_fraction_and_its_search_reaches_every_interval() => Assert.All(Standard.Pairs.Where(pair => !pair.HasSilentUser), pair =>
    {
        List<(int N, int M)> terms = FareyTable.Terms(pair);
        Assert.Equal(from n in Enumerable.Range(0, pair.M1) from m in Enumerable.Range(0, pair.M2) where BigInteger.GreatestCommonDivisor(n, m) == 1 orderby (double)n / m select (n, m), terms);
        int[] reached = FareyTable.Strides(terms.Count).Aggregate(new int[1], (starts, stride) => [.. starts.Union(starts.Select(start => start + stride))]);
        Assert.Equal(Enumerable.Range(0, terms.Count - 1), reached.Order());
    });

    [Fact]
    public void The_split_table_holds_the_split_with_the_largest_distance() => Assert.All(Enumerable.Range(1, 8), bits =>
    {
        (double From, Pair Split)[] table = [.. SplitTable.Of(new(bits, 0))];
        for (double lambda = 1.1e-6; lambda < 1e6; lambda *= 1.37)
        {
            Assert.Equal(new Pair(bits, 0).Splits.Max(Distance), Distance(table.Last(row => row.From < lambda).Split), 1e-12);

            // Theorem 1, where a silent user sets no limit.
            double Distance(Pair split) => (Math.Sqrt(1.5 / ((split.M1 * split.M1) - 1)), Math.Sqrt(1.5 * lambda / ((split.M2 * split.M2) - 1))) is var (one, two)
                ? Math.Max(Math.Min(one / split.M2, two), Math.Min(one, two / split.M1)) : 0;
        }
    });

    [Fact]
    public void Folds_leave_the_offset_from_the_nearest_level() => Assert.All(Enumerable.Range(1, 8), bits =>
    {
        int[] levels = [.. Enumerable.Range(0, 1 << bits).Select(label => Standard.Level(label, bits))];
        Assert.Equal(levels, LevelGroups.ByLabel(1 << bits).Select(level => (int)(2 * LevelGroups.Place(level, 1 << bits))));
        for (double x = -levels.Length; x < levels.Length; x += 0.375)
        {
            Assert.Equal(levels.Min(level => Math.Abs(x - (level / 2.0))), Math.Abs(new SearchPlan(new(bits, 0)).Folds(1).Aggregate(x, (rest, middle) => Math.Abs(rest) - middle)));
        }
    });

    [Fact]
    public void A_matched_candidate_s_products_are_the_correlation_times_its_point() => Assert.All(Enumerable.Range(0, 16), index =>
    {
        var candidate = MatchedCandidate.At(index / 4, index % 4, 4);
        Assert.Equal(new Complex(100, 7) * new Complex((index / 4 * 2) - 3, (index % 4 * 2) - 3), new(Value(candidate.RealPart), Value(candidate.ImaginaryPart)));

        static double Value((int Sign, MatchedCandidate.Product Of) part) => part.Sign * MatchedCandidate.Products.Where(product => product == part.Of).Sum(product => (100 * product.I) + (7 * product.Q));
    });

    [Fact]
    public void Every_layout_fits_the_workspace_that_the_runtime_gives() => Assert.All(Standard.Pairs, pair =>
    {
        (var plan, int vectors) = (new SearchPlan(pair), Workspace.Of<Simulation.AnyPair>(new(pair.M1, pair.M2)));
        RoomLayout[] rooms = [RoomLayout.Matched, RoomLayout.Axis(plan), RoomLayout.Flips(plan), .. plan.Tried.Select(user => RoomLayout.Trial(plan.Levels(user)))];
        Assert.All(rooms, room => Assert.InRange(room.Length, 1, vectors));
    });

    /// <summary>Reads the size from the runtime's own internal property.</summary>
    private struct Workspace : IKernelJob
    {
        private int _vectors;

        public static int Of<TScheme>(Split split)
            where TScheme : struct, INomaScheme
        {
            var job = default(Workspace);
            TScheme.Run(split, ref job);
            return job._vectors;
        }

        public void Run<TKernels>()
            where TKernels : struct, IPairKernels =>
            _vectors = (int)typeof(Iq).Assembly.GetType("Noma.Sizes`1")!.MakeGenericType(typeof(TKernels)).GetProperty("SearchRoom")!.GetValue(null)!;
    }
}
