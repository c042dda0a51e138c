using Noma.Cli.Links;
using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Turns measurements into what a user should change, and into the measured cause of a loss.</summary>
internal static class Advice
{
    /// <summary>
    /// Gives the change of power in dB that lets the stronger user be decoded through the weaker, and the weaker through the noise.
    /// It errs on the safe side, since iterating and further antennas need less.
    /// </summary>
    public static double PowerChangeDb(UserLog own, UserLog other) =>
        TargetDb(own.Levels) - own.SnrDb + (other.Found > 0 && (own.SnrDb, other.Index).CompareTo((other.SnrDb, own.Index)) > 0 ? 10 * Math.Log10(1 + Math.Pow(10, TargetDb(other.Levels) / 10)) : 0);

    /// <summary>Names the cause of missing bursts, in a recording as long as some samples of the bursts.</summary>
    public static string Cause(UserLog log, double samples, int? givenLevels)
    {
        if (log.SawUnknownVersion)
        {
            return Invariant($"It sends a version of the burst format other than {BurstFormat.Version}.");
        }

        if (log.Failure is not var (own, other))
        {
            return log.Found == 0
                ? "Its preamble was not found: it is off or too weak, its carrier is over 0.05 cycles a sample away, or --datatype, --sample-rate, --burst-rate or --offset is wrong."
                : "The recording does not hold all of one payload.";
        }

        // The size of a burst that failed may be a guess. Under a user who failed too and came at another time, its noise cannot be measured.
        (double snrDb, double sinrDb, double neededDb) = (own.Report.SnrDb, own.Report.SinrDb, TargetDb(givenLevels ?? log.Levels) - 2);
        return own.Position + BurstFormat.Samples > samples + 32 ? "The recording ends within a burst."
            : snrDb < neededDb && sinrDb > snrDb - 6 && (other is null || Math.Abs(other.Time - own.Time) < 32) ? Invariant($"Its SNR of {snrDb:F1} dB is too low.")
            : other is not null ? Invariant($"It collided with a burst of user {(int)other.User} that failed too, which left an SINR of {sinrDb:F1} dB. Set the powers as the change rows say.")
            : sinrDb < neededDb ? Invariant($"Its SNR is {snrDb:F1} dB, but interference or distortion left an SINR of {sinrDb:F1} dB. Look for other signals, and for a radio that clips.")
            : Invariant($"Its SINR of {sinrDb:F1} dB would do. Check that no radio drops samples{(givenLevels is null ? "" : $", and that it sends {Qam.Name(givenLevels.Value)}")}.");
    }

    private static double TargetDb(int levels) => levels switch { 2 => 9, 4 => 15, _ => 20 };
}
