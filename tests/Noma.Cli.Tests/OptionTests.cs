using System.Globalization;
using Noma.Cli.Options;

namespace Noma.Cli.Tests;

public sealed class OptionTests : ToolTest
{
    private const string Pair = "--m1 4 --m2 4";

    [Theory]
    [InlineData("0.8+0.3j", 0.8, 0.3)]
    [InlineData("-0.1-0.2i", -0.1, -0.2)]
    [InlineData("1e-3+2E+2J", 0.001, 200)]
    [InlineData("(1 - .5j)", 1, -0.5)]
    [InlineData("25j", 0, 25)]
    [InlineData("1e-3j", 0, 0.001)]
    [InlineData("-j", 0, -1)]
    [InlineData("2+i", 2, 1)]
    [InlineData("−3", -3, 0)]
    public void Complex_numbers_are_read(string text, double real, double imaginary) => Assert.Equal(new(real, imaginary), Read.Complex(text));

    [Theory]
    [InlineData("")]
    [InlineData("0,8")]
    [InlineData("1+2")]
    [InlineData("1 2j")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    public void What_is_no_complex_number_is_refused(string text) => Assert.Throws<FormatException>(() => Read.Complex(text));

    [Fact]
    public void Ranges_and_ratios_are_read()
    {
        Assert.Equal([25, 31, 37], Read.Sweep("25:6:40"));
        Assert.Equal([0, 0.1, 0.2, 0.3, -5, 2, 1], Read.Sweep("0:0.1:0.3,-5dB,2:-1:1"));
        Assert.Equal(0.01, Read.Ratio("-20 dB"), 1e-15);
        Assert.Equal(0.2, Read.Ratio("0.2"));
    }

    [Theory]
    [InlineData("design --m1 6 --m2 4 --h1 1 --h2 1", "--m1: expected a power of two")]
    [InlineData("design --m1 256 --m2 32 --h1 1 --h2 1", "--m1 and --m2")]
    [InlineData($"design {Pair} --h1 1", "--h2: this option is needed")]
    [InlineData($"design {Pair} --h1 0 --h2 1", "--h1: ")]
    [InlineData($"design {Pair} --h1 0,8 --h2 1", "--h1: expected a complex")]
    [InlineData($"design {Pair} --h1 1 --h2 1 --power2 -1", "--power2: ")]
    [InlineData($"design {Pair} --h1 1 --h2 1 --step-db 0", "--step-db: ")]
    [InlineData($"design {Pair} --h1 1 --h2 1 --max-back-off-db 3", "needs --step-db")]
    [InlineData($"design {Pair} --h1 1 --h2 1 --sum-size 16", "--m1: it cannot be used with --sum-size")]
    [InlineData($"design {Pair} --h1 1 --h2 1 --format xml", "--format: expected one of table, csv, json")]
    [InlineData($"design {Pair} --h1 1 --h2 1 --plot ~/a.png", "--plot: expected a file name that ends in .svg")]
    [InlineData($"design {Pair} --h1 1 --h2 1 --plot ~/no/a.svg", "--plot: cannot write")]
    [InlineData("design --m1 --m2 4", "--m1: expected a value")]
    [InlineData("design --bogus 3", "--bogus: unknown")]
    [InlineData("bogus", "bogus: unknown")]
    [InlineData("farey --m1 4 --m2 1 --plot ~/a.svg", "--plot: ")]
    [InlineData($"ber {Pair}", "--snr: this option is needed")]
    [InlineData($"ber {Pair} --snr 0:1e-9:100", "--snr: expected a range of at most")]
    [InlineData($"ber {Pair} --snr 0:0:10", "--snr: ")]
    [InlineData($"ber {Pair} --snr 10:1:0", "--snr: ")]
    [InlineData($"ber {Pair} --snr 400", "--snr: ")]
    [InlineData($"ber {Pair} --snr 0:1:100 --method simulate --max-symbols 1e13", "--snr and --max-symbols")]
    [InlineData($"ber {Pair} --snr 1 --method simulate --max-symbols 5 --symbols-per-fade 9", "--max-symbols: ")]
    [InlineData($"ber {Pair} --snr 1 --scheme noma,cdma", "--scheme: expected one of")]
    [InlineData($"ber {Pair} --snr 1 --scheme cr-noma --method exact", "--method: ")]
    [InlineData($"ber {Pair} --snr 1 --scheme tdma --rates asymptotic", "--rates: ")]
    [InlineData("ber --m1 64 --m2 64 --snr 1 --rates optimal", "--rates: ")]
    [InlineData("ber --sum-size 64 --snr 1 --rates fixed", "--rates: ")]
    [InlineData($"ber {Pair} --snr 1 --scheme tdma --step-db 1", "--step-db: it needs --scheme noma")]
    [InlineData($"ber {Pair} --snr 1 --path-gain2 0", "--path-gain2: ")]
    [InlineData($"ber {Pair} --snr 1 --path-gain1 2 --h1 1 --h2 1", "--path-gain1: it cannot be used with --h1")]
    [InlineData($"ber {Pair} --snr 1 --power1 1e20", "--power1: ")]
    [InlineData($"ber {Pair} --snr 1 --estimate-error 3dB", "--estimate-error: ")]
    [InlineData($"ber {Pair} --snr 1 --phase-error-deg -1", "--phase-error-deg: ")]
    [InlineData($"ber {Pair} --snr 1 --threads 0", "--threads: ")]
    [InlineData($"ber {Pair} --target-ber 0.7", "--target-ber: ")]
    [InlineData("figures", "--out: ")]
    public void A_wrong_option_gets_one_line_that_names_it(string line, string cause) => Refuses(line, cause);

    [Theory]
    [InlineData("design")]
    [InlineData("farey")]
    [InlineData("ber")]
    [InlineData("throughput")]
    [InlineData("figures")]
    [InlineData("export")]
    [InlineData("modulate")]
    [InlineData("detect")]
    public void Each_command_s_help_has_an_example(string command) => Assert.Contains($"Example:\n  noma {command} ", Succeeds($"{command} --help").Output);

    [Theory]
    [InlineData("de-DE", "table")]
    [InlineData("sv-SE", "csv")]
    [InlineData("ar-SA", "json")]
    public void Numbers_are_the_same_in_every_locale(string culture, string format)
    {
        string line = $"design {Pair} --h1 0.8+0.3i --h2 -0.1-0.2j --format {format}";
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string expected = Succeeds(line).Output;
            CultureInfo.CurrentCulture = new(culture);
            Assert.Equal(expected, Succeeds(line).Output);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
