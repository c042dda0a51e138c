using Noma.Cli.Detect;
using Noma.Cli.Links;

namespace Noma.Cli.Tests;

/// <summary>Each test of fit alone, on a (4, 2) grid with d = 1.</summary>
public sealed class FitTests
{
    private const int Count = 2048;

    private static readonly ReceivedLink Link = ReceivedLink.OnGrid(new(4, 2), 1, User.One);

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.6)]
    public void The_noise_curve_turns_a_miss_into_the_rate_that_such_noise_makes(double noise)
    {
        // The fine user's bit is wrong past either neighbouring boundary, of which the two outer levels of eight have one.
        double expected = 7 / 8.0 * MathNet.Numerics.SpecialFunctions.Erfc(1 / Math.Sqrt(noise));
        TestData.AssertNear(expected, new NoiseCurve(Link.Scaled(0.125)).Rate(1, Link.Mse(Samples(noise)) / 64), 0.25);
    }

    [Fact]
    public void The_hypothesis_that_fits_best_is_the_true_one()
    {
        Iq[] alone = Samples(0.05, (one, _) => one);
        Assert.StartsWith("user 2 has left", Hypothesis.Of(Link).MinBy(each => each.Mse(alone))!.Finding);
        Assert.All(Hypothesis.Of(Link), each => Assert.True(each.Mse(Samples(0.05)) > 2 * Link.Mse(Samples(0.05))));
    }

    [Fact]
    public void A_run_admits_stretches_that_miss_alike_and_keeps_its_hypothesis()
    {
        (var run, Iq[] stretch) = (new Run(Link, Hypothesis.Of(Link), 0, isQuiet: false), Samples(0.05, (one, _) => one));
        run.Add(stretch, Link.Mse(stretch), Count, mayExamine: true);
        Assert.Equal([true, false], new[] { 1.02, 2 }.Select(factor => run.Admits(factor * Link.Mse(stretch), Count, quiet: false)));
        Assert.Equal([1], run.Hypothesis!.Users);
    }

    [Fact]
    public void A_diagnosis_names_what_can_be_undone_and_nothing_else()
    {
        Assert.StartsWith("the gain is off by 2.0 dB", Cause((one, two) => (one + two) * 1.259f));
        Assert.StartsWith("a DC offset of 0.", Cause((one, two) => one + two + new Iq(0.8f, 0)));
        Assert.Null(Cause((one, two) => (one + two) * (1 - (0.003f * (one + two).MagnitudeSquared()))));

        static string? Cause(Func<Iq, Iq, Iq> air) => new Subspace(Link) is var space ? new Diagnosis(space, space.Project(Samples(0.02, air), Count, 0, Count)).Cause() : null;
    }

    [Fact]
    public void A_subspace_drops_the_noise_that_no_user_reaches()
    {
        var space = new Subspace(Link with { Grid = null, Antennas = new([new(2, 0), new(2, 0), default], [new(1, 0), new(1, 0), default], [1, 1, 1]) });
        Iq[] projected = space.Project([new(3, 0), new(3, 0), new(99, 99)], 1, 0, 1);
        Assert.Equal(0, (Assert.Single(projected) - (space.Link.Gain1 + space.Link.Gain2)).Magnitude, 1e-6);
    }

    [Theory]
    [InlineData(0, false, null)]
    [InlineData(8, false, "start at sample 8, and not at 0")]
    [InlineData(5000, true, "are mirrored, as by swapped I and Q and start at sample 5000")]
    [InlineData(0, true, "are mirrored, as by swapped I and Q, so")]
    [InlineData(-5, false, "began 5 samples before")]
    [InlineData(-64, false, "are not the pilots, or are drowned")]
    public void The_pilot_check_finds_where_the_pilots_are(int late, bool isSwapped, string? warning)
    {
        (Iq[] one, Iq[] two) = PilotBlock.For(Link.Split, 64);
        Iq[] all = [.. new Iq[Math.Max(late, 0)], .. one.Zip(two, (a, b) => (2 * a) + b).Skip(-late), .. Samples(0.01)];
        var noise = new Iq[all.Length];
        new RandomSource(2).FillGaussian(noise, 0.05);
        all = [.. all.Zip(noise, (sample, each) => each + (isSwapped ? new(sample.Q, sample.I) : sample))];
        string? fault = PilotCheck.Fault(Link, all[..64], all[64..], isStated: false);
        Assert.True(warning is null ? fault is null : fault?.Contains(warning) == true, fault);
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(0.3, false)]
    public void The_judge_takes_a_miss_for_noise_only_if_the_pilots_have_it_too(double pilotNoise, bool warns)
    {
        (Iq[] one, Iq[] two) = PilotBlock.For(Link.Split, 64);
        var pilots = new Iq[64];
        new RandomSource(2).FillGaussian(pilots, pilotNoise);
        var judge = new LinkJudge(Link, isSoft: false, isRounded: false, [.. pilots.Select((noise, n) => (2 * one[n]) + two[n] + noise)]);
        judge.Add(Samples(0.3));
        (double?[] rates, string[] warnings) = judge.Finish();
        Assert.Equal((warns, warns), (rates[1] is null, Array.Exists(warnings, each => each.Contains("more than the pilots do"))));
        Assert.Equal(warns, warnings.Length > 0);
    }

    private static Iq[] Samples(double noiseVariance, Func<Iq, Iq, Iq>? air = null)
    {
        (var random, var noise) = (new Random(1), new Iq[Count]);
        new RandomSource(1).FillGaussian(noise, noiseVariance);
        return Array.ConvertAll(noise, each => each + (air ?? ((one, two) => one + two))(2 * Point(4), Point(2)));

        Iq Point(int levels) => new((2 * random.Next(levels)) + 1 - levels, (2 * random.Next(levels)) + 1 - levels);
    }
}
