using System.CommandLine;
using System.Numerics.Tensors;
using Noma.Cli.Formats;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Reports;
using Noma.Radio;

namespace Noma.Cli.Bursts;

internal sealed class SendCommand : ToolCommand
{
    /// <summary>The RMS of float samples. It puts 1, the full scale of most radios, at 7σ.</summary>
    private const double FloatRms = 0.2;

    /// <summary>The most that the carrier moves, in cycles a sample. It is twice what the receiver finds, so that two corrections can be added.</summary>
    private const double MostCorrection = 0.27;

    private readonly Setting<long> _user = new("--user", "1|2", "The user that sends.", Read.Count(1, 2));
    private readonly Setting<string> _in = new("--in", "file", "The payload, or - for standard input.", Read.Path);
    private readonly Setting<string> _out =
        new("--out", "name", "Write name.sigmf-meta and name.sigmf-data, or with - raw samples to standard output.", Read.Path);
    private readonly Setting<Datatype> _datatype =
        new("--datatype", "type", "Any complex SigMF datatype. Integers are filled without clipping.", Datatype.Parse, "cf32_le");
    private readonly Setting<double> _backOff = new("--back-off-db", "dB", "Send this much below full level, from 0 to 100.", Read.Decibels, "0");
    private readonly Setting<double> _carrier = new("--carrier-correction", "offset", "Move the carrier up by this much: Hz with --sample-rate, and cycles a sample without.", Read.Hertz(Read.Number), "0");
    private readonly Setting<long> _silence =
        new("--silence", "samples", "Start and end the file with this many zeros, for players that drop a buffer.", Read.Count(0, int.MaxValue), "0");
    private readonly Option<bool> _loop = new("--loop")
    {
        Description = "Make the file for playing in a loop: with pauses that move the collisions, and repeats after each pause.",
        Arity = ArgumentArity.Zero,
    };

    private readonly TuningSettings _tuning = new();
    private readonly BurstSettings _bursts = new("Only that of the user who sends is needed.");

    public SendCommand()
        : base("send", "Turn one user's payload into coded OFDM bursts, for a radio to play.", "--user 1 --m1 4 --in a.bin --out a") =>
        Take([_user, _in, _out, .. _bursts.All, _datatype, _tuning.SampleRate, _tuning.Frequency, _backOff, _carrier, _silence, _loop]);

    protected override void Run(ParseResult line, Format format, Terminal terminal)
    {
        (User user, Datatype datatype, Tuning tuning) = ((User)_user.Of(line), _datatype.Of(line), _tuning.Of(line));
        (int levels, int? m1, int? m2, Band band) =
            (_bursts.Size(line, user), _bursts.GivenSize(line, User.One), _bursts.GivenSize(line, User.Two), _bursts.Band(line, tuning.SampleRate));
        (long silence, bool isPiped, bool loops) = (_silence.Of(line), _out.Of(line) == "-", line.GetValue(_loop));
        double level = _backOff.Of(line) is >= 0 and <= 100 and var backOff ? Math.Pow(10, -backOff / 20) : throw _backOff.Refuse("it must be from 0 to 100.");
        double carrier = _carrier.Of(line) / (band.BurstRate ?? 1);
        if (Math.Abs(carrier) > MostCorrection)
        {
            throw _carrier.Refuse(Invariant($"it must be within {MostCorrection} burst rates. For a value in Hz, give --sample-rate."));
        }

        if (isPiped && terminal.OutputIsScreen)
        {
            throw _out.Refuse("standard output is a terminal. Pipe the samples to a player, or give a name.");
        }

        using var files = new OutputFiles(_in.Of(line));
        using Stream input = _in.Of(line) == "-" ? terminal.OpenInput() : Paths.OpenRead(_in.Of(line), "--in: the payload");
        using RecordingWriter writer = isPiped ? new(terminal.OpenOutput(), datatype) : new(files, _out.Name, _out.Of(line), datatype);
        double rms = level * FloatRms;
        var source = new BurstSource(levels, user, carrier, band, Append, terminal.Stop);
        source.Check(input.CanSeek ? input.Length : 0);

        // One scale must serve every burst, so an integer type takes a first pass that finds the peak.
        using Stream? copy = datatype.FullScale is not null || loops ? input.CopyAside(terminal.Stop) : null;
        if (datatype.FullScale is { } fullScale)
        {
            float peak = 0;
            Play(new(levels, user, carrier, band, samples => peak = Math.Max(peak, samples.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(Parts.Of(samples)))), terminal.Stop));
            (copy!.Position, rms) = (0, level * fullScale * (1 - 1e-6) / peak);
        }

        // A loop's frames hold its silence.
        long zeros = loops ? 0 : silence;
        Rest();
        Play(source);
        Rest();
        string sizes = m1 is { } one && m2 is { } two ? $"of {new Split(one, two)}" : $"in {Qam.Name(levels)}";
        writer.Finish(
            Invariant($"User {(int)user} {sizes}, as NomaCodegen bursts of version {BurstFormat.Version}."),
            band is { Ratio: 1, Offset: 0 } ? null : (BurstBand.ExtensionVersion, new BurstBand(band.BurstRate!.Value, _bursts.Offset(line)).Fields()),
            tuning);
        files.Commit();
        if (datatype.FullScale is not null && rms < 4)
        {
            terminal.Warn(Invariant($"the samples' RMS is only {rms:G2} steps of {datatype}, so rounding adds noise. Back off with the radio's gain, or use a wider type."));
        }

        if (Math.Abs(band.Offset + (carrier / band.Ratio)) + (Band.HalfWidth / band.Ratio) > 0.5)
        {
            terminal.Warn("with this correction the bursts' edge leaves the file's band, and a radio would send it on the other side. Raise --sample-rate over --burst-rate, or retune the radio.");
        }

        long samples = source.Samples + (2 * zeros);
        Report.WriteOne(
            isPiped ? terminal.Error : terminal.Output,
            format,
            ("user", _user.Of(line)), ("m1", m1), ("m2", m2), ("bytes", source.Bytes), ("bursts", source.Bursts), ("samples", samples), ("seconds", samples / tuning.SampleRate), ("rms", rms));

        void Play(BurstSource bursts)
        {
            if (loops)
            {
                bursts.RunLoop(copy!, silence);
            }
            else
            {
                bursts.Run(copy ?? input);
            }
        }

        void Rest()
        {
            for (long left = zeros; left > 0; left -= BurstFormat.Samples)
            {
                terminal.Stop.ThrowIfCancellationRequested();
                writer.Append(new Iq[Math.Min(left, BurstFormat.Samples)]);
            }
        }

        void Append(Span<Iq> samples)
        {
            Span<float> parts = Parts.Of(samples);
            TensorPrimitives.Multiply(parts, (float)rms, parts);
            writer.Append(samples);
        }
    }
}
