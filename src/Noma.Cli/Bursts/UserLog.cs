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

    public long Passed => _ofPassed.Count;

    public bool SawUnknownVersion { get; private set; }

    /// <summary>Gets the samples by which this user came after user 1, in the first two bursts that overlapped.</summary>
    public double? Lateness => _ofPassed.Lateness ?? _ofAll.Lateness;

    public int Levels => Best.Last!.Report.Levels;

    public double PowerDb => Best.PowerDb / Best.Count;

    public double Carrier => Best.Carrier / Best.Count;

    private Measures Best => _ofPassed.Count > 0 ? _ofPassed : _ofAll;

    public void Add(Heard heard, UserLog other)
    {
        _ofAll.Add(heard, other._ofAll);
        SawUnknownVersion |= heard.Report.Status == BurstStatus.UnknownVersion;
        if (heard.Passed)
        {
            _ofPassed.Add(heard, other._ofPassed);
            Payload.Add(heard);
        }
    }

    /// <summary>Says in a few words how far the payload has come.</summary>
    public override string ToString() => Found == 0 ? Invariant($"user {Index}: none heard")
        : Invariant($"user {Index}: {Passed} of {Found} passed, {(Payload.IsWhole ? "whole" : Payload.Missing is > 0 and int missing ? $"{missing} missing" : "not whole")}");

    public void Dispose() => Payload.Dispose();

    /// <summary>The sums over some of a user's bursts.</summary>
    private sealed class Measures
    {
        public long Count { get; private set; }

        public double PowerDb { get; private set; }

        public double Carrier { get; private set; }

        public double? Lateness { get; private set; }

        public Heard? Last { get; private set; }

        public void Add(Heard heard, Measures other)
        {
            (Count, PowerDb, Carrier, Last) = (Count + 1, PowerDb + heard.Report.PowerDb, Carrier + heard.Report.CarrierOffset, heard);
            if (Lateness is null && other.Last is { } theirs && theirs.Overlaps(heard))
            {
                (Lateness, other.Lateness) = heard.User == User.One ? (0.0, theirs.Time - heard.Time) : (heard.Time - theirs.Time, 0.0);
            }
        }
    }
}
