using System.CommandLine;
using System.Text;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Options;
using Noma.Cli.Reports;

namespace Noma.Cli.Ber;

internal sealed class BerCommand : ToolCommand
{
    /// <summary>Over a week of one core at the simulator's best speed.</summary>
    private const double MostSymbols = 1e14;

    private readonly ScenarioSettings _scenarios;
    private readonly Setting<double[]> _snr = new("--snr", "dB", "1/N0 in dB: values or start:step:stop, separated by commas.", Read.Sweep);
    private readonly Setting<double> _target =
        new("--target-ber", "rate", "In place of --snr: find the SNR that gives this exact rate.", Read.Number) { Parameters = ["ber"] };
    private readonly Setting<Method> _method =
        new("--method", Read.Choices<Method>(), "Left out, it is exact where every curve has an exact rate.", Read.Choice<Method>);
    private readonly Setting<long> _seed =
        new("--seed", "number", "The simulation's seed. It gives the same counts on any machine.", Read.Count(0, long.MaxValue), "1");
    private readonly Setting<long> _errors =
        new("--errors", "count", "Stop a simulated point after this many bit errors.", Read.Count(1, long.MaxValue), "1000");
    private readonly Setting<long> _maxSymbols = new("--max-symbols", "count", "Stop a simulated point after this many symbols.", Read.Count(1, (long)MostSymbols), "1e8") { Parameters = ["MaxSymbols"] };
    private readonly Setting<long> _threads = new("--threads", "count", "Threads for the simulation. Left out, one for each core.", Read.Count(1, 4096));
    private readonly Setting<string> _plot = PlotSetting("the curves");

    public BerCommand()
        : base("ber", "Compute or simulate bit error rates. Ctrl-C keeps the points that are finished.", "--scheme noma,tdma,fdma --m1 8 --m2 2 --path-gain1 2 --path-gain2 0.2 --snr 25:6:61 --method exact --format csv")
    {
        _scenarios = new(Link);
        Take([.. _scenarios.All, _snr, _target, _method, _seed, _errors, _maxSymbols, _threads, _plot]);
    }

    private enum Method
    {
        Exact,
        Simulate,
    }

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        Scenario[] scenarios = _scenarios.Of(line);
        bool hasExact = scenarios.All(scenario => scenario.HasExactRate);
        Method method = _method.Or(line, hasExact ? Method.Exact : Method.Simulate);
        if (method == Method.Exact && !hasExact)
        {
            throw _method.Refuse("there is no exact rate for CR-NOMA, shared power, power steps, errors, other receivers, several antennas or power control alone. Use 'simulate'.");
        }

        var options = new SimulationOptions { Seed = (ulong)_seed.Of(line), TargetErrors = _errors.Of(line), MaxSymbols = _maxSymbols.Of(line), Threads = (int)_threads.Or(line, Environment.ProcessorCount) };
        Conflicts.Exclude(line, _target, _snr, _plot);

        // A table leaves out the conditions that all its rows share.
        string[] shared = [.. scenarios.SelectMany(Measurement.Conditions).GroupBy(cell => cell.Name, cell => cell.Value)
            .Where(column => format == Format.Table && column.OfType<object>().Distinct().Count() <= 1).Select(column => column.Key)];
        (string, object?)[] RowOf(Measurement point) => [.. point.Row.Where(cell => !shared.Contains(cell.Name))];
        if (_target.IsGiven(line))
        {
            double target = method == Method.Exact ? _target.Of(line) : throw _target.Refuse("it needs exact rates.");
            Report.WriteAll(terminal.Output, format, scenarios.Select(scenario => RowOf(Invert(scenario, target))));
            return;
        }

        double[] snrs = _snr.Of(line);
        if (method == Method.Simulate)
        {
            options.Validate(scenarios[0]);
            if ((double)scenarios.Length * snrs.Length * options.MaxSymbols > MostSymbols)
            {
                throw RefusalException.Option("--snr and --max-symbols", Invariant($"{scenarios.Length * snrs.Length} points could need more than {MostSymbols:0e0} symbols. Split the run."));
            }
        }

        using var files = new OutputFiles();
        Stream? plot = _plot.CreateFile(line, files);
        using var report = new Report(terminal.Output, format, isLive: !terminal.OutputIsScreen);
        List<Measurement> finished = Sweeps.Measure(
            terminal, "Error rates", scenarios.Length * snrs.Length, Points(scenarios, snrs, method == Method.Simulate ? options : null, terminal.Stop), point => report.Add(RowOf(point)));
        report.Finish();
        if (finished.Count > 0)
        {
            plot?.Write(Encoding.UTF8.GetBytes(BerCurves.Draw(finished)));
            files.Commit();
            if (plot is not null && finished.TrueForAll(point => point.Ber == 0))
            {
                terminal.Warn("the plot is empty: every rate is below its axis. Lower --snr.");
            }
        }

        terminal.Stop.ThrowIfCancellationRequested();
    }

    private static Measurement Invert(Scenario scenario, double target)
    {
        var curve = new ExactBer(scenario);
        return Measure(scenario, curve, curve.SnrFor(target));
    }

    private static Measurement Measure(Scenario scenario, ExactBer curve, double snrDb) => new(scenario, snrDb, curve.At(snrDb));

    private static IEnumerable<Func<Action<double>, Measurement>> Points(Scenario[] scenarios, double[] snrs, SimulationOptions? simulation, CancellationToken stop)
    {
        foreach (Scenario scenario in scenarios)
        {
            ExactBer? curve = simulation is null ? new(scenario) : null;
            foreach (double snrDb in snrs)
            {
                yield return progress => curve is null ? Measurement.Simulate(scenario, snrDb, simulation!, progress, stop) : Measure(scenario, curve, snrDb);
            }
        }
    }
}
