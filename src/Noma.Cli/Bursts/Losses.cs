using Noma.Cli.Links;
using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Finds why each burst failed, from its measurements and its neighbours, and counts the causes for each user.</summary>
internal sealed class Losses(Func<User, int?> givenLevels, Func<User, int> measuredLevels)
{
    /// <summary>The samples around a burst in which its neighbours start: the next two of its own user, and those that overlap it.</summary>
    private static readonly double Reach = 2.5 * BurstFormat.Samples;

    private readonly List<Heard> _recent = [];
    private readonly Queue<Heard> _waiting = [];
    private readonly Dictionary<(User User, Cause Cause), (long Count, string Example)> _counts = [];

    private enum Cause
    {
        Dropped,
        Noise,
        Collision,
        Buried,
        Interference,
        Unknown,
        CutOff,
    }

    /// <summary>Takes the bursts of both users, in order.</summary>
    public void Add(Heard heard)
    {
        Judge(heard.Time - Reach, double.PositiveInfinity);
        _recent.RemoveAll(other => other.Time < heard.Time - (2 * Reach));
        _recent.Add(heard);
        if (heard.Report.Status == BurstStatus.Failed)
        {
            _waiting.Enqueue(heard);
        }
    }

    /// <summary>Ends a recording that is as long as some samples of the bursts.</summary>
    public void Finish(double samples) => Judge(double.PositiveInfinity, samples);

    /// <summary>Names the commonest cause of a user's failures, or gives null if none failed.</summary>
    public string? Commonest(User user) =>
        _counts.Where(each => each.Key.User == user).OrderByDescending(each => each.Value.Count).ThenBy(each => each.Key.Cause).FirstOrDefault().Value.Example;

    private void Judge(double before, double end)
    {
        while (_waiting.TryPeek(out Heard? heard) && heard.Time < before)
        {
            (Cause cause, string example) = Explain(_waiting.Dequeue(), end);
            _counts[(heard.User, cause)] = (_counts.GetValueOrDefault((heard.User, cause)).Count + 1, example);
        }
    }

    private (Cause, string) Explain(Heard own, double end)
    {
        // The size of a burst that failed may be a guess. Under a user who failed too and came at another time, its noise may be unknown.
        int? given = givenLevels(own.User);
        (double snrDb, double sinrDb, double neededDb) = (own.Report.SnrDb, own.Report.SinrDb, Advice.NeededDb(given ?? measuredLevels(own.User)) + 1);
        Heard? next = _recent.Find(heard => heard.User == own.User && heard.Time > own.Time && heard.Time < own.Time + Reach);
        Heard? other = _recent.Where(heard => heard.User != own.User && heard.Overlaps(own)).OrderBy(heard => heard.Passed).FirstOrDefault();
        if (own.Position + BurstFormat.Samples > end + 32)
        {
            return (Cause.CutOff, "The recording ends within a burst.");
        }

        if (next is not null && BurstRuns.Steps(next.Time - own.Time) is null)
        {
            double late = Math.IEEERemainder(next.Time - own.Time, BurstFormat.Samples);
            return (Cause.Dropped, Invariant($"Samples were dropped: the burst after one that failed came {Math.Abs(late):F0} samples {(late < 0 ? "early" : "late")}. Look for overruns and underruns, and lower the sample rate."));
        }

        return snrDb < neededDb && sinrDb > snrDb - 6 && (other is not { Passed: false } || Math.Abs(other.Time - own.Time) < 32)
                ? (Cause.Noise, Invariant($"Its SNR of {snrDb:F1} dB is too low."))
            : other is { Passed: false }
                ? (Cause.Collision, Invariant($"It collided with a burst of user {(int)other.User} that failed too, which left an SINR of {sinrDb:F1} dB. Send with --loop, or set the powers as the change rows say."))
            : sinrDb >= neededDb
                ? (Cause.Unknown, Invariant($"Its SINR of {sinrDb:F1} dB would do. Check that no radio drops samples{(given is null ? "" : $", and that it sends {Qam.Name(given.Value)}")}."))
            : other is not null && other.Report.SnrDb - snrDb > Advice.DepthDb - neededDb - 6
                ? (Cause.Buried, Invariant($"What was left of user {(int)other.User} after cancellation gave an SINR of {sinrDb:F1} dB. Send with --loop, or set the powers as the change rows say."))
            : (Cause.Interference, Invariant($"Its SNR is {snrDb:F1} dB, but interference or distortion left an SINR of {sinrDb:F1} dB. Look for other signals, and for a transmitter that clips."));
    }
}
