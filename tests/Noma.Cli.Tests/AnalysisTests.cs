using System.Globalization;
using System.Xml.Linq;

namespace Noma.Cli.Tests;

/// <summary>The commands design, farey, ber and figures.</summary>
public sealed class AnalysisTests : ToolTest
{
    private const string Simulated = "ber --m1 4 --m2 4 --method simulate --max-symbols 1e5 --format csv";

    [Fact]
    public void Design_matches_the_reference_table()
    {
        foreach (Dictionary<string, string> row in TestData.Csv(File.ReadLines(TestData.Reference("design.csv"))).Where(row => row["m1"] != "6"))
        {
            JsonNode design = Succeeds($"design --m1 {row["m1"]} --m2 {row["m2"]} --h1 {row["abs_h1"]}j --h2 -{row["abs_h2"]} --power1 {row["power1"]} --power2 {row["power2"]} --format json").Json;
            TestData.AssertNear(row.Number("distance"), (double)design["distance"]!, 1e-12);
            TestData.AssertNear(-row.Number("weight1"), (double)design["precoder1_im"]!, 1e-12);
            TestData.AssertNear(-row.Number("weight2"), (double)design["precoder2_re"]!, 1e-12);
            Assert.Equal(1, Math.Max((double)design["power_used1"]! / row.Number("power1"), (double)design["power_used2"]! / row.Number("power2")), 1e-12);
            Assert.Equal(row.Number("coarse_user"), (int)design["coarse_user"]!);
        }
    }

    [Fact]
    public void Design_reports_the_gain_over_TDMA_the_best_split_and_steps()
    {
        // Corollary 2's first case: the ratio is √(M2² + 1).
        Assert.Equal(10 * Math.Log10(65), Succeeds("design --m1 4 --m2 8 --h1 1 --h2 0.001 --format csv").Rows[0].Number("gain_over_tdma_db"), 1e-9);
        Assert.Equal(10 * Math.Log10(32 / 17.0), Succeeds("design --m1 4 --m2 4 --h1 1e-25 --h2 1e-25j --format csv").Rows[0].Number("shared_gain_db"), 1e-3);
        JsonNode best = Succeeds("design --sum-size 64 --h1 1 --h2 1e-5 --format json").Json;
        Assert.Equal((64, 1), ((int)best["m1"]!, (int)best["m2"]!));

        // With equal channels QPSK wants 6.02 dB between the users. Steps of 6 leave a gap of 1 − 10^(−6/20).
        JsonNode stepped = Succeeds("design --m1 2 --m2 2 --h1 1 --h2 1 --step-db 6 --format json").Json;
        Assert.Equal(1, (int)stepped["steps1"]! + (int)stepped["steps2"]!);
        Assert.Equal(Math.Sqrt(0.5) * (1 - Math.Pow(10, -0.3)), (double)stepped["distance"]!, 1e-12);
    }

    [Fact]
    public void Farey_lists_each_interval_with_its_optimum()
    {
        List<Dictionary<string, string>> rows = Succeeds("farey --m1 4 --m2 4 --format csv").Rows;
        Assert.Equal("0/1 1/3 1/2 2/3 1/1 3/2 2/1 3/1", string.Join(' ', rows.Select(row => row["lower"])));
        Assert.Equal([4, 5, 5, 4, 4, 5, 5, 4], rows.Select(row => Math.Round(Math.Sqrt(0.1) / row.Number("distance"), 9)));
        Assert.Equal(4, rows.Count(row => row["best"] == "true"));
        Assert.Equal("1/0", Assert.Single(Succeeds("farey --m1 4 --m2 1 --format csv").Rows)["lower"]);
    }

    [Fact]
    public void Exact_rates_and_their_inverse_match_the_reference()
    {
        const string Setting = "ber --scheme noma,tdma,fdma --sum-size 64 --path-gain1 2 --path-gain2 -15.0515dB --format csv";
        List<Dictionary<string, string>> reference = TestData.Csv(File.ReadLines(TestData.Reference("rayleigh-ber.csv")))[18..];
        List<Dictionary<string, string>> rows = Succeeds($"{Setting} --snr 20:10:70").Rows;
        Assert.Equal(18, rows.Count);
        Assert.All(rows, row => TestData.AssertNear(reference.Single(known => known["snr_db"] == row["snr_db"]).Number(row["scheme"]), row.Number("ber"), 0.01));
        Assert.Equal([48.24, 56.15, 53.14], Succeeds($"{Setting} --target-ber 1e-3").Rows.Select(row => row.Number("snr_db")), (x, y) => Math.Abs(x - y) < 0.05);
    }

    [Fact]
    public void A_path_gain_sweeps_and_each_row_holds_its_scenario()
    {
        // The paper's δ² is half the path gain.
        List<Dictionary<string, string>> rows = Succeeds("ber --m1 8 --m2 8 --snr 40 --path-gain1 2 --path-gain2 2,1/32,-10:5:0dB --format csv --plot ~/p.svg").Rows;
        Assert.Equal(["2", "0.03125", "0.1", "0.316227766017", "1"], rows.Select(row => row["path_gain2"]));
        Assert.All(rows, row => Assert.Equal(("8", "8", "2", "rayleigh"), (row["m1"], row["m2"], row["path_gain1"], row["channel"])));
        IEnumerable<double> reference = TestData.Csv(File.ReadLines(TestData.Reference("rayleigh-ber.csv"))).Where(row => row["snr_db"] == "40" && row["rates"] == "fixed").Select(row => row.Number("noma"));
        Assert.Equal(reference, rows[..2].Select(row => row.Number("ber")), (x, y) => Math.Abs((x / y) - 1) < 0.01);
        Assert.Contains("Path gain of user 2 (dB)", File.ReadAllText(In("p.svg")));
    }

    [Fact]
    public void A_phase_error_sweeps_for_NOMA_alone_and_each_point_is_as_if_it_ran_alone()
    {
        List<Dictionary<string, string>> rows = Succeeds($"{Simulated} --scheme noma,tdma --snr 40 --phase-error-deg 0:4:8").Rows;
        Assert.Equal(["0", "4", "8", ""], rows.Select(row => row["phase_error_deg"]));
        Assert.True(rows[0].Number("ber") < rows[1].Number("ber") && rows[1].Number("ber") < rows[2].Number("ber"));
        Assert.Equal(rows[1], Succeeds($"{Simulated} --snr 40 --phase-error-deg 4").Rows[0]);
    }

    [Fact]
    public void One_point_alone_equals_that_point_of_a_sweep_on_other_threads() =>
        Assert.Equal(Succeeds($"{Simulated} --snr 0:0.1:0.4 --threads 3").Rows[3], Assert.Single(Succeeds($"{Simulated} --snr 0.3 --threads 1").Rows));

    [Fact]
    public void A_point_without_errors_is_an_upper_bound()
    {
        Dictionary<string, string> row = Succeeds($"{Simulated} --h1 1 --h2 1 --snr 80").Rows[0];
        Assert.Equal(("0", "true", row["ber_high"]), (row["errors"], row["is_upper_bound"], row["ber"]));
        Assert.InRange(row.Number("ber"), 1e-5, 3e-5);
    }

    [Fact]
    public void Impairments_reach_each_NOMA_receiver_and_leave_the_rivals_alone()
    {
        List<Dictionary<string, string>> rows = Succeeds($"{Simulated} --scheme noma,tdma --h1 1 --h2 0.3 --snr 60 --receiver quantizer,successive,joint --phase-error-deg 4 --step-db 1 --estimate-error -40dB").Rows;
        Assert.Equal(["quantizer", "successive", "joint", ""], rows.Select(row => row["receiver"]));
        Assert.True(rows[0].Number("ber") > 10 * rows[1].Number("ber") && rows[1].Number("errors") > rows[2].Number("errors"));
        Assert.Equal("0", rows[3]["errors"]);
    }

    [Fact]
    public void An_interrupt_keeps_the_finished_points_and_their_plot()
    {
        using var stop = new CancellationTokenSource();
        using var output = new Interrupter(stop);
        Outcome outcome = Run("ber --m1 4 --m2 4 --method simulate --snr 10,200 --max-symbols 1e13 --format csv --plot ~/a.svg", output: output, stop: stop.Token);
        Assert.Equal((130, "10"), (outcome.Code, Assert.Single(outcome.Rows)["snr_db"]));
        Assert.Contains("1 of 2 points", outcome.Error);
        Assert.Contains("NOMA", Texts("a.svg"));
    }

    [Theory]
    [InlineData("design --m1 4 --m2 8 --h1 1 --h2 1j", "User 2 sends: 64-QAM")]
    [InlineData("design --m1 64 --m2 64 --h1 1 --h2 1j", "Only the centre is drawn.")]
    [InlineData("design --m1 1 --m2 2 --h2 1j", "User 1 sends: silent")]
    [InlineData("farey --m1 4 --m2 8", "Theorem 1")]
    [InlineData("ber --m1 2 --m2 2 --scheme noma,fdma --h1 1 --h2 1 --snr 0:20:100", "Bit error rate")]
    public void A_plot_is_SVG_with_its_labels(string line, string label)
    {
        Succeeds($"{line} --plot ~/a.svg");
        Assert.Contains(label, Texts("a.svg"));
    }

    [Fact]
    public void Figures_draws_eight_panels_and_measures_the_gains()
    {
        List<Dictionary<string, string>> gains = Succeeds("figures --out ~/new/figures --format csv").Rows;
        Assert.Equal([5.8, 10.3, 3.6, 4.9], gains.Select(row => row.Number("gain_over_fdma_db")), (x, y) => Math.Abs(x - y) < 0.1);
        Assert.Equal(17, Directory.GetFiles(In("new/figures")).Length);
        Assert.All("1a 1b 2a 2b 3a 3b 4a 4b".Split(' '), panel => Assert.Contains(Texts($"new/figures/figure{panel}.svg"), text => text.StartsWith($"Figure {panel}", StringComparison.Ordinal)));
        List<Dictionary<string, string>> rows = TestData.Csv(File.ReadLines(In("new/figures/figure2b.csv")));
        Assert.All(new Dictionary<string, double> { ["noma"] = 6.6118e-5, ["cr-noma"] = 4.3e-3, ["cr-noma-aligned"] = 1.6e-2 }, known =>
            TestData.AssertNear(known.Value, rows.Single(row => row["scheme"] == known.Key && row["delta2_squared"] == "1").Number("ber"), 0.12));
    }

    private string[] Texts(string name) => [.. XDocument.Load(In(name)).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];

    /// <summary>Presses Ctrl-C as soon as the first row is out.</summary>
    private sealed class Interrupter(CancellationTokenSource stop) : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void Flush() => stop.Cancel();
    }
}
