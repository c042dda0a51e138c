using CsCheck;

namespace Noma.Runtime.Tests.Maths;

public sealed class FareySequenceTests
{
    private static readonly Gen<(int L, int K)> Bounds = Gen.Select(Gen.Int[2, 24], Gen.Int[2, 24]);

    [Fact]
    public void The_paper_s_three_examples_come_out()
    {
        const string Standard = "0/1 1/5 1/4 1/3 2/5 1/2 3/5 2/3 3/4 4/5 1/1";
        var terms = new Fraction[30];
        Assert.Equal(Standard, string.Join(' ', terms.Take(FareySequence.Standard(5, terms))));
        Assert.Equal(default, terms[11]);
        Assert.Equal(Standard + " 5/4 4/3 3/2 5/3 2/1 5/2 3/1 4/1 5/1 1/0", string.Join(' ', terms.Take(FareySequence.Extended(5, terms))));
        Assert.Equal("0/1 1/5 1/4 1/3 2/5 1/2 2/3 1/1 2/1 1/0", string.Join(' ', Punched(2, 5)));
    }

    [Fact]
    public void A_punched_sequence_is_every_reduced_fraction_in_order() =>
        Gen.Select(Gen.Int[0, 40], Gen.Int[0, 40]).Where((l, k) => l + k > 0).Holds(bounds => Assert.Equal(BruteForce(bounds.Item1, bounds.Item2), Punched(bounds.Item1, bounds.Item2)));

    [Fact]
    public void Every_compiled_table_is_every_reduced_fraction_in_order() =>
        Assert.All(Checks.Splits, split => Assert.Equal(BruteForce(split.M1 - 1, split.M2 - 1), AnyPair.Farey(split).ToArray()));

    [Fact]
    public void Lengths_follow_the_totient_sum()
    {
        // OEIS A005728.
        Assert.Equal(304_193, FareySequence.StandardLength(1000));
        Assert.Equal((2 * 304_193) - 1, FareySequence.ExtendedLength(1000));
        Assert.Equal(2, FareySequence.StandardLength(1));
        Assert.Equal(65_537, FareySequence.PunchedLength(65_535, 1));
    }

    [Fact]
    public void Property_1_holds_for_neighbours() => Bounds.Holds(bounds =>
    {
        Fraction[] terms = Punched(bounds.L, bounds.K);
        foreach ((Fraction a, Fraction b) in terms.Zip(terms.Skip(1)))
        {
            Fraction mediant = Mediant(a, b);
            Assert.True(Cross(a, mediant) > 0 && Cross(mediant, b) > 0);
            Assert.Equal(1, Cross(a, b));
            Assert.True(mediant.Numerator > bounds.L || mediant.Denominator > bounds.K);
            Assert.Equal(mediant.Numerator == 1, a == new Fraction(0, 1) && b == new Fraction(1, bounds.K));
            Assert.Equal(mediant.Denominator == 1, a == new Fraction(bounds.L, 1) && b == new Fraction(1, 0));
        }
    });

    [Fact]
    public void Property_2_a_term_is_the_mediant_of_its_neighbours() => Bounds.Holds(bounds =>
    {
        Fraction[] terms = Punched(bounds.L, bounds.K);
        Assert.All(Enumerable.Range(1, terms.Length - 2), index => Assert.Equal(0, Cross(Mediant(terms[index - 1], terms[index + 1]), terms[index])));
    });

    [Fact]
    public void Property_3_mediants_with_outer_terms_stay_outside_an_interval() => Bounds.Holds(
        bounds =>
        {
            Fraction[] terms = Punched(bounds.L, bounds.K);
            for (int index = 1; index < terms.Length - 2; index++)
            {
                Assert.True(terms[..index].All(outer => Cross(Mediant(outer, terms[index + 1]), terms[index]) >= 0));
                Assert.True(terms[(index + 2)..].All(outer => Cross(terms[index + 1], Mediant(terms[index], outer)) >= 0));
            }
        },
        30);

    internal static Fraction[] Punched(int maxNumerator, int maxDenominator)
    {
        var terms = new Fraction[FareySequence.PunchedLength(maxNumerator, maxDenominator)];
        Assert.Equal(terms.Length, FareySequence.Punched(maxNumerator, maxDenominator, terms));
        return terms;
    }

    private static Fraction Mediant(Fraction a, Fraction b) => new(a.Numerator + b.Numerator, a.Denominator + b.Denominator);

    /// <summary>Is positive when a is below b.</summary>
    private static int Cross(Fraction a, Fraction b) => (a.Denominator * b.Numerator) - (b.Denominator * a.Numerator);

    private static IEnumerable<Fraction> BruteForce(int maxNumerator, int maxDenominator) =>
        from n in Enumerable.Range(0, maxNumerator + 1)
        from m in Enumerable.Range(0, maxDenominator + 1)
        where BigInteger.GreatestCommonDivisor(n, m) == 1
        orderby (double)n / m
        select new Fraction(n, m);
}
