using System.CommandLine;
using Noma.Cli.Formats;

namespace Noma.Cli.Options;

/// <summary>The options that tell a radio how to play a recording.</summary>
internal sealed class TuningSettings
{
    public Setting<double> SampleRate { get; } =
        new("--sample-rate", "Hz", "The file's sample rate. It goes into the metadata.", Read.Hertz(Read.Between(1, 1e12)));

    public Setting<double> Frequency { get; } = new("--frequency", "Hz", "The centre frequency, for the metadata.", Read.Hertz(Read.Between(-1e12, 1e12)));

    public Tuning Of(ParseResult line) => new(SampleRate.IsGiven(line) ? SampleRate.Of(line) : null, Frequency.IsGiven(line) ? Frequency.Of(line) : null);
}
