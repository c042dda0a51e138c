using Noma.Cli.Host;

namespace Noma.Cli.Formats;

/// <summary>What the command line says about an input.</summary>
/// <param name="Raw">The format of raw samples, if a datatype is given.</param>
/// <param name="Member">The recording to read from an archive.</param>
/// <param name="IsRealAsIq">Whether two real channels are I and Q.</param>
/// <param name="Terminal">Where warnings go, and standard input comes from.</param>
internal sealed record InputRequest(Metadata? Raw, string? Member, bool IsRealAsIq, Terminal Terminal)
{
    /// <summary>Gets the antennas of raw samples or text, if they are given.</summary>
    public int? Antennas { get; init; }

    /// <summary>Gets the bytes of a header before raw samples, if they are given.</summary>
    public long? SkipBytes { get; init; }

    public CancellationToken Stop => Terminal.Stop;
}
