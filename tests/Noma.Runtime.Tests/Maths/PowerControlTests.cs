using CsCheck;

namespace Noma.Runtime.Tests.Maths;

public sealed class PowerControlTests
{
    private static readonly Gen<Split> EvenSizes = Gen.Select(Gen.Int[1, 12], Gen.Int[1, 12], (one, two) => new Split(2 * one, 2 * two));
    private static readonly Gen<double> Gain = Gen.Int[-3_000_000, 3_000_000].Select(microDb => Math.Pow(10, (microDb + 0.37) / 2e6));

    [Fact]
    public void Theorem_1_matches_the_reference_table()
    {
        List<Dictionary<string, string>> rows = TestData.Csv(File.ReadLines(TestData.Reference("design.csv")));
        Assert.Equal(90, rows.Count);
        foreach (Dictionary<string, string> row in rows)
        {
            var split = new Split((int)row.Number("m1"), (int)row.Number("m2"));
            (Complex h1, Complex h2) = (Complex.FromPolarCoordinates(row.Number("abs_h1"), 1), Complex.FromPolarCoordinates(row.Number("abs_h2"), -2));
            PowerDesign design = PowerControl.Optimum(split, h1, h2, row.Number("power1"), row.Number("power2"));
            Compare(design.Weight1, design.Weight2, design.Distance, design.Coarse);
            if (AnyPair.Serves(split))
            {
                Link<AnyPair> link = Link.Design<AnyPair>(split, h1, h2, row.Number("power1"), row.Number("power2"));
                Compare(link.Weight1, link.Weight2, link.Distance, link.Coarse);
            }

            void Compare(double weight1, double weight2, double distance, User coarse)
            {
                TestData.AssertNear(row.Number("weight1"), weight1, 1e-13);
                TestData.AssertNear(row.Number("weight2"), weight2, 1e-13);
                TestData.AssertNear(row.Number("distance"), distance, 1e-13);
                Assert.Equal(row.Number("coarse_user"), (int)coarse);
            }
        }
    }

    [Fact]
    public void Theorem_1_gives_the_printed_case_for_any_even_sizes() => Gen.Select(EvenSizes, Gain, Gain).Holds(input =>
    {
        (Split split, double h1, double h2) = input;
        Assert.Equal(Model.Theorem1(split, h1, h2, 2, 3).Case, PowerControl.Optimum(split, h1, h2, 2, 3).Case);
    });

    [Theory]
    [InlineData(0.25, 1)]
    [InlineData(1, 2)]
    [InlineData(4, 3)]
    public void A_ratio_on_a_threshold_belongs_to_the_case_below(double h2, int expected) => Assert.Equal(expected, Even.Design(1, h2).Case);

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void A_channel_whose_square_leaves_the_range_of_double_still_designs(double size) =>
        TestData.AssertNear(5 * size * Math.Sqrt(0.5), PowerControl.Optimum(new(2, 1), new(3 * size, 4 * size), double.NaN, 1, -1).Distance, 1e-14);

    [Fact]
    public void Proposition_1_the_distance_equals_that_over_all_differences() => Gen.Select(EvenSizes, Gain, Gain).Holds(input =>
    {
        (Split split, double step1, double step2) = input;
        double expected = Model.MinimumDistance(split, step1, step2);
        Assert.Equal(expected, FareySequenceTests.Punched(split.M1 - 1, split.M2 - 1).Min(term => Gap(term, step1, step2)));
        Assert.Equal(expected, PowerControl.MinimumDistance(split, step1, step2), 1e-13 * (step1 + step2));
    });

    [Fact]
    public void Propositions_2_and_3_the_term_on_the_ratio_s_side_of_the_mediant_gives_the_distance() => Gen.Select(EvenSizes, Gain).Holds(input =>
    {
        (Split split, double ratio) = input;
        Fraction[] terms = FareySequenceTests.Punched(split.M1 - 1, split.M2 - 1);
        int above = Array.FindIndex(terms, term => term.Numerator > ratio * term.Denominator);
        (Fraction lower, Fraction upper) = (terms[above - 1], terms[above]);
        double mediant = (double)(lower.Numerator + upper.Numerator) / (lower.Denominator + upper.Denominator);
        Assert.Equal(Gap(lower, 1, mediant), Gap(upper, 1, mediant), 1e-13);
        Assert.Equal(ratio < mediant, Gap(lower, 1, ratio) < Gap(upper, 1, ratio));
        Assert.Equal(Gap(ratio < mediant ? lower : upper, 1, ratio), PowerControl.MinimumDistance(split, 1, ratio), 1e-12);
    });

    [Fact]
    public void Every_compiled_search_equals_brute_force() => Assert.All(Checks.Splits, split =>
    {
        var visitor = default(SearchCheck);
        Pairs.Visit(split, ref visitor);
    });

    [Fact]
    public void Each_interval_reaches_Lemma_1_and_the_best_is_Theorem_1() => Gen.Select(EvenSizes, Gain, Gain).Holds(
        input =>
        {
            (Split split, double h1, double h2) = input;
            (double full1, double full2) = (Math.Sqrt(3 / ((split.M1 * split.M1) - 1.0)), Math.Sqrt(4.5 / ((split.M2 * split.M2) - 1.0)));
            Fraction[] terms = FareySequenceTests.Punched(split.M1 - 1, split.M2 - 1);
            IntervalOptimum[] optima = [.. terms.Zip(terms.Skip(1), (lower, upper) => PowerControl.OptimumBetween(split, lower, upper, h1, h2, 2, 3))];
            foreach ((int index, IntervalOptimum optimum) in optima.Index())
            {
                TestData.AssertNear(Model.MinimumDistance(split, h1 * optimum.Weight1, h2 * optimum.Weight2), optimum.Distance, 1e-10);
                Assert.Equal(1, Math.Max(optimum.Weight1 / full1, optimum.Weight2 / full2), 1e-12);
                Assert.InRange(h2 * optimum.Weight2 / (h1 * optimum.Weight1), Value(terms[index]), Value(terms[index + 1]));
            }

            TestData.AssertNear(Model.Theorem1(split, h1, h2, 2, 3).Distance, optima.Max(optimum => optimum.Distance), 1e-12);
        },
        60);

    [Fact]
    public void Corollary_1_the_sum_is_a_regular_QAM() => Gen.Select(EvenSizes, Gain, Gain).Holds(input =>
    {
        (Split split, double h1, double h2) = input;
        PowerDesign design = PowerControl.Optimum(split, h1, h2);
        IEnumerable<double> sum = Pam(split.M1).SelectMany(_ => Pam(split.M2), (one, two) => ((h1 * design.Weight1 * one) + (h2 * design.Weight2 * two)) / design.Distance);
        Assert.Equal(Pam(split.M1 * split.M2), sum.Order(), (x, y) => Math.Abs(x - y) < 1e-9);
    });

    private static IEnumerable<double> Pam(int levels) => Enumerable.Range(0, levels).Select(level => (2.0 * level) + 1 - levels);

    private static double Value(Fraction term) => (double)term.Numerator / term.Denominator;

    private static double Gap(Fraction term, double step1, double step2) => Math.Abs((step1 * term.Numerator) - (step2 * term.Denominator));

    private struct SearchCheck : IPairVisitor
    {
        public readonly void Visit<TPair>()
            where TPair : struct, INomaPair
        {
            var split = new Split(TPair.M1, TPair.M2);
            Random random = Signals.Seeded(split);
            (double, double)[] steps = [(0, 0), (0, 1), (1, 0), (1, 1), (3, 1), (1, 1e200), (1e200, 1), .. Signals.Many(150, () => (random.Channel(25).Magnitude, random.Channel(25).Magnitude))];
            foreach ((double step1, double step2) in steps)
            {
                double expected = Model.MinimumDistance(split, step1, step2);
                Assert.Equal(expected, TPair.MinimumDistance(step1, step2));
                TestData.AssertNear(expected, PowerControl.MinimumDistance(split, step1, step2), 1e-7);
            }
        }
    }
}
