using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>One user's burst, kept past the receiver's handler. Its position counts the bursts' samples.</summary>
internal sealed record Heard(long Position, User User, UserReport Report, byte[] Payload)
{
    public double Time => Position + Report.Delay;

    public bool Passed => Report.Status == BurstStatus.Passed;

    public bool Overlaps(Heard other) => Math.Abs(other.Time - Time) < BurstFormat.Samples - 100;
}
