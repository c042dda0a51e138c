using System.CommandLine;
using System.Text;
using Noma.Cli.Formats;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Plots;
using Noma.Cli.Reports;

namespace Noma.Cli.Detect;

internal sealed class DetectCommand : ToolCommand
{
    /// <summary>The samples that the plot and a guess at the noise look at.</summary>
    private const int Preview = 16_384;

    private readonly ReceiverSettings _receiver;
    private readonly InputSettings _input = new("detect");
    private readonly Setting<string> _out1 = new("--out1", "file", "Where user 1's packed bits or LLRs go.", Read.Path);
    private readonly Setting<string> _out2 = new("--out2", "file", "Where user 2's go.", Read.Path);
    private readonly Setting<LlrType> _llr =
        new("--llr", Read.Choices<LlrType>(), "Write max-log LLRs, positive for 0, in place of bits.", Read.Choice<LlrType>);
    private readonly Setting<double> _noise =
        new("--noise-variance", "N0", "N0 for the LLRs, in the file's own units. Left out, it comes from the pilots, the metadata or the EVM.", Read.Positive);
    private readonly Setting<int?> _channel = new("--channel", "index|all", "The channel of a recording that has several, from 0. 'all' decides them jointly, with gains from pilots.", Read.Channel, "0");
    private readonly Setting<string> _plot = PlotSetting("the first samples over the expected points");

    public DetectCommand()
        : base("detect", "Recover both users' bits from a recording. It reads one sample per symbol, so timing and carrier recovery come first.", "uplink.sigmf-meta --m1 8 --m2 8 --distance 412.5 --coarse 1 --out1 a.bin --out2 b.bin")
    {
        _receiver = new(Link);
        Add(_input.Path);
        Take([_out1, _out2, .. _receiver.All, _llr, _noise, .. _input.All, _channel, _plot]);
    }

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        Conflicts.Need(line, _noise, _llr);
        LlrType? soft = _llr.IsGiven(line) ? _llr.Of(line) : null;
        using Recording recording = _input.Open(line, terminal);
        using SampleReader reader = _input.Reader(line, recording, Channel(line, recording.Metadata, terminal), terminal);
        NomaExtension? stored = recording.Metadata.Noma;
        (Split split, int count, ReceivedLink? link, double? knownNoise) = _receiver.Of(line, stored, reader.Channels);
        Iq[] pilots = reader.Take(count);
        if (pilots.Length / reader.Channels < count)
        {
            throw new RefusalException(Invariant($"the recording is cut off: it holds {pilots.Length / reader.Channels} of its {count} pilots."));
        }

        if (link is null)
        {
            (link, knownNoise) = PilotEstimator.Estimate(split, pilots, reader.Channels);
        }

        // The stored lengths belong to the stored sizes.
        (long? bytes1, long? bytes2) = stored?.Link.Split == link.Split ? (stored.PayloadBytes1, stored.PayloadBytes2) : default;
        using var files = new OutputFiles(recording.Files);
        var one = new LimitedWriter(_out1.CreateFile(line, files), bytes1 * BlockDetector.Expansion(soft) ?? long.MaxValue);
        var two = new LimitedWriter(_out2.CreateFile(line, files), bytes2 * BlockDetector.Expansion(soft) ?? long.MaxValue);
        Stream? plot = _plot.CreateFile(line, files);

        Iq[] first = reader.Take(Preview);
        link.Antennas?.Weigh(first);
        link.Antennas?.Weigh(pilots);
        var judge = new LinkJudge(link, soft is not null, recording.Metadata.Datatype.FullScale is not null && stored is { NoiseVariance: null } && stored.Link == link, pilots);
        Task<string?> pilotFault = Task.Run(() => PilotCheck.Fault(link, pilots, first, isStated: stored?.Pilots is not null));
        double firstEvm = link.Evm(first);
        double noise = _noise.IsGiven(line) ? _noise.Of(line) : knownNoise ?? Math.Pow(double.MaxNumber(firstEvm, 1e-7) * link.Rms, 2);
        var detector = new BlockDetector(link, soft, (float)Math.Clamp(noise, float.Epsilon, float.MaxValue), one, two, judge);
        terminal.WithProgress("Detecting", progress => detector.Run(first, firstEvm, reader, progress));
        if (detector.Symbols * link.Split.BitsPerSymbol(User.One) < 8 * bytes1 || detector.Symbols * link.Split.BitsPerSymbol(User.Two) < 8 * bytes2)
        {
            throw new RefusalException(Invariant($"the recording is cut off: its {detector.Symbols} symbols cannot hold the payloads of {bytes1} and {bytes2} bytes that the metadata states."));
        }

        if (detector.Symbols == 0 && stored is null)
        {
            terminal.Stop.ThrowIfCancellationRequested();
            throw new RefusalException("the recording holds no samples.");
        }

        plot?.Write(Encoding.UTF8.GetBytes(ConstellationPlot.Samples(link, first[..(first.Length / link.Channels)], detector.Evm)));
        files.Commit();
        reader.WarnOfFaults();

        // Where the pilots object, how well the data fits says nothing.
        (double?[] rates, string[] warnings) = pilotFault.Result is { } fault ? ([null, null], [fault]) : judge.Finish();
        Array.ForEach(warnings, terminal.Warn);
        Report.WriteOne(
            terminal.Output,
            format,
            ("m1", link.Split.M1),
            ("m2", link.Split.M2),
            ("receiver", link.Grid is null ? "joint" : "quantizer"),
            ("distance", link.Distance),
            ("coarse_user", (int?)link.Grid?.Coarse),
            ("gain1_re", link.Gain1.Real),
            ("gain1_im", link.Gain1.Imaginary),
            ("gain2_re", link.Gain2.Real),
            ("gain2_im", link.Gain2.Imaginary),
            ("symbols", detector.Symbols),
            ("bytes1", one.Length),
            ("bytes2", two.Length),
            ("evm_percent", 100 * detector.Evm),
            ("noise_variance", soft is null ? null : noise),
            ("llr_scale1", soft == LlrType.Int8 ? (double)link.DefaultScale(User.One) : null),
            ("llr_scale2", soft == LlrType.Int8 ? (double)link.DefaultScale(User.Two) : null),
            ("channels", link.Channels),
            ("ber1_estimate", rates[0]),
            ("ber2_estimate", rates[1]));
        terminal.Stop.ThrowIfCancellationRequested();
    }

    private int? Channel(ParseResult line, Metadata metadata, Terminal terminal)
    {
        if (metadata.Channels > 1 && !_channel.IsGiven(line))
        {
            terminal.Warn(Invariant($"reading channel 0 of {metadata.Channels}. --channel picks another, or all."));
        }

        return _channel.Of(line) is not { } channel
            ? (metadata.Channels <= AntennaGains.Most ? null : throw _channel.Refuse(Invariant($"'all' takes up to {AntennaGains.Most} channels, and the recording has {metadata.Channels}.")))
            : channel < metadata.Channels ? channel : throw _channel.Refuse(Invariant($"the recording's channels are 0 to {metadata.Channels - 1}."));
    }
}
