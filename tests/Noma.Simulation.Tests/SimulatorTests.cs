namespace Noma.Simulation.Tests;

public sealed class SimulatorTests
{
    private static readonly Scenario Fading = new(Scheme.Noma, new(8, 8), Channel.Rayleigh(2, 0.5));
    private static readonly Scenario Still = new(Scheme.Noma, new(4, 4), Channel.Fixed(new(0.6, 0.8), new(0, 0.31)));

    private static readonly (Scenario Scenario, double SnrDb)[] Solvable =
    [
        (Fading, 35),
        (Fading with { Rates = Rates.Optimal, Power2 = 0.1 }, 35),
        (Fading with { Rates = Rates.Asymptotic, SymbolsPerFade = 7 }, 30),
        (Fading with { Split = new(2, 64), Power1 = 0.01 }, 45),
        (Fading with { Scheme = Scheme.Tdma, Split = new(32, 2), Power2 = 1e-3 }, 50),
        (Fading with { Scheme = Scheme.Tdma, Rates = Rates.Optimal, Power2 = 1e-3 }, 55),
        (Fading with { Scheme = Scheme.Fdma, Rates = Rates.Optimal, Split = new(16, 16), Power1 = 1e-7 }, 75),
        (Fading with { Scheme = Scheme.Fdma, Split = new(4, 2) }, 20),
        (Still, 24),
        (Still with { Scheme = Scheme.Tdma, Rates = Rates.Optimal }, 22),
    ];

    public static TheoryData<int> Rows => [.. Enumerable.Range(0, Solvable.Length)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_interval_holds_the_exact_rate_and_is_not_slack(int row)
    {
        // A 95 % interval misses more than 5 of 30 runs once in 300 tries.
        (Scenario scenario, double snrDb) = Solvable[row];
        BitErrorRates exact = new ExactBer(scenario).At(snrDb);
        SimulatedBer[] runs = Runs(scenario, snrDb, 30, 40_000);
        Assert.InRange(runs.Count(run => run.Lower <= exact.Total && exact.Total <= run.Upper), 25, 30);
        Assert.All(runs, run => Assert.InRange(run.Upper / run.Lower, 1, 1.3));
        TestData.AssertNear(exact.User1, (double)runs.Sum(run => run.Errors1) / runs.Sum(run => run.Bits1), 0.03);
        TestData.AssertNear(exact.User2, (double)runs.Sum(run => run.Errors2) / runs.Sum(run => run.Bits2), 0.03);
    }

    [Fact]
    public void Shared_power_on_equal_channels_is_the_theorem_with_32_over_17_times_the_power()
    {
        Scenario equal = Still with { Channel = Channel.Fixed(1, 1) };
        double exact = new ExactBer(equal).At(20 + (10 * Math.Log10(32 / 17.0))).Total;
        TestData.AssertNear(exact, Runs(equal with { Scheme = Scheme.Shared }, 20, 10, 40_000).Average(run => run.Rates.Total), 0.02);
    }

    [Theory]
    [InlineData(100, 45)]
    [InlineData(2500, 40)]
    public void The_interval_allows_for_bursts(int symbolsPerFade, double snrDb)
    {
        Scenario scenario = Fading with { SymbolsPerFade = symbolsPerFade };
        double exact = new ExactBer(scenario).At(snrDb).Total;
        SimulatedBer[] runs = Runs(scenario, snrDb, 100, 100_000);
        Assert.InRange(runs.Count(run => run.Lower <= exact && exact <= run.Upper), 92, 100);

        // A binomial interval would not do.
        Assert.InRange(runs.Count(run => Math.Abs(run.Rates.Total - exact) < 2 * Math.Sqrt(exact / 1.2e6)), 0, 50);
    }

    /// <summary>One long fade can supply all the errors that a run asks for, so stopping at that count overstates the rate.</summary>
    [Theory]
    [InlineData(30, 45)]
    [InlineData(1000, 40)]
    [InlineData(10_000, 30)]
    public void Long_fades_do_not_bias_the_rate(int symbolsPerFade, double snrDb)
    {
        var scenario = new Scenario(Scheme.Noma, new(4, 4), Channel.Rayleigh(1, 1)) { SymbolsPerFade = symbolsPerFade };
        double exact = new ExactBer(scenario).At(snrDb).Total;
        SimulatedBer[] runs = Runs(scenario, snrDb, 40, new SimulationOptions().MaxSymbols);
        TestData.AssertNear(exact, runs.Average(run => run.Rates.Total), 0.05);
        Assert.InRange(runs.Count(run => run.Lower <= exact && exact <= run.Upper), 35, 40);
    }

    [Fact]
    public void No_errors_give_an_upper_bound()
    {
        SimulatedBer run = Simulator.Run(Still, 60, new() { MaxSymbols = 100_000 });
        Assert.Equal((100_000, 400_000, 0, 0), (run.Symbols, run.Bits1, run.Errors, run.Lower));
        TestData.AssertNear(-Math.Log(0.025) / 2 / 100_000, run.Upper, 1e-6);
    }

    [Theory]
    [InlineData(Scheme.Noma, Rates.Optimal, 0)]
    [InlineData(Scheme.Noma, Rates.Fixed, 3)]
    [InlineData(Scheme.Fdma, Rates.Optimal, 0)]
    [InlineData(Scheme.CrNoma, Rates.Fixed, 0)]
    public void A_seed_gives_the_same_counts_on_any_number_of_threads(Scheme scheme, Rates rates, double phaseError)
    {
        Scenario scenario = Fading with { Scheme = scheme, Rates = rates, PhaseErrorDegrees = phaseError, SymbolsPerFade = 3 };
        var options = new SimulationOptions { Seed = 7, TargetErrors = 20_000, MaxSymbols = 300_000, Threads = 1 };
        SimulatedBer alone = Simulator.Run(scenario, 40, options);
        Assert.Equal(alone, Simulator.Run(scenario, 40, options with { Threads = 5 }));
        Assert.NotEqual(alone.Errors1, Simulator.Run(scenario, 40, options with { Seed = 8 }).Errors1);
    }

    [Fact]
    public void A_run_stops_at_the_target_or_the_cap_or_when_cancelled()
    {
        Assert.InRange(Simulator.Run(Fading, 45, new() { TargetErrors = 3000 }).Errors, 3000, 3100);
        Assert.Equal(1, Simulator.Run(Fading, 10, new() { MaxSymbols = 1 }).Symbols);
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => Simulator.Run(Still, 60, new() { MaxSymbols = 1L << 50 }, new Watcher(_ => stop.Cancel()), stop.Token));
    }

    [Fact]
    public void Memory_does_not_grow_with_the_run()
    {
        Allocated(100_000);
        Assert.InRange(Allocated(20_000_000), 0, Allocated(5_000_000) + 50_000);

        static long Allocated(long symbols)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Simulator.Run(Fading, 90, new() { MaxSymbols = symbols, Threads = 1 });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Theory]
    [InlineData(Scheme.CrNoma, 4.3e-3)]
    [InlineData(Scheme.CrNomaAligned, 1.6e-2)]
    public void CR_NOMA_matches_the_reference_simulation(Scheme scheme, double expected) =>
        TestData.AssertNear(expected, Simulator.Run(new(scheme, new(8, 8), Channel.Rayleigh(2, 2)), 50, new() { TargetErrors = 30_000 }).Rates.Total, 0.08);

    [Theory]
    [InlineData(ReceiverKind.Joint)]
    [InlineData(ReceiverKind.Successive)]
    public void Without_errors_every_receiver_has_the_exact_rate(ReceiverKind receiver)
    {
        Scenario scenario = Fading with { Split = new(2, 8), Rates = Rates.Optimal };
        double simulated = Simulator.Run(scenario with { Receiver = receiver }, 22, new() { TargetErrors = 20_000 }).Rates.Total;
        TestData.AssertNear(new ExactBer(scenario).At(22).Total, simulated, 0.04);
    }

    /// <summary>Without noise, QPSK loses one bit of two when its phase is off by 45° to 135°.</summary>
    [Fact]
    public void Phase_error_has_the_stated_RMS()
    {
        Scenario scenario = Still with { Split = new(1, 2), PhaseErrorDegrees = 22.5 };
        TestData.AssertNear(0.0455 / 2, Simulator.Run(scenario, 100, new() { TargetErrors = 10_000 }).Rates.Total, 0.04);
    }

    /// <summary>The precoder has the phase of h + e, so QPSK errs as it would in noise e.</summary>
    [Fact]
    public void Estimate_error_has_the_stated_variance()
    {
        Scenario scenario = Still with { Split = new(1, 2), EstimateError = 0.25 };
        TestData.AssertNear(0.0455 / 2, Simulator.Run(scenario, 100, new() { TargetErrors = 10_000 }).Rates.Total, 0.04);
    }

    /// <summary>User 2 should back off by 1.87 dB. A step of 6 dB leaves it 24 % too large, and its outer level 0.72·d out.</summary>
    [Fact]
    public void Rounded_power_costs_the_quantizer_more_than_the_joint_receiver()
    {
        Scenario scenario = Still with { StepDb = 6 };
        double[] rates = [.. Enum.GetValues<ReceiverKind>().Select(receiver => Simulator.Run(scenario with { Receiver = receiver }, 40, new() { MaxSymbols = 400_000 }).Rates.User2)];

        // Half of user 2's levels are outer ones, which lie 0.28·d from a boundary; three of four cells have a neighbour there.
        double margin = 0.28 * Math.Sqrt(0.1) / 4;
        TestData.AssertNear(0.5 * 0.75 * MathNet.Numerics.SpecialFunctions.Erfc(margin * 100) / 2 / 2, rates[0], 0.25);
        TestData.AssertNear(rates[0], rates[2], 0.3);
        Assert.Equal(0, rates[1]);
    }

    [Fact]
    public void Bad_settings_are_refused_by_name()
    {
        (string, Scenario, SimulationOptions)[] cases =
        [
            ("Split", Fading with { Split = new(6, 4) }, new()),
            ("Split", Fading with { Split = new(32, 16), Rates = Rates.Optimal }, new()),
            ("Rates", Fading with { Scheme = Scheme.Tdma, Rates = Rates.Asymptotic }, new()),
            ("Rates", Fading with { Scheme = Scheme.CrNoma, Rates = Rates.Optimal }, new()),
            ("Scheme", Fading with { Scheme = Scheme.Tdma, StepDb = 1 }, new()),
            ("Power2", Fading with { Power2 = 0 }, new()),
            ("StepDb", Fading with { StepDb = -1 }, new()),
            ("PhaseErrorDegrees", Fading with { PhaseErrorDegrees = double.NaN }, new()),
            ("EstimateError", Fading with { EstimateError = 2 }, new()),
            ("SymbolsPerFade", Fading with { SymbolsPerFade = 0 }, new()),
            ("MaxSymbols", Fading with { SymbolsPerFade = 10 }, new() { MaxSymbols = 9 }),
            ("TargetErrors", Fading, new() { TargetErrors = 0 }),
            ("Threads", Fading, new() { Threads = 0 }),
        ];
        Assert.All(cases, item => Assert.Throws<ArgumentException>(item.Item1, () => Simulator.Run(item.Item2, 10, item.Item3)));
        Assert.Throws<ArgumentException>("pathGain2", () => Channel.Rayleigh(1, 0));
        Assert.Throws<ArgumentException>("h1", () => Channel.Fixed(double.NaN, 1));
    }

    private static SimulatedBer[] Runs(Scenario scenario, double snrDb, int count, long symbols) =>
        [.. Enumerable.Range(0, count).Select(seed => Simulator.Run(scenario, snrDb, new() { Seed = (ulong)seed, MaxSymbols = symbols }))];

    private sealed class Watcher(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
