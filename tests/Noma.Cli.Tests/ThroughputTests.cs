using System.Globalization;

namespace Noma.Cli.Tests;

public sealed class ThroughputTests : ToolTest
{
    private static readonly List<Dictionary<string, string>> Reference = TestData.Csv(File.ReadLines(TestData.Reference("coded-rates.csv")));

    [Fact]
    public void Rates_equal_the_reference()
    {
        (string Scheme, string Column)[] columns = [("capacity", "capacity"), ("fdma", "fdma_best"), ("theorem1", "theorem1"), ("theorem1-sic", "theorem1_cancelled"), ("shared-power", "shared_cancelled"), ("constant-power", "power_only_cancelled")];
        Assert.All(Reference, row =>
        {
            List<Dictionary<string, string>> found = Succeeds($"throughput {Options(row)} --format csv").Rows;
            Assert.All(columns, each => Assert.Equal(Number(row[each.Column]), Number(found.Single(cells => cells["scheme"] == each.Scheme)["rate"]), 0.06));
        });
    }

    /// <summary>The default margin was chosen on seed 1.</summary>
    [Fact]
    public void With_the_default_goal_nine_slots_in_ten_pass_in_every_row() => Assert.All(Reference, row =>
    {
        Dictionary<string, string> found = Succeeds($"throughput {Options(row)} --scheme best --simulate --slots 20 --seed 2 --format csv").Rows.Single();
        Assert.InRange(Number(found["bler1"]) + Number(found["bler2"]), 0, 0.1);
        Assert.InRange(Number(found["delivered"]) / Number(found["rate"]), 0.9, 1.03);
    });

    [Fact]
    public void Tdma_at_equal_snrs_has_half_of_a_lone_users_rate()
    {
        // Half the band doubles the SNR, so FDMA at 3 dB less is the same.
        double Rate(string options) => Number(Succeeds($"throughput {options} --format csv").Rows.Single()["rate"]);
        Assert.Equal(Number(Reference[1]["fdma_halves"]), Rate("--snr1 23.0103 --scheme tdma"), 0.02);
    }

    [Fact]
    public void Counts_depend_on_the_seed_but_not_on_the_threads_or_the_other_points()
    {
        const string Line = "throughput --channel rayleigh --scheme theorem1,constant-power --simulate --margin 0.9dB --resource-blocks 6 --slots 60 --format csv --snr1 18";
        List<Dictionary<string, string>> whole = Succeeds($"{Line} --gap 0,6 --threads 3").Rows;
        Assert.Equal(whole[2..], Succeeds($"{Line} --snr2 12 --threads 1").Rows);
        Assert.NotEqual(whole[2]["delivered"], Succeeds($"{Line} --snr2 12 --seed 5").Rows[0]["delivered"]);
        Assert.Contains(whole, row => Number(row["bler1"]) is > 0 and < 1);

        // Each end of an interval leaves 2.5 % of the binomial distribution beyond the count.
        foreach (Dictionary<string, string> row in whole.Where(row => Number(row["bler1"]) is > 0 and < 1))
        {
            int lost = (int)Math.Round(60 * Number(row["bler1"]));
            Assert.Equal(0.025, Enumerable.Range(0, lost + 1).Sum(count => Binomial(count, Number(row["bler1_high"]))), 1e-6);
            Assert.Equal(0.025, Enumerable.Range(lost, 61 - lost).Sum(count => Binomial(count, Number(row["bler1_low"]))), 1e-6);
        }

        static double Binomial(int count, double p) => Enumerable.Range(1, count).Aggregate(Math.Pow(p, count) * Math.Pow(1 - p, 60 - count), (product, index) => product * (61 - index) / index);
    }

    [Fact]
    public void The_ends_of_the_range_run_and_are_plotted()
    {
        JsonArray rows = Succeeds("throughput --snr1 -20,80 --snr2 -20,80 --simulate --slots 2 --resource-blocks 1 --format json --plot ~/rates.svg").Json.AsArray();
        Assert.Equal(32, rows.Count);
        Assert.Equal(8 * 948 / 1024.0, (double)rows[^1]!["rate"]!, 0.01);
        Assert.Contains("Shared power", File.ReadAllText(In("rates.svg")));
    }

    [Fact]
    public void An_interrupt_ends_a_long_simulation_and_keeps_the_finished_points()
    {
        using var stop = new CancellationTokenSource();
        using var output = new StoppingWriter(stop);
        Outcome outcome = Run("throughput --snr1 20 --scheme capacity,best --simulate --slots 1e6 --format csv", output: output, stop: stop.Token);
        Assert.Equal((130, "capacity"), (outcome.Code, outcome.Rows.Single()["scheme"]));
    }

    [Theory]
    [InlineData("", "--snr1: ")]
    [InlineData("--snr1 90", "--snr1: each user's SNR")]
    [InlineData("--snr1 0 --gap 30", "--gap: each user's SNR")]
    [InlineData("--snr1 10 --snr2 5 --gap 3", "--gap: it cannot")]
    [InlineData("--snr1 10 --slots 5", "--slots: it needs --simulate")]
    [InlineData("--snr1 10 --simulate --code ideal", "--code: ")]
    [InlineData("--snr1 10 --margin -1", "--margin: ")]
    [InlineData("--snr1 0:0.1:50 --gap 0:0.1:10", "at most 10000 points")]
    public void Wrong_options_are_named(string options, string cause) => Refuses($"throughput {options} --plot ~/rates.svg", cause);

    private static string Options(Dictionary<string, string> row) => $"--channel {row["channel"]} --snr1 {row["snr1_db"]} --snr2 {row["snr2_db"]}";

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Stops the tool soon after its first row.</summary>
    private sealed class StoppingWriter(CancellationTokenSource stop) : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void Flush() => stop.CancelAfter(100);
    }
}
