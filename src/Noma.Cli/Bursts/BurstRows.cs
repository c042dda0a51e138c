using Noma.Cli.Options;
using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>The rows of the report of noma receive. All have the same columns, so that they make one CSV.</summary>
internal sealed class BurstRows(Split split, double? rate)
{
    public (string, object?)[] Of(long position, UserLog log, UserReport burst) =>
        Row(("burst", log.Index, burst.Status == BurstStatus.Passed ? burst.Number : null, position, Read.NameOf(burst.Status)), (burst.SnrDb, burst.CarrierOffset, burst.ClockOffset, burst.Delay), null);

    /// <summary>Gives what a user should add to its carrier, its start time and its power.</summary>
    public (string, object?)[] Change(UserLog own, UserLog other) =>
        Row(("change", own.Index, null, null, null), (null, -own.Carrier, null, -own.Lateness), Advice.PowerChangeDb(split, own, other));

    private static double? Round(double? value, int digits) => value is { } number ? Math.Round(number, digits) : null;

    private (string, object?)[] Row(
        (string Kind, int User, int? Number, long? Position, string? Crc) what, (double? SnrDb, double Carrier, double? Clock, double? Delay) measured, double? powerDb) =>
    [
        ("row", what.Kind), ("user", what.User), ("burst", what.Number), ("position", what.Position), ("position_s", what.Position / rate), ("crc", what.Crc),
        ("snr_db", Round(measured.SnrDb, 1)), ("carrier", Round(measured.Carrier, 7)), ("carrier_hz", Round(measured.Carrier * rate, 1)), ("clock_ppm", Round(measured.Clock * 1e6, 1)),
        ("delay", Round(measured.Delay, 2)), ("delay_s", Round(measured.Delay, 2) / rate), ("power_db", Round(powerDb, 1)),
    ];
}
