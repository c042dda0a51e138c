using System.CommandLine;
using Noma.Cli.Formats;
using Noma.Cli.Host;
using Noma.Cli.Links;

namespace Noma.Cli.Options;

/// <summary>The argument and the options that name a recording to read.</summary>
internal sealed class InputSettings(string command)
{
    private readonly Setting<Datatype> _datatype =
        new("--datatype", "type", "Read raw samples: cf32_le from GNU Radio, ci16_le from UHD, cu8 from rtl_sdr, or any complex SigMF type.", Datatype.Parse);
    private readonly Setting<long> _skipBytes = new("--skip-bytes", "count", "Step over a header of this many bytes. With it, nothing is taken for a header or for text.", Read.Count(0, long.MaxValue));
    private readonly Setting<long> _antennas =
        new("--antennas", "count", "The interleaved antennas of raw samples or text. Other recordings state their own.", Read.Count(1, AntennaGains.Most), "1");
    private readonly Setting<string> _member = new("--recording", "name", "The recording to read from an archive that has several.", Read.Path);
    private readonly Option<bool> _realAsIq =
        new("--real-as-iq") { Description = "Read a real SigMF recording with two channels as I and Q.", Arity = ArgumentArity.Zero };
    private readonly Option<bool> _noChecksum =
        new("--no-checksum") { Description = "Do not check core:sha512, which takes longer than detection.", Arity = ArgumentArity.Zero };

    public Argument<string> Path { get; } = new("recording") { Description = "A SigMF recording or archive, an I/Q WAV or .npy file, rows of text, or with --datatype raw samples. - is standard input." };

    public Option[] All => [_datatype, _skipBytes, _antennas, _member, _realAsIq, _noChecksum];

    /// <summary>Opens the recording.</summary>
    public Recording Open(ParseResult line, Terminal terminal)
    {
        string path = line.GetRequiredValue(Path);
        if (path.Length == 0 || path.StartsWith("--", StringComparison.Ordinal))
        {
            throw RefusalException.Option(path.Length == 0 ? Path.Name : path, $"expected the path of a recording. See 'noma {command} --help'.");
        }

        Conflicts.Need(line, _skipBytes, _datatype);
        int? antennas = _antennas.IsGiven(line) ? (int)_antennas.Of(line) : null;
        Metadata? raw = _datatype.IsGiven(line) ? new(_datatype.Of(line)) { Channels = antennas ?? 1, MayBeCutOff = true } : null;
        var recording = Recording.Open(path, new(raw, _member.IsGiven(line) ? _member.Of(line) : null, line.GetValue(_realAsIq), terminal)
        {
            Antennas = antennas,
            SkipBytes = _skipBytes.IsGiven(line) ? _skipBytes.Of(line) : null,
        });
        if (antennas is not null && antennas != recording.Metadata.Channels)
        {
            recording.Dispose();
            throw _antennas.Refuse(Invariant($"the recording has {recording.Metadata.Channels} channels."));
        }

        return recording;
    }

    /// <summary>Starts to read one channel, or all if <paramref name="channel"/> is null.</summary>
    public SampleReader Reader(ParseResult line, Recording recording, int? channel, Terminal terminal) =>
        new(recording, channel, !line.GetValue(_noChecksum), terminal);
}
