using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>What one user did over a recording: its payload, and its measurements. Those come from the bursts that passed, if any did.</summary>
internal sealed class UserLog(User user) : IDisposable
{
    private readonly Measures _ofPassed = new();
    private readonly Measures _ofAll = new();

    public User User => user;

    public int Index => (int)user;

    public PayloadStore Payload { get; } = new();

    public long Found => _ofAll.Count;

    public bool SawUnknownVersion { get; private set; }

    /// <summary>Gets the last burst that failed, and one of the other user that overlapped it and failed too.</summary>
    public (Heard Own, Heard? Other)? Failure { get; private set; }

    /// <summary>Gets the samples by which this user came after user 1, in the first two bursts that overlapped.</summary>
    public double? Lateness => _ofPassed.Lateness ?? _ofAll.Lateness;

    public int Levels => Best.Last!.Report.Levels;

    public double SnrDb => Best.SnrDb / Best.Count;

    public double Carrier => Best.Carrier / Best.Count;

    private Measures Best => _ofPassed.Count > 0 ? _ofPassed : _ofAll;

    public void Add(Heard heard, UserLog other)
    {
        _ofAll.Add(heard, other._ofAll);
        SawUnknownVersion |= heard.Report.Status == BurstStatus.UnknownVersion;
        if (heard.Passed)
        {
            _ofPassed.Add(heard, other._ofPassed);
            Payload.Add(heard.Report, heard.Payload);
        }
        else if (heard.Report.Status == BurstStatus.Failed)
        {
            Failure = (heard, other.Failure?.Own is { } theirs && theirs.Overlaps(heard) ? theirs : null);
            other.Failure = Failure.Value.Other is { } both ? (both, heard) : other.Failure;
        }
    }

    public void Dispose() => Payload.Dispose();

    /// <summary>The sums over some of a user's bursts.</summary>
    private sealed class Measures
    {
        public long Count { get; private set; }

        public double SnrDb { get; private set; }

        public double Carrier { get; private set; }

        public double? Lateness { get; private set; }

        public Heard? Last { get; private set; }

        public void Add(Heard heard, Measures other)
        {
            (Count, SnrDb, Carrier, Last) = (Count + 1, SnrDb + heard.Report.SnrDb, Carrier + heard.Report.CarrierOffset, heard);
            if (Lateness is null && other.Last is { } theirs && theirs.Overlaps(heard))
            {
                (Lateness, other.Lateness) = heard.User == User.One ? (0.0, theirs.Time - heard.Time) : (heard.Time - theirs.Time, 0.0);
            }
        }
    }
}
