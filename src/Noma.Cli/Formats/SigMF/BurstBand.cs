using System.Text.Json.Nodes;

namespace Noma.Cli.Formats;

/// <summary>Where bursts lie in a recording, in Hz, as the noma extension stores it.</summary>
internal sealed record BurstBand(double Rate, double Offset)
{
    public const string ExtensionVersion = "1.1.0";

    public static BurstBand? Read(JsonSection global) =>
        global.Number("noma:burst_rate", 1, 1e12) is { } rate ? new(rate, global.Number("noma:burst_offset", -1e12, 1e12) ?? 0) : null;

    public JsonObject Fields() => new() { ["noma:burst_rate"] = Rate, ["noma:burst_offset"] = Offset };
}
