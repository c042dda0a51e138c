namespace Noma.Cli.Reports;

/// <summary>One error rate, exact or simulated.</summary>
internal sealed record Measurement(Scenario Scenario, double SnrDb, BitErrorRates Rates, SimulatedBer? Counts = null)
{
    /// <summary>Gets a value indicating whether a simulation saw no error, so that <see cref="Ber"/> is only an upper bound.</summary>
    public bool IsBound => Counts is { Errors: 0 };

    public double Ber => IsBound ? Counts!.Value.Upper : Rates.Total;

    public (string Name, object? Value)[] Row =>
    [
        ("scheme", Report.NameOf(Scenario.Scheme)),
        ("rates", Report.NameOf(Scenario.Rates)),
        ("receiver", Scenario.Scheme == Scheme.Noma && Counts is not null ? Report.NameOf(Scenario.Receiver) : null),
        ("snr_db", SnrDb),
        ("ber", Ber),
        ("ber1", Counts is { Errors1: 0 } ? null : Rates.User1),
        ("ber2", Counts is { Errors2: 0 } ? null : Rates.User2),
        ("ber_low", Counts?.Lower),
        ("ber_high", Counts?.Upper),
        ("is_upper_bound", IsBound),
        ("errors", Counts?.Errors),
        ("bits", Counts?.Bits1 + Counts?.Bits2),
        ("antennas", Scenario.Antennas),
        ("control", Scenario.Scheme == Scheme.Noma ? Report.NameOf(Scenario.ControlsPhase ? Control.Phase : Control.Power) : null),
        .. Conditions(Scenario),
    ];

    /// <summary>Gives the rest of a scenario, so that a row stands alone. A fixed channel's path gain is |h|².</summary>
    public static (string Name, object? Value)[] Conditions(Scenario scenario)
    {
        (bool isFixed, bool isNoma) = (scenario.Rates == Simulation.Rates.Fixed, scenario.Scheme == Scheme.Noma);
        return
        [
            ("m1", isFixed ? scenario.Split.M1 : null),
            ("m2", isFixed ? scenario.Split.M2 : null),
            ("sum_size", scenario.Split.M1 * scenario.Split.M2),
            ("channel", scenario.Channel.Fades ? "rayleigh" : "fixed"),
            ("path_gain1", Power(scenario.Channel.H1)),
            ("path_gain2", Power(scenario.Channel.H2)),
            ("power1", scenario.Power1),
            ("power2", scenario.Power2),
            ("symbols_per_fade", scenario.SymbolsPerFade),
            ("step_db", isNoma ? scenario.StepDb : null),
            ("phase_error_deg", isNoma ? scenario.PhaseErrorDegrees : null),
            ("estimate_error", isNoma ? scenario.EstimateError : null),
        ];

        // Squaring a root leaves rounding in the last digits.
        static double Power(Complex h) => double.Parse(Invariant($"{h.Magnitude * h.Magnitude:G12}"), provider: null);
    }

    public static Measurement Simulate(Scenario scenario, double snrDb, SimulationOptions options, Action<double> report, CancellationToken stop)
    {
        SimulatedBer counts = Simulator.Run(scenario, snrDb, options, new Relay(report), stop);
        return new(scenario, snrDb, counts.Rates, counts);
    }

    /// <summary>Reports at once. <see cref="Progress{T}"/> would post to the thread pool, which the simulation keeps full.</summary>
    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
