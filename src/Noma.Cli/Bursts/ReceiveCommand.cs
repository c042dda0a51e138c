using System.CommandLine;
using System.Text;
using Noma.Cli.Formats;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Reports;

namespace Noma.Cli.Bursts;

internal sealed class ReceiveCommand : ToolCommand
{
    private readonly InputSettings _input = new("receive");
    private readonly Setting<string>[] _outs = [new("--out1", "file", "Where user 1's payload goes, if all of it passes.", Read.Path), new("--out2", "file", "Where user 2's goes.", Read.Path)];
    private readonly Setting<double> _rate = new("--sample-rate", "Hz", "The file's rate, which puts Hz and seconds in the report. Left out, it comes from the recording.", Read.Hertz(Read.Positive));
    private readonly Option<bool> _keep = new("--keep-partial") { Description = "If a payload is not whole, write each burst that passed to FILE.N, where N is its number.", Arity = ArgumentArity.Zero };
    private readonly Option<bool> _untilWhole = new("--until-whole") { Description = "Stop reading once the payloads that have an output are whole, or both if none has.", Arity = ArgumentArity.Zero };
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
        using var report = new Report(terminal.Output, format, isLive: true, page: 100);
        bool isDone = false;
        terminal.WithProgress("Receiving", progress =>
        {
            // A live pipe is read a fraction of a burst at a time, so that no whole payload waits for a block to fill.
            SampleBlock block = reader.NewBlock();
            while (!isDone && reader.Read(block, line.GetValue(_untilWhole) ? (int)(1024 * band.Ratio) : int.MaxValue) is > 0 and int frames)
            {
                Log(iqSwap.Push(block.Interleaved(frames)));
                progress(reader.Share);
            }

            Log(isDone ? [] : iqSwap.Finish());
        });

        reader.WarnOfFaults(isEarly: isDone);
        List<string> faults = [.. logs
            .Select(log => Deliver(line, terminal, files, log, outputs[log.Index - 1], Advice.Cause(log, reader.Position / band.Ratio, _bursts.GivenSize(line, log.User))))
            .OfType<string>()];
        string? drawing = iqSwap.Chosen.Drawing;
        plot?.Write(Encoding.UTF8.GetBytes(drawing ?? ""));
        if (drawing is null && plot is not null)
        {
            files.Withdraw(plot);
            faults.Add("--plot: no burst was found to draw.");
        }

        files.Commit();
        foreach (UserLog log in logs.Where(log => log.Found > 0))
        {
            report.Add(rows.Change(log, log == one ? two : one));
        }

        report.Finish();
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
                report.Add(rows.Of(heard));
            }

            isDone = line.GetValue(_untilWhole) && wanted.All(log => log.Payload.IsWhole);
        }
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
            terminal.Warn(Invariant($"user {log.Index} sent more than one payload. For each number, the first burst that passed was kept."));
        }

        if (log.Payload.Stray is { } stray)
        {
            terminal.Warn(Invariant($"user {log.Index} sent a burst with the number {stray}, which was left out: a payload has at most {PayloadStore.MostBursts}."));
        }

        if (log.Payload.Fault() is not { } fault)
        {
            foreach ((_, ReadOnlyMemory<byte> bytes) in log.Payload.Bursts())
            {
                output.Write(bytes.Span);
            }

            return null;
        }

        files.Withdraw(output);
        foreach ((int number, ReadOnlyMemory<byte> bytes) in line.GetValue(_keep) ? log.Payload.Bursts() : [])
        {
            using Stream part = files.Create(option.Name, Invariant($"{option.Of(line)}.{number}"));
            part.Write(bytes.Span);
        }

        return Invariant($"{option.Name}: user {log.Index}'s payload was not written; {fault}. {cause}");
    }
}
