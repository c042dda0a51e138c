namespace Noma.Simulation.Tests;

public sealed class AntennaTests
{
    private static readonly SimulationOptions Long = new() { TargetErrors = long.MaxValue, MaxSymbols = 300_000 };

    [Theory]
    [InlineData(1, false, 10)]
    [InlineData(2, false, 8)]
    [InlineData(2, true, 8)]
    [InlineData(4, false, 3)]
    [InlineData(64, false, -12)]
    public void One_QPSK_user_has_the_rate_of_maximum_ratio_combining(int antennas, bool controlsPhase, double snrDb)
    {
        var scenario = new Scenario(Scheme.Noma, new(2, 1), Channel.Rayleigh(1, 1)) { Antennas = antennas, ControlsPhase = controlsPhase };
        TestData.AssertNear(Combined(antennas, Math.Pow(10, snrDb / 10) / 2), Simulator.Run(scenario, snrDb, Long).Rates.Total, 0.05);
    }

    [Theory]
    [InlineData(Scheme.Noma, 4, 1)]
    [InlineData(Scheme.Tdma, 2, 1)]
    [InlineData(Scheme.Fdma, 2, 2)]
    public void A_lone_16_QAM_has_the_closed_form_on_two_antennas(Scheme scheme, int levels, double noiseGain)
    {
        // Gray 16-QAM has (3·Q(d) + 2·Q(3d) − Q(5d))/4, with d²/N0 a tenth of the SNR.
        double gamma = noiseGain * Math.Pow(10, 1.2) / 10;
        double expected = ((3 * Combined(2, gamma)) + (2 * Combined(2, 9 * gamma)) - Combined(2, 25 * gamma)) / 4;
        var scenario = new Scenario(scheme, new(levels, 1), Channel.Rayleigh(1, 1)) { Antennas = 2, ControlsPhase = scheme != Scheme.Noma };
        TestData.AssertNear(expected, Simulator.Run(scenario, 12, Long).Rates.Total, 0.03);
    }

    [Fact]
    public void Without_phase_control_users_on_a_fixed_channel_still_find_the_regular_grid_if_they_happen_to_be_in_phase()
    {
        var ideal = new Scenario(Scheme.Noma, new(2, 2), Channel.Fixed(1, 1));
        double rate = Simulator.Run(ideal with { ControlsPhase = false, StepDb = 0.01 }, 14, Long).Rates.Total;
        TestData.AssertNear(new ExactBer(ideal).At(14).Total, rate, 0.05);
    }

    [Fact]
    public void Settings_that_do_not_fit_antennas_are_refused()
    {
        var two = new Scenario(Scheme.Noma, new(2, 2), Channel.Rayleigh(1, 1)) { Antennas = 2 };
        Assert.Throws<ArgumentException>("Antennas", (two with { Antennas = 65 }).Validate);
        Assert.Throws<ArgumentException>("Antennas", (two with { Scheme = Scheme.CrNoma }).Validate);
        Assert.Throws<ArgumentException>("Receiver", (two with { Receiver = ReceiverKind.Successive }).Validate);
        Assert.Throws<ArgumentException>("scenario", () => new ExactBer(two with { Scheme = Scheme.Tdma }));
    }

    /// <summary>The mean of Q(√(2γ·R)), where R is the sum of one unit exponential for each antenna.</summary>
    private static double Combined(int antennas, double gamma)
    {
        double mu = Math.Sqrt(gamma / (1 + gamma));
        return Math.Pow((1 - mu) / 2, antennas) * Enumerable.Range(0, antennas).Sum(k => MathNet.Numerics.SpecialFunctions.Binomial(antennas - 1 + k, k) * Math.Pow((1 + mu) / 2, k));
    }
}
