using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Turns measurements into what a user should change, and into the likely cause of a loss.</summary>
internal static class Advice
{
    /// <summary>The samples and the cycles a sample between the users past which one FFT serves both badly.</summary>
    private const double MostDelay = 11;
    private const double MostOffset = 1.5e-3;

    /// <summary>
    /// Gives the change of power in dB that lets the stronger user be decoded through the weaker, and the weaker through the noise.
    /// It errs on the safe side, since the joint receiver and further antennas need less.
    /// </summary>
    public static double PowerChangeDb(Split split, UserLog own, UserLog other) =>
        TargetDb(split, own.User, other.Found > 0 && (own.SnrDb, other.Index).CompareTo((other.SnrDb, own.Index)) > 0 ? other.User : null) - own.SnrDb;

    /// <summary>Names the likeliest cause of missing bursts, in a recording of <paramref name="samples"/> samples.</summary>
    public static string Cause(Split split, UserLog log, long samples)
    {
        if (log.SawUnknownVersion)
        {
            return Invariant($"It sends a version of the burst format other than {BurstFormat.Version}.");
        }

        if (log.Failure is not var (position, own, other))
        {
            return log.Found == 0
                ? "Its preamble was not found: it is off or too weak, its carrier is over 0.03 cycles a sample away, or the datatype or the sample rate is wrong."
                : "The recording does not hold all of one payload.";
        }

        bool isShared = other.Status != BurstStatus.Absent;
        (double apart, double offset) = isShared ? (Math.Abs(own.Delay - other.Delay), Math.Abs(own.CarrierOffset - other.CarrierOffset)) : default;
        return position + BurstFormat.Samples > samples + 32 ? "The recording ends within a burst."
            : own.SnrDb < TargetDb(split, log.User, null) - 2 ? Invariant($"Its SNR of {own.SnrDb:F1} dB is too low.")
            : apart > MostDelay ? Invariant($"The users arrive {apart:F1} samples apart, which the prefix cannot absorb.")
            : offset > MostOffset ? Invariant($"The users' carriers are {offset:G2} cycles a sample apart.")
            : $"The SNR would do for one user. Check that both ends use {split}, that no radio clips or drops samples{(isShared ? ", and the powers" : "")}.";
    }

    private static double TargetDb(Split split, User user, User? weaker) =>
        (split.BitsPerSymbol(user) switch { 2 => 9, 4 => 15, _ => 20 }) + (weaker is { } other ? 10 * Math.Log10(1 + Math.Pow(10, TargetDb(split, other, null) / 10)) : 0);
}
