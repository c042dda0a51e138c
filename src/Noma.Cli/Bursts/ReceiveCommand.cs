using System.CommandLine;
using System.Text;
using Noma.Cli.Formats;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Reports;
using Noma.Radio;

namespace Noma.Cli.Bursts;

internal sealed class ReceiveCommand : ToolCommand
{
    private readonly InputSettings _input = new("receive");
    private readonly Setting<string>[] _outs =
        [new("--out1", "file", "Where user 1's payload goes, if all of it passes.", Read.Path), new("--out2", "file", "Where user 2's goes.", Read.Path)];
    private readonly Setting<double> _rate = new("--sample-rate", "Hz", "The file's rate, which puts Hz and seconds in the report. Left out, it comes from the recording.", Read.Hertz(Read.Positive));
    private readonly Option<bool> _keep = new("--keep-partial") { Description = "If a payload is not whole, write each burst that passed to FILE.N, where N is its number.", Arity = ArgumentArity.Zero };
    private readonly Option<bool> _untilWhole =
        new("--until-whole") { Description = "Stop reading once the payloads that have an output are whole, or both if none has.", Arity = ArgumentArity.Zero };
    private readonly BurstSettings _bursts = new("Left out, it is found.");
    private readonly Setting<string> _plot = PlotSetting("the channels and the points of the first burst");

    public ReceiveCommand()
        : base("receive", "Find and decode both users' bursts in a recording from a free-running radio.", "air.cf32 --datatype cf32_le --out1 a.out --out2 b.out")
    {
        Add(_input.Path);
        Take([.. _outs, .. _input.All, _rate, .. _bursts.All, _keep, _untilWhole, _plot]);
    }

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        Split[] splits = _bursts.Splits(line);
        using Recording recording = _input.Open(line, terminal);
        int antennas = recording.Metadata.Channels;
        if (antennas > AntennaGains.Most)
        {
            throw RefusalException.Option("--antennas", Invariant($"the recording has {antennas} channels. All are used, up to {AntennaGains.Most}."));
        }

        Band band = _bursts.Band(line, _rate.IsGiven(line) ? _rate.Of(line) : recording.Metadata.SampleRate, recording.Metadata);
        using SampleReader reader = _input.Reader(line, recording, null, terminal);
        using var files = new OutputFiles(recording.Files);
        Stream?[] outputs = [.. _outs.Select(option => option.CreateFile(line, files))];
        Stream? plot = _plot.CreateFile(line, files);
        using UserLog one = new(User.One), two = new(User.Two);
        UserLog[] logs = [one, two], wanted = [.. logs.Where(log => outputs[log.Index - 1] is not null || outputs is [null, null])];
        var iqSwap = new IqSwapDetector(splits, band, antennas, draws: plot is not null);
        var rows = new BurstRows(band, iqSwap);
        var level = new LevelMeter(recording.Metadata.Datatype.FullScale);
        var noise = new NoiseMeter();
        var losses = new Losses(user => _bursts.GivenSize(line, user), user => logs[(int)user - 1].Levels);
        using var report = new Report(terminal.Output, format, isLive: true, page: 100);
        bool isDone = false;
        terminal.WithStatus(() => Invariant($"{level.LevelDb:F0} dBFS{(level.IsClipped ? ", clipping" : "")}; {one}; {two}"), progress =>
        {
            // A live pipe is read a fraction of a burst at a time, so that no whole payload waits for a block to fill.
            SampleBlock block = reader.NewBlock();
            while (!isDone && reader.Read(block, line.GetValue(_untilWhole) ? (int)(1024 * band.Ratio) : int.MaxValue) is > 0 and int frames)
            {
                Span<Iq> samples = block.Interleaved(frames);
                level.Add(samples);
                Log(iqSwap.Push(samples));
                progress(reader.Share);
            }

            Log(isDone ? [] : iqSwap.Finish());
        });

        if (level.IsClipped)
        {
            terminal.Warn(Invariant($"{100 * level.Share:F0} % of the samples are on the converter's rails. Lower the receiver's gain by {-level.GainChangeDb(0):F0} dB, and turn its AGC off."));
        }

        reader.WarnOfFaults(isEarly: isDone);
        losses.Finish(reader.Position / band.Ratio);
        List<string> faults = [.. logs.Select(log => Deliver(line, terminal, files, log, outputs[log.Index - 1], Cause(log, logs, level, losses))).OfType<string>()];
        string? drawing = iqSwap.Chosen.Drawing;
        plot?.Write(Encoding.UTF8.GetBytes(drawing ?? ""));
        if (drawing is null && plot is not null)
        {
            files.Withdraw(plot);
            faults.Add("--plot: no burst was found to draw.");
        }

        files.Commit();
        UserLog[] found = [.. logs.Where(log => log.Found > 0)];
        double[] changes = PowerChanges(line, found, noise);
        double gainDb = found is [] ? 0 : level.GainChangeDb(found.Zip(changes, (log, change) => log.PowerDb + change).Max() - found.Max(log => log.PowerDb));
        foreach ((UserLog log, double change) in found.Zip(changes))
        {
            report.Add(rows.Change(log, change, gainDb));
        }

        report.Finish();
        if (found is [{ Levels: Advice.MostLevels }, { Levels: Advice.MostLevels }] && faults.Count > 0)
        {
            faults.Add("Two users of 64-QAM lose some overlapping bursts at any powers, so send with --loop.");
        }

        if (faults.Count > 0 || one.Found + two.Found == 0)
        {
            throw new RefusalException(faults.Count > 0 ? string.Join(' ', faults) : "no burst was found.");
        }

        terminal.Stop.ThrowIfCancellationRequested();

        void Log(IEnumerable<Heard> bursts)
        {
            foreach (Heard heard in bursts)
            {
                logs[(int)heard.User - 1].Add(heard, logs[2 - (int)heard.User]);
                losses.Add(heard);
                noise.Add(heard);
                report.Add(rows.Of(heard));
            }

            isDone = line.GetValue(_untilWhole) && wanted.All(log => log.Payload.IsWhole);
        }
    }

    private static string Cause(UserLog log, UserLog[] logs, LevelMeter level, Losses losses) =>
        level.IsClipped ? "The receiver clips."
        : log.SawUnknownVersion ? Invariant($"It sends a version of the burst format other than {BurstFormat.Version}.")
        : losses.Commonest(log.User) is { } cause ? cause
        : log.Found > 0 ? "The recording does not hold all of one payload. If the same bursts are missing in every loop, send with --loop."
        : Array.Find(logs, other => other.Payload.SawOthers) is { } twice ? Invariant($"Its preamble was not found, and its radio may be set to user {twice.Index}.")
        : "Its preamble was not found: it is off or too weak, its carrier is over 0.13 burst rates away, or --datatype, --sample-rate, --burst-rate or --offset is wrong.";

    /// <summary>
    /// Gives each user's change of power. The size of a user who never passed is only a guess, so it counts as the largest unless it was given.
    /// </summary>
    private double[] PowerChanges(ParseResult line, UserLog[] found, NoiseMeter noise)
    {
        (int Levels, double SnrDb)[] users =
            [.. found.Select(log => (log.Passed > 0 ? log.Levels : _bursts.GivenSize(line, log.User) ?? Advice.MostLevels, log.PowerDb - noise.PowerDb))];
        return users is [var one, var two]
            ? Advice.Together(one, two)
            : [.. users.Select(only => Advice.Alone(found[0].User, only, _bursts.GivenSize(line, User.Two)))];
    }

    /// <summary>Writes a user's payload if it is asked for and whole. Otherwise it withdraws the file, and says why.</summary>
    private string? Deliver(ParseResult line, Terminal terminal, OutputFiles files, UserLog log, Stream? output, string cause)
    {
        if (output is null)
        {
            return null;
        }

        Setting<string> option = _outs[log.Index - 1];
        if (log.Payload.SawOthers)
        {
            terminal.Warn(Invariant($"user {log.Index} sent more than one payload: its file has changed, or two radios are set to this user.{(log.Payload.IsWhole ? " One that came whole is written." : "")}"));
        }

        if (log.Payload.Stray is { } stray)
        {
            terminal.Warn(Invariant($"user {log.Index} sent a burst with the number {stray}, which was left out: a payload has at most {PayloadStore.MostBursts}."));
        }

        if (log.Payload.Fault() is not { } fault)
        {
            foreach ((_, byte[] bytes) in log.Payload.Bursts())
            {
                output.Write(bytes);
            }

            return null;
        }

        files.Withdraw(output);
        foreach ((int number, byte[] bytes) in line.GetValue(_keep) ? log.Payload.Bursts() : [])
        {
            using Stream part = files.Create(option.Name, Invariant($"{option.Of(line)}.{number}"));
            part.Write(bytes);
        }

        return Invariant($"{option.Name}: user {log.Index}'s payload was not written; {fault}. {cause}");
    }
}
