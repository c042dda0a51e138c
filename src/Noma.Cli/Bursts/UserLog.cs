using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>What one user did over a recording: its payload, and the means of its measurements.</summary>
internal sealed class UserLog(Split split, User user) : IDisposable
{
    private (double SnrDb, double Carrier) _sums;

    public User User => user;

    public int Index => (int)user;

    public PayloadStore Payload { get; } = new(BurstFormat.Capacity(split, user));

    public long Found { get; private set; }

    public bool SawUnknownVersion { get; private set; }

    /// <summary>Gets the last burst that failed, and the other user's part of it.</summary>
    public (long Position, UserReport Own, UserReport Other)? Failure { get; private set; }

    /// <summary>Gets the samples by which this user came after user 1, in the first burst that had both.</summary>
    public double? Lateness { get; private set; }

    public double SnrDb => _sums.SnrDb / Found;

    public double Carrier => _sums.Carrier / Found;

    public void Add(Burst burst)
    {
        (UserReport own, UserReport other) = (burst.Of(user), burst.Of(user == User.One ? User.Two : User.One));
        if (own.Status == BurstStatus.Absent)
        {
            return;
        }

        (Found, _sums) = (Found + 1, (_sums.SnrDb + own.SnrDb, _sums.Carrier + own.CarrierOffset));
        Lateness ??= other.Status == BurstStatus.Absent ? null : own.Delay - burst.Of(User.One).Delay;
        SawUnknownVersion |= own.Status == BurstStatus.UnknownVersion;
        Failure = own.Status == BurstStatus.Failed ? (burst.Position, own, other) : Failure;
        if (own.Status == BurstStatus.Passed)
        {
            Payload.Add(own);
        }
    }

    public void Dispose() => Payload.Dispose();
}
