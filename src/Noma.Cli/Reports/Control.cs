namespace Noma.Cli.Reports;

/// <summary>What NOMA's users set: their phase and their power, or their power alone.</summary>
internal enum Control
{
    Phase,
    Power,
}
