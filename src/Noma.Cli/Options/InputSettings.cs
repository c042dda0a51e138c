using System.CommandLine;
using Noma.Cli.Formats;
using Noma.Cli.Host;

namespace Noma.Cli.Options;

/// <summary>The argument and the options that name a recording to read.</summary>
internal sealed class InputSettings(string command)
{
    private readonly Setting<Datatype> _datatype = new("--datatype", "type", "Read raw samples: cf32_le from GNU Radio, ci16_le from UHD, cu8 from rtl_sdr, or any complex SigMF type.", Datatype.Parse);
    private readonly Setting<string> _member = new("--recording", "name", "The recording to read from an archive that has several.", Read.Path);
    private readonly Option<bool> _realAsIq = new("--real-as-iq") { Description = "Read a real SigMF recording with two channels as I and Q.", Arity = ArgumentArity.Zero };
    private readonly Option<bool> _noChecksum = new("--no-checksum") { Description = "Do not check core:sha512, which takes longer than detection.", Arity = ArgumentArity.Zero };

    public Argument<string> Path { get; } = new("recording") { Description = "A SigMF recording or archive, an I/Q WAV or .npy file, or with --datatype raw samples. - is standard input." };

    public Option[] All => [_datatype, _member, _realAsIq, _noChecksum];

    /// <summary>Opens the recording. Raw samples have <paramref name="rawChannels"/> interleaved channels.</summary>
    public Recording Open(ParseResult line, Terminal terminal, int rawChannels = 1)
    {
        string path = line.GetRequiredValue(Path);
        if (path.Length == 0 || path.StartsWith("--", StringComparison.Ordinal))
        {
            throw RefusalException.Option(path.Length == 0 ? Path.Name : path, $"expected the path of a recording. See 'noma {command} --help'.");
        }

        Metadata? raw = _datatype.IsGiven(line) ? new(_datatype.Of(line)) { Channels = rawChannels, MayBeCutOff = true } : null;
        return Recording.Open(path, new(raw, _member.IsGiven(line) ? _member.Of(line) : null, line.GetValue(_realAsIq), terminal));
    }

    /// <summary>Starts to read one channel, or all if <paramref name="channel"/> is null.</summary>
    public SampleReader Reader(ParseResult line, Recording recording, int? channel, Terminal terminal) => new(recording, channel, !line.GetValue(_noChecksum), terminal);
}
