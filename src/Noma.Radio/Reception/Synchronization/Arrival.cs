namespace Noma.Radio;

/// <summary>A preamble that was found.</summary>
/// <param name="User">0 for user 1, and 1 for user 2.</param>
/// <param name="Time">The position at which its burst starts, as a mean over the paths. It may be off by whole periods.</param>
/// <param name="Carrier">The offset in cycles a sample.</param>
/// <param name="Power">The power of a sample, as a mean over the antennas.</param>
/// <param name="Match">The share of the samples' energy that fits the user's preamble.</param>
internal readonly record struct Arrival(int User, double Time, double Carrier, double Power, double Match)
{
    public long Start => (long)Math.Round(Time);
}
