using Noma.Cli.Reports;

namespace Noma.Cli.Bursts;

/// <summary>The rows of the report of noma receive. All have the same columns, so that they make one CSV.</summary>
internal sealed class BurstRows(Band band, IqSwapDetector iqSwap)
{
    public (string, object?)[] Of(Heard heard) => Row(
        ("burst", (int)heard.User, heard.Passed ? heard.Report.Number : null, heard.Position, Report.NameOf(heard.Report.Status), heard.Report.Levels),
        (heard.Report.SnrDb, heard.Report.SinrDb, heard.Report.CarrierOffset, heard.Report.ClockOffset, heard.Report.Delay),
        default);

    /// <summary>Gives what a user should add to its carrier, its start time and its power, and the receiver to its gain.</summary>
    public (string, object?)[] Change(UserLog own, double powerDb, double gainDb) =>
        Row(("change", own.Index, null, null, null, own.Levels), (null, null, -own.Carrier, null, -own.Lateness), (powerDb, gainDb));

    /// <summary>Adding 0 turns −0 into 0.</summary>
    private static double? Round(double? value, int digits) => value is { } number ? Math.Round(number, digits) + 0 : null;

    private (string, object?)[] Row(
        (string Kind, int User, int? Number, long? Position, string? Crc, int Levels) what, (double? SnrDb, double? SinrDb, double Carrier, double? Clock, double? Delay) measured,
        (double? PowerDb, double? GainDb) change) =>
    [
        ("row", what.Kind), ("user", what.User), ("burst", what.Number), ("position", (long?)Round(what.Position * band.Ratio, 0)), ("position_s", what.Position / band.BurstRate), ("crc", what.Crc),
        ("snr_db", Round(measured.SnrDb, 1)), ("carrier", Round(measured.Carrier, 7)), ("carrier_hz", Round(measured.Carrier * band.BurstRate, 1)), ("clock_ppm", Round(measured.Clock * 1e6, 1)),
        ("delay", Round(measured.Delay, 2)), ("delay_s", Round(measured.Delay, 2) / band.BurstRate), ("power_db", Round(change.PowerDb, 1)),
        ("sinr_db", Round(measured.SinrDb, 1)), ("levels", what.Levels), ("iq", iqSwap.Chosen.IsSwapped ? "swapped" : null), ("rx_gain_db", Round(change.GainDb, 1)),
    ];
}
