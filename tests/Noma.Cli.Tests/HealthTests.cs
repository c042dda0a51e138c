using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Noma.Cli.Tests;

/// <summary>Damages a recording from a known sample on, and holds the warnings and the estimates to the bits that come out.</summary>
public sealed partial class HealthTests : ToolTest
{
    private const int Symbols = 60_000;
    private const int Onset = 30_000;

    // Each takes both users' signals at d = 1, and the samples since the onset.
    private static readonly Dictionary<string, (Func<Complex, Complex, int, Complex> Damage, string Users, string Cause)> Faults = new()
    {
        ["drift"] = ((one, two, n) => (one + two) * Turn(3e-6 * n), "user 2", "carrier offset"),
        ["turning"] = ((one, two, n) => one + (two * Turn(1e-4 * n)), "of user 2", "user 2 turns against the other"),
        ["gain"] = ((one, two, _) => 1.4 * (one + two), "user 2", "gain is off"),
        ["DC"] = ((one, two, _) => one + two + new Complex(1.3, 0), "user 2", "DC offset"),
        ["end"] = ((_, _, _) => 0, "user 1 and user 2", "has ended"),
        ["fine user leaves"] = ((one, _, _) => one, "of user 2", "user 2 has left"),
        ["coarse user leaves"] = ((_, two, _) => two, "user 1", "user 1 has left"),
    };

    public static TheoryData<string, bool> Cases
    {
        get
        {
            TheoryData<string, bool> cases = [];
            Faults.Keys.ToList().ForEach(fault => Array.ForEach([false, true], isJoint => cases.Add(fault, isJoint)));
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_late_fault_is_placed_named_and_measured(string fault, bool isJoint)
    {
        (Func<Complex, Complex, int, Complex> damage, string users, string cause) = Faults[fault];
        Record(4, 2, 0.08, (one, two, n) => n < Onset ? one + two : damage(one, two, n - Onset));
        Outcome outcome = Detect(4, 2, isJoint);
        Assert.Equal(0, outcome.Code);
        Assert.Contains(users, outcome.Error);
        Assert.True(outcome.Error.Contains(cause), outcome.Error);
        Assert.InRange(int.Parse(From().Match(outcome.Error).Groups[1].Value, CultureInfo.InvariantCulture), Onset - 256, Onset + (fault == "drift" ? 8000 : 1200));
        AssertEstimates(outcome, 2.5, 1e-3);
    }

    [Theory]
    [InlineData(2e-3, "")]
    [InlineData(0.11, "")]
    [InlineData(0.11, "--llr int8")]
    public void A_fine_user_who_turns_fast_is_lost_and_the_coarse_one_is_not(double speed, string options)
    {
        Record(2, 2, 0.01, (one, two, n) => one + (two * Turn(speed * n)));
        Outcome outcome = Detect(2, 2, isJoint: true, options);
        Assert.Contains("from sample 0, so the bits of user 2 cannot", Assert.Single(outcome.Error.Trim().Split('\n')));
        Assert.Equal(0.5, (double)outcome.Json["ber2_estimate"]!, 0.02);
    }

    [Fact]
    public void Samples_that_fall_anywhere_are_too_much_even_for_a_decoder()
    {
        Record(8, 8, 0.01, (one, two, _) => 0.77 * (one + two));
        Assert.Contains("user 1 and user 2", Detect(8, 8, isJoint: false, "--llr int8").Error);
    }

    [Fact]
    public void A_spike_costs_only_its_own_bits()
    {
        Record(2, 2, 0.01, (one, two, n) => n == 10 ? 60 : one + two);
        Outcome outcome = Detect(2, 2, isJoint: true);
        Assert.Equal("", outcome.Error);
        AssertEstimates(outcome, 1);
    }

    [Fact]
    public void Sizes_whose_points_are_not_all_used_get_a_warning()
    {
        Record(2, 2, 0.01, (one, two, _) => one + two);
        Assert.Contains("outermost points are not used", Detect(4, 2, isJoint: false).Error);
    }

    [Theory]
    [InlineData("--pilots 32", "start with 64 pilots, and not 32")]
    [InlineData("--pilots 60", "start with 64 pilots, and not 60")]
    [InlineData("--pilots 63", "start with 64 pilots, and not 63")]
    [InlineData("--pilots 65", "start with 64 pilots, and not 65")]
    [InlineData("--pilots 70", "start with 64 pilots, and not 70")]
    [InlineData("--gain1 0.7071 --gain2 0.3536", "start with 64 pilots, and not 0")]
    [InlineData("--pilots 64 --gain1=-0.7071 --gain2=-0.3536", "contradict the link, so the bits of user 1 and user 2 cannot be trusted. They show the gains 0.70")]
    [InlineData("--pilots 64 --distance 0.3536 --coarse 2", "contradict the link")]
    public void Pilots_and_their_count_are_checked(string options, string warning)
    {
        Record(2, 2, 0, (one, _, _) => one);
        Succeeds("modulate --m1 2 --m2 2 --h1 1 --h2 1 --in1 ~/a --in2 ~/b --out ~/q --pilots 64 --snr 40");
        const string Raw = "detect ~/q.sigmf-data --datatype cf32_le --m1 2 --m2 2";
        Succeeds($"{Raw} --pilots 64 --distance 0.3536 --coarse 1");
        Assert.Contains(warning, Run($"{Raw} {options}").Error);
    }

    [Fact]
    public void Clipping_is_named()
    {
        Record(4, 4, 0.05, (one, two, _) => one + two, sum => new(Math.Clamp(sum.Real, -11.6, 11.6), Math.Clamp(sum.Imaginary, -11.6, 11.6)));
        Assert.Contains("clipping", Detect(4, 4, isJoint: false).Error);
    }

    [Theory]
    [InlineData(2, 2, 0.2, "", false)]
    [InlineData(4, 4, 0.3, "", false)]
    [InlineData(8, 4, 0.2, "", true)]
    [InlineData(4, 2, 0.9, "--llr int8", false)]
    [InlineData(4, 4, 0.8, "--llr int8", true)]
    public void Noise_that_the_output_can_bear_gets_no_warning(int m1, int m2, double noise, string options, bool isJoint)
    {
        Record(m1, m2, noise, (one, two, _) => one + two);
        Assert.Equal("", Detect(m1, m2, isJoint, options).Error);
        AssertEstimates(Detect(m1, m2, isJoint), 1.3);
    }

    [Fact]
    public void Too_much_noise_for_bits_gets_one()
    {
        Record(4, 2, 1, (one, two, _) => one + two);
        Outcome outcome = Detect(4, 2, isJoint: false, "--strict");
        Assert.Equal(3, outcome.Code);
        Assert.Contains("No cause was measured. It may be noise", outcome.Error);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0x5A, 1)]
    [InlineData(0, 256)]
    public void A_dense_sum_with_few_errors_gets_no_warning_on_constant_or_random_data(int least, int values)
    {
        // Steps of power bring points closer than the fine user's own. One point, sent again and again, also fits other gains.
        var random = new Random(1);
        Array.ForEach(["a", "b"], name => File.WriteAllBytes(In(name), [.. Enumerable.Range(0, 60_000).Select(_ => (byte)(least + random.Next(values)))]));
        Succeeds("modulate --m1 16 --m2 16 --h1 1 --h2 1 --step-db 1 --snr 53.4 --in1 ~/a --in2 ~/b --out ~/q");
        Outcome outcome = Run("detect ~/q --out1 ~/x --out2 ~/y --strict");
        Assert.InRange(Bytes("x").Concat(Bytes("y")).Zip([.. Bytes("a"), .. Bytes("b")], (got, sent) => int.PopCount(got ^ sent)).Average() / 8, 0, 0.003);
        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
    }

    [Fact]
    public void Samples_that_are_not_finite_are_counted()
    {
        Record(2, 2, 0.01, (one, two, n) => n is 41_234 or >= 50_000 ? double.NaN : one + two);
        Outcome outcome = Detect(2, 2, isJoint: false);
        Assert.Contains("10001 samples are not finite, the first at sample 41234", outcome.Error);
        AssertEstimates(outcome, 1.1);
    }

    [Theory]
    [InlineData(8, "--datatype ci8", false)]
    [InlineData(8, "--datatype ci16_le --scale 50", false)]
    [InlineData(16, "--datatype ci8", true)]
    [InlineData(2, "--datatype ci16_le --scale 1", true)]
    public void Modulate_warns_exactly_when_rounding_breaks_the_payload(int levels, string options, bool breaks)
    {
        Record(2, 2, 0, (one, _, _) => one);
        Assert.Equal(breaks, Run($"modulate --m1 {levels} --m2 {levels} --h1 1 --h2 1 --in1 ~/a --in2 ~/b --out ~/q {options}").Error.Contains("too coarse"));
        Assert.Equal(breaks, Run("detect ~/q --out2 ~/y").Error != "");
        Assert.Equal(breaks, !Bytes("b").SequenceEqual(Bytes("y")));
    }

    [Fact]
    public void Pilots_that_contradict_the_recording_are_refused()
    {
        Record(2, 2, 0, (one, _, _) => one);
        Succeeds("modulate --m1 2 --m2 2 --h1 1 --h2 1 --in1 ~/a --in2 ~/b --out ~/q --pilots 64 --sample-rate 1e6");
        Assert.Equal(1e6, (double)JsonNode.Parse(Bytes("q.sigmf-meta"))!["global"]!["core:sample_rate"]!);
        Refuses("detect ~/q --pilots 32 --out1 ~/x", "noma:pilots is 64");
    }

    [Fact]
    public void An_empty_plot_says_so()
    {
        Assert.Contains("every rate is below its axis", Run("ber --m1 2 --m2 2 --h1 1 --h2 1 --snr 60:10:100 --plot ~/p.svg").Error);
        Assert.Contains("Every rate is below the axis", File.ReadAllText(In("p.svg")));
    }

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * cycles);

    [GeneratedRegex(@"from sample (\d+)")]
    private static partial Regex From();

    private void Record(int m1, int m2, double noiseVariance, Func<Complex, Complex, int, Complex> air, Func<Complex, Complex>? converter = null)
    {
        var random = new Random(1);
        (Iq[] one, Iq[] two) = (Send(User.One, "a", m2), Send(User.Two, "b", 1));
        Iq[] samples = [.. Enumerable.Range(0, Symbols)
            .Select(n => air(one[n], two[n], n) + (Math.Sqrt(-noiseVariance * Math.Log(1 - random.NextDouble())) * Turn(random.NextDouble())))
            .Select(sum => (Iq)(converter?.Invoke(sum) ?? sum))];
        File.WriteAllBytes(In("rec"), MemoryMarshal.AsBytes(samples.AsSpan()));

        Iq[] Send(User user, string file, double gain)
        {
            (byte[] bits, Iq[] levels) = (new byte[new Split(m1, m2).ByteCount(user, Symbols)], new Iq[Symbols]);
            random.NextBytes(bits);
            File.WriteAllBytes(In(file), bits);
            new Transmitter<AnyPair>(new(m1, m2), user, gain).Modulate(bits, levels);
            return levels;
        }
    }

    private Outcome Detect(int m1, int m2, bool isJoint, string options = "") =>
        Run($"detect ~/rec --datatype cf32_le --m1 {m1} --m2 {m2} {(isJoint ? $"--gain1 {m2} --gain2 1" : "--distance 1 --coarse 1")} --out1 ~/x --out2 ~/y --format json {options}");

    private void AssertEstimates(Outcome outcome, double factor, double slack = 1e-4)
    {
        foreach ((string column, string sent, string written) in new[] { ("ber1_estimate", "a", "x"), ("ber2_estimate", "b", "y") })
        {
            double rate = Bytes(sent).Zip(Bytes(written), (a, b) => int.PopCount(a ^ b)).Average() / 8;
            Assert.InRange((double)outcome.Json[column]!, (rate / factor) - slack, (rate * factor) + slack);
        }
    }
}
