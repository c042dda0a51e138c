using System.CommandLine;
using Noma.Cli.Formats;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Reports;

namespace Noma.Cli.Modulate;

internal sealed class ModulateCommand : ToolCommand
{
    private readonly Setting<string> _in1 = new("--in1", "file", "User 1's payload, or - for standard input.", Read.Path);
    private readonly Setting<string> _in2 = new("--in2", "file", "User 2's payload. The shorter one is padded with zero bits.", Read.Path);
    private readonly Setting<string> _out = new("--out", "name", "Write the sum at the receiver to name.sigmf-meta and name.sigmf-data.", Read.Path);
    private readonly Setting<string> _out1 = new("--out1", "name", "Write what user 1 sends.", Read.Path);
    private readonly Setting<string> _out2 = new("--out2", "name", "Write what user 2 sends.", Read.Path);
    private readonly Setting<double> _snr = new("--snr", "dB", "Add noise to the sum, with 1/N0 of this many dB.", Read.Decibels);
    private readonly Setting<long> _seed = new("--seed", "number", "The seed of the noise.", Read.Count(0, long.MaxValue), "1");
    private readonly Setting<long> _pilots = new("--pilots", "count", "Start with this many pilot symbols.", Read.Count(PilotBlock.Fewest, PilotBlock.Most));
    private readonly Setting<Datatype> _datatype = new("--datatype", "type", "Any complex SigMF datatype.", Datatype.Parse, "cf32_le");
    private readonly Setting<double> _scale =
        new("--scale", "factor", "File units for an amplitude of 1. Left out, it is 1 for floats, and integers are filled without clipping.", Read.Positive);
    private readonly TuningSettings _tuning = new();

    public ModulateCommand()
        : base("modulate", "Turn two payload files into SigMF recordings, at one sample per symbol.", "--m1 4 --m2 2 --h1 0.9+0.4j --h2 0.2j --in1 a.txt --in2 b.txt --snr 35 --out uplink") =>
        Take([.. Link.ForDesign, _in1, _in2, _out, _out1, _out2, _snr, _seed, _pilots, _datatype, _scale, _tuning.SampleRate, _tuning.Frequency]);

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        Conflicts.Need(line, _snr, _out);
        Conflicts.Need(line, _seed, _snr);
        DesignedLink link = Link.Design(line);
        (Split split, Tuning tuning) = (link.Split, _tuning.Of(line));
        int pilots = (int)_pilots.Or(line, 0);
        (Setting<string> Option, ReceivedLink Link)[] targets =
            [.. new[] { (_out, link.Received), (_out1, new(new(split.M1, 1), link.Precoder1, 0)), (_out2, new(new(1, split.M2), 0, link.Precoder2)) }.Where(target => target.Item1.IsGiven(line))];
        if (targets.Length == 0)
        {
            throw _out.Refuse("give it, --out1 or --out2 to say what to write.");
        }

        if (_in1.Or(line, "") == "-" && _in2.Or(line, "") == "-")
        {
            throw _in2.Refuse("only one payload can come from standard input.");
        }

        using Payload one = Open(line, terminal, split, User.One, _in1, _out1);
        using Payload two = Open(line, terminal, split, User.Two, _in2, _out2);
        using var files = new OutputFiles(new[] { _in1, _in2 }.Where(input => input.IsGiven(line)).Select(input => input.Of(line)));
        List<Waveform> waveforms = [];
        try
        {
            waveforms.AddRange(targets.Select(target => Start(line, files, target.Option, target.Link)));
            if (pilots > 0)
            {
                (Iq[] pilots1, Iq[] pilots2) = PilotBlock.For(split, pilots);
                waveforms.ForEach(waveform => waveform.Append(pilots1, pilots2));
            }

            long symbols = Send(one, two, waveforms, terminal);
            waveforms.ForEach(waveform => waveform.Finish(pilots, one.BytesRead, two.BytesRead, tuning));
            files.Commit();
            if (waveforms.Sum(waveform => waveform.Writer.Clipped) is > 0 and long clipped)
            {
                terminal.Warn(Invariant($"{clipped} values were clipped. Lower --scale."));
            }

            if (_datatype.Of(line).FullScale is not null && waveforms.Find(waveform => !waveform.Link.SurvivesRounding && waveform.Link.Distance > 0) is { } coarse)
            {
                terminal.Warn(Invariant($"{_datatype.Of(line)} is too coarse: the points are {2 * coarse.Link.Distance:G2} steps apart, so rounding alone makes errors. Use a wider type or a larger --scale."));
            }

            Report.WriteOne(
                terminal.Output, format, ("m1", split.M1), ("m2", split.M2), ("pilots", pilots), ("symbols", symbols), ("bytes1", one.BytesRead), ("bytes2", two.BytesRead), ("distance", link.Distance));
        }
        finally
        {
            waveforms.ForEach(waveform => waveform.Dispose());
        }
    }

    private static long Send(Payload one, Payload two, List<Waveform> waveforms, Terminal terminal)
    {
        long symbols = 0;
        terminal.WithProgress("Modulating", progress =>
        {
            for (int count = Payload.Block; count == Payload.Block; symbols += count)
            {
                count = Math.Max(one.Next(terminal.Stop), two.Next(terminal.Stop));
                waveforms.ForEach(waveform => waveform.Append(one.Levels.AsSpan(0, count), two.Levels.AsSpan(0, count)));
                progress(Math.Min(one.Share, two.Share));
            }
        });
        return symbols;
    }

    private static Payload Open(ParseResult line, Terminal terminal, Split split, User user, Setting<string> input, Setting<string> waveform)
    {
        if (split.BitsPerSymbol(user) > 0)
        {
            return new(input.Of(line) == "-" ? terminal.OpenInput() : Paths.OpenRead(input.Of(line), $"{input.Name}: the payload"), split, user);
        }

        Conflicts.Forbid(line, $"this user is silent in {split}, and sends nothing.", input, waveform);
        return new(Stream.Null, split, user);
    }

    private Waveform Start(ParseResult line, OutputFiles files, Setting<string> option, ReceivedLink link)
    {
        Datatype datatype = _datatype.Of(line);
        double? variance = option == _out && _snr.IsGiven(line) ? Math.Pow(10, -_snr.Of(line) / 10) : null;

        // No point or pilot lies past √2·M·|gain|, and noise passes 6σ once in a billion.
        double peak = (Math.Sqrt(2) * ((link.Gain1.Magnitude * link.Split.M1) + (link.Gain2.Magnitude * link.Split.M2))) + (6 * Math.Sqrt((variance ?? 0) / 2));
        double scale = _scale.Or(line, datatype.FullScale / peak ?? 1);
        if (link.Rms * scale is not (> 1e-25 and < 1e30))
        {
            throw _scale.Refuse("with these channels it must give samples from 1e-25 to 1e30.");
        }

        variance *= scale * scale;
        return variance is null or (>= 1e-44 and <= 1e38)
            ? new(new(files, option.Name, option.Of(line), datatype), link.Scaled(scale), variance, (ulong)_seed.Of(line))
            : throw _snr.Refuse("it must give a noise variance from 1e-44 to 1e38 in the file's units.");
    }
}
