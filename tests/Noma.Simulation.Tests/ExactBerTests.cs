using MathNet.Numerics;

namespace Noma.Simulation.Tests;

public sealed class ExactBerTests
{
    [Fact]
    public void Rates_match_the_reference_table()
    {
        List<Dictionary<string, string>> rows = TestData.Csv(File.ReadLines(TestData.Reference("rayleigh-ber.csv")));
        Assert.Equal(24, rows.Count);
        foreach (Dictionary<string, string> row in rows)
        {
            foreach (string scheme in new[] { "noma", "tdma", "fdma" })
            {
                ExactBer curve = Paper(Enum.Parse<Scheme>(scheme, true), Enum.Parse<Rates>(row["rates"], true), row.Number("delta2_squared"));
                TestData.AssertNear(row.Number(scheme), curve.At(row.Number("snr_db")).Total, 0.01);
            }
        }
    }

    [Theory]
    [InlineData(Rates.Fixed, 1, 42.15, 47.93, 50.94)]
    [InlineData(Rates.Fixed, 1 / 64.0, 52.77, 63.02, 66.03)]
    [InlineData(Rates.Optimal, 1, 40.54, 44.17, 47.18)]
    [InlineData(Rates.Optimal, 1 / 64.0, 48.24, 53.14, 56.15)]
    public void The_SNR_for_one_error_in_a_thousand_matches_the_reference(Rates rates, double delta2, double noma, double fdma, double tdma)
    {
        Assert.Equal(noma, Paper(Scheme.Noma, rates, delta2).SnrFor(1e-3), 0.05);
        Assert.Equal(fdma, Paper(Scheme.Fdma, rates, delta2).SnrFor(1e-3), 0.05);
        Assert.Equal(tdma, Paper(Scheme.Tdma, rates, delta2).SnrFor(1e-3), 0.05);
    }

    [Theory]
    [InlineData(2, 2, 1, 0.3)]
    [InlineData(4, 2, 0.1, 1)]
    [InlineData(4, 8, 1, 0.1)]
    [InlineData(16, 4, 0.2, 1)]
    [InlineData(8, 1, 1, 1)]
    public void Fixed_channels_equal_the_sum_over_every_sent_and_decided_point(int m1, int m2, double h1, double h2)
    {
        var split = new Split(m1, m2);
        (_, _, double distance, int which) = Model.Theorem1(split, h1, h2, 2, 3);
        var axis = new SumAxis(split, which <= 2 ? User.One : User.Two, distance);
        var curve = new ExactBer(new(Scheme.Noma, split, Channel.Fixed(h1, new(0, h2))) { Power1 = 2, Power2 = 3 });
        foreach (double gamma in new[] { 1e-4, 0.03, 1, 25 })
        {
            double scale = Math.Sqrt(gamma) / distance;
            BitErrorRates rates = curve.At(10 * Math.Log10(scale * scale));
            TestData.AssertNear(Errors(User.One) / split.Bits(User.One), rates.User1, 1e-9);
            TestData.AssertNear((Errors(User.One) + Errors(User.Two)) / (split.Bits(User.One) + split.Bits(User.Two)), rates.Total, 1e-9);
            Assert.Equal(m2 == 1, double.IsNaN(rates.User2));

            double Errors(User user) => axis.Points.Index().Average(sent => axis.Points.Index().Sum(decided =>
            {
                double apart = Math.Abs(decided.Item - sent.Item);
                double beyond = Math.Abs(decided.Item) > axis.Edge - distance ? 0 : SpecialFunctions.Erfc((apart + distance) * scale);
                return int.PopCount(axis.Labels(user)[sent.Index] ^ axis.Labels(user)[decided.Index]) * (SpecialFunctions.Erfc((apart - distance) * scale) - beyond) / 2;
            }));
        }
    }

    [Theory]
    [InlineData(-30)]
    [InlineData(13.3)]
    [InlineData(117)]
    [InlineData(190)]
    public void QPSK_under_fading_follows_the_textbook_formula(double snrDb)
    {
        double snr = 3 * Math.Pow(10, snrDb / 10) / 2;
        double expected = 1 / (2 * (1 + snr) * (1 + Math.Sqrt(snr / (1 + snr))));
        var curve = new ExactBer(new(Scheme.Noma, new(1, 2), Channel.Rayleigh(1, 3)));
        TestData.AssertNear(expected, curve.At(snrDb).User2, 2e-5);
        Assert.Equal(snrDb, curve.SnrFor(expected, User.Two), 0.01);
    }

    [OutsideDataFact]
    public void Single_user_curves_agree_with_AFF3CT()
    {
        List<Dictionary<string, string>> rows = TestData.Csv(File.ReadLines(TestData.Outside("aff3ct-uncoded-qam.csv")));
        Assert.Contains(rows, row => row["channel"] != "awgn");
        Assert.All(rows, row => TestData.AssertNear(
            new ExactBer(new(Scheme.Noma, new((int)row.Number("m"), 1), row["channel"] == "awgn" ? Channel.Fixed(1, 1) : Channel.Rayleigh(1, 1))).At(row.Number("es_n0_db")).Total,
            row.Number("ber"),
            0.11));
    }

    [Fact]
    public void What_has_no_exact_answer_is_refused_by_name()
    {
        var scenario = new Scenario(Scheme.Noma, new(4, 1), Channel.Rayleigh(1e-20, 1));
        Assert.Throws<ArgumentException>("scenario", () => new ExactBer(scenario with { Scheme = Scheme.CrNoma }));
        Assert.Throws<ArgumentException>("scenario", () => new ExactBer(scenario with { StepDb = 1 }));
        Assert.Throws<ArgumentException>("snrDb", () => new ExactBer(scenario).At(double.NaN));
        Assert.Throws<ArgumentException>("ber", () => new ExactBer(scenario).SnrFor(0.5));
        Assert.Throws<ArgumentException>("ber", () => new ExactBer(scenario).SnrFor(1e-15));
        Assert.Throws<ArgumentException>("user", () => new ExactBer(scenario).SnrFor(0.1, User.Two));
    }

    private static ExactBer Paper(Scheme scheme, Rates rates, double delta2) => new(new(scheme, new(8, 8), Channel.Rayleigh(2, 2 * delta2)) { Rates = rates });
}
