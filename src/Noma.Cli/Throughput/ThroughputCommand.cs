using System.CommandLine;
using System.Text;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Options;
using Noma.Cli.Reports;

namespace Noma.Cli.Throughput;

internal sealed class ThroughputCommand : ToolCommand
{
    /// <summary>The subcarriers behind a rate. On Rayleigh fading they leave a standard error of about 0.01 bit.</summary>
    private const int RayleighPositions = 20_000;

    /// <summary>The subcarriers over which the users of a flat channel take turns.</summary>
    private const int FlatPositions = 1_000;

    private readonly Setting<double[]> _snr1 =
        new("--snr1", "dB", "User 1's mean SNR at full power: values or start:step:stop, separated by commas.", Read.Sweep);
    private readonly Setting<double[]> _snr2 = new("--snr2", "dB", "User 2's, in the same forms.", Read.Sweep);
    private readonly Setting<double[]> _gap = new("--gap", "dB", "In place of --snr2: how far user 2 is below user 1.", Read.Sweep, "0");
    private readonly Setting<Fading> _channel =
        new("--channel", Read.Choices<Fading>(), "Rayleigh fades each subcarrier on its own.", Read.Choice<Fading>, "flat");
    private readonly Setting<Access[]> _schemes =
        new("--scheme", "list", $"Rows, separated by commas: {Read.Choices<Access>().Replace("|", ", ")}. Left out, it is all.", Read.List<Access>);
    private readonly Setting<Code> _code = new("--code", Read.Choices<Code>(), "NR's code has a highest rate and needs a margin. Left out, it is nr with --simulate, and otherwise ideal.", Read.Choice<Code>);
    private readonly Setting<double> _margin = new("--margin", "dB", Invariant($"The code's gap to capacity on QPSK. Left out, it is 0 for the ideal code and {default(CodedGoal).MarginDb} for NR's."), text => Read.Between(0, 30)(Invariant($"{Read.Decibels(text)}")));
    private readonly Option<bool> _simulate =
        new("--simulate") { Description = "Run each design through NR's chain, with exact channels, and count what arrives.", Arity = ArgumentArity.Zero };
    private readonly Setting<long> _slots = new("--slots", "count", "Slots for each simulated point.", Read.Count(1, 1_000_000), "100");
    private readonly Setting<long> _resourceBlocks =
        new("--resource-blocks", "count", "The width of a simulated slot, which has 12 symbols of data.", Read.Count(1, 275), "273");
    private readonly Setting<long> _seed = new("--seed", "number", "The seed of the fades, the data and the noise.", Read.Count(0, long.MaxValue), "1");
    private readonly Setting<long> _threads = new("--threads", "count", "Threads for the simulation. Left out, one for each core.", Read.Count(1, 4096));
    private readonly Setting<string> _plot = PlotSetting("the rates");

    public ThroughputCommand()
        : base("throughput", "Compare the bits that each design carries under a strong code. Ctrl-C keeps the points that are finished.", "--snr1 20 --gap 0:6:12 --channel rayleigh") =>
        Take(_snr1, _snr2, _gap, _channel, _schemes, _code, _margin, _simulate, _slots, _resourceBlocks, _seed, _threads, _plot);

    private enum Code
    {
        Ideal,
        Nr,
    }

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        bool simulates = line.GetValue(_simulate);
        if (!simulates)
        {
            Conflicts.Forbid(line, "it needs --simulate.", _slots, _resourceBlocks, _threads);
        }

        CodedGoal goal = _code.Or(line, simulates ? Code.Nr : Code.Ideal) == Code.Nr ? default
            : simulates ? throw _code.Refuse("an ideal code cannot be simulated.")
            : new() { MarginDb = 0, MaxCodeRate = 1 };
        goal = goal with { MarginDb = _margin.Or(line, goal.MarginDb) };
        (Condition[] conditions, Access[] schemes) = (Conditions(line), _schemes.Or(line, Enum.GetValues<Access>()));
        (ulong seed, long slots, int subcarriers) = ((ulong)_seed.Of(line), _slots.Of(line), 12 * (int)_resourceBlocks.Of(line));
        var threads = new ParallelOptions { MaxDegreeOfParallelism = (int)_threads.Or(line, Environment.ProcessorCount), CancellationToken = terminal.Stop };

        using var files = new OutputFiles();
        Stream? plot = _plot.CreateFile(line, files);
        using var report = new Report(terminal.Output, format, isLive: !terminal.OutputIsScreen);
        List<(Condition, Access, Offer)> finished =
            Sweeps.Measure(terminal, "Throughput", conditions.Length * schemes.Length, conditions.SelectMany(_ => schemes, Point), Print);
        report.Finish();
        if (finished.Count > 0)
        {
            plot?.Write(Encoding.UTF8.GetBytes(ThroughputCurves.Draw(finished, goal)));
            files.Commit();
        }

        terminal.Stop.ThrowIfCancellationRequested();

        Func<Action<double>, (Condition, Access, Offer)> Point(Condition condition, Access access) => progress =>
        {
            Offer offer = Measure(condition, access, goal, seed);
            return (condition, access, simulates && offer.Plan is not null ? offer with { Delivery = SlotSimulator.Run(condition, Narrow(goal, access), subcarriers, slots, seed, threads, progress) } : offer);
        };

        void Print((Condition At, Access Access, Offer Offer) point) => report.Add(
        [
            ("channel", Report.NameOf(point.At.Fading)), ("snr1_db", point.At.Snr1Db), ("snr2_db", point.At.Snr2Db), ("scheme", Report.NameOf(point.Access)),
            .. point.Offer.Cells, .. simulates ? Delivery.Cells(point.Offer.Delivery) : [],
        ]);
    }

    private static CodedGoal Narrow(CodedGoal goal, Access access) => access switch
    {
        Access.Theorem1 => goal with { Design = CodedDesign.Theorem1, ForbidSic = true },
        Access.Theorem1Sic => goal with { Design = CodedDesign.Theorem1 },
        Access.SharedPower => goal with { Design = CodedDesign.SharedPower },
        Access.ConstantPower => goal with { Design = CodedDesign.ConstantPower },
        _ => goal,
    };

    private static Offer Measure(Condition condition, Access access, CodedGoal goal, ulong seed)
    {
        int positions = condition.Fading == Fading.Flat ? FlatPositions : RayleighPositions;
        (var h1, var h2, var precoders1, var precoders2) = (new Iq[positions], new Iq[positions], new Iq[positions], new Iq[positions]);
        condition.Draw(new(seed), h1, h2);
        return access switch
        {
            Access.Capacity => new Rivals(h1, h2, goal).Capacity(),
            Access.Fdma or Access.Tdma => new Rivals(h1, h2, goal).Orthogonal(splitsBand: access == Access.Fdma),
            _ => Offer.Of(condition.Plan(h1, h2, precoders1, precoders2, Narrow(goal, access)), precoders1, precoders2),
        };
    }

    private Condition[] Conditions(ParseResult line)
    {
        Conflicts.Exclude(line, _snr2, _gap);
        Setting<double[]> second = _snr2.IsGiven(line) ? _snr2 : _gap;
        (Fading fading, double[] snrs, double[] others) = (_channel.Of(line), _snr1.Of(line), second.Of(line));
        Conflicts.LimitPoints($"--snr1 and {second.Name}", snrs, others);
        Condition[] conditions = [.. snrs.SelectMany(_ => others, (snr, other) => new Condition(fading, snr, second == _gap ? Math.Round(snr - other, 9) : other))];
        Setting? wrong = !snrs.All(IsUsable) ? _snr1 : !conditions.All(each => IsUsable(each.Snr2Db)) ? second : null;
        return wrong is null ? conditions : throw wrong.Refuse("each user's SNR must be from -20 to 80 dB.");

        static bool IsUsable(double snrDb) => snrDb is >= -20 and <= 80;
    }
}
