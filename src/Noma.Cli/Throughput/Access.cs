namespace Noma.Cli.Throughput;

/// <summary>A way for two users to share the channel: a row of <c>noma throughput</c>.</summary>
internal enum Access
{
    Capacity,
    Fdma,
    Tdma,
    Theorem1,
    Theorem1Sic,
    SharedPower,
    ConstantPower,
    Best,
}
