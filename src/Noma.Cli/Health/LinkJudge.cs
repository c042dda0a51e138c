namespace Noma.Cli.Health;

/// <summary>Judges a recording stretch by stretch: it estimates each user's error rate, and finds where its bits stop being trustworthy.</summary>
/// <remarks>
/// Each stretch's miss is measured on vectors. One that stands out is examined: gains and DC are fitted to it, following on from the last
/// fit, and the errors are the bits that this fit decides otherwise. All other stretches count as white noise.
/// </remarks>
/// <param name="link">The link that decides the samples.</param>
/// <param name="isSoft">Whether a decoder follows, which bears far more noise.</param>
/// <param name="isRounded">Whether the metadata says that the samples are the link's points, rounded to integers.</param>
/// <param name="position">The first sample's place in the recording.</param>
internal sealed class LinkJudge(ReceivedLink link, bool isSoft, bool isRounded, long position)
{
    private const int Length = 256;

    /// <summary>Past this many samples, one stretch in <see cref="Stride"/> stands for the rest while nothing is being followed.</summary>
    private const long SeenWhole = 1 << 20;
    private const int Stride = 64;

    /// <summary>Examining is slow, so it has a budget: this many stretches, and one more for each 2^17 samples.</summary>
    private const int Budget = 4096;

    /// <summary>The error rates that count as untrustworthy: from a wrong link, and from noise in bits and in LLRs.</summary>
    private const double MostFromMisfit = 0.01;
    private const double MostInBits = 0.03;
    private const double MostInLlrs = 0.15;

    /// <summary>The standard deviations by which misses must exceed the limit, summed over stretches.</summary>
    private const double Alarm = 5;

    private readonly NoiseCurve _curve = new(link);
    private readonly double _spacingSquared = link.Spacing * link.Spacing;
    private readonly double _power = link.Rms * link.Rms;
    private readonly bool _forgivesRounding = isRounded && link.SurvivesRounding;
    private readonly Verdict[] _users = [new(), new()];
    private readonly Iq[] _room = new Iq[Length * link.Channels];
    private double[]? _limits;
    private Fit? _followed;
    private (double Miss, long Samples) _steady;
    private (double Miss, long Samples) _rough;
    private long _seen;
    private long _examined;

    /// <summary>Where a stretch is next examined though it does not stand out, which finds faults that were always there.</summary>
    private long _nextRoutine;

    private bool CanExamine => link.Channels == 1 && _examined < Budget + (_seen >> 17);

    /// <summary>Gets the place in the recording of the stretch in hand.</summary>
    private long Now => position + _seen;

    /// <summary>Gives the estimated error rate of user 1 (0) or 2 (1), or null if it is silent or nothing was judged.</summary>
    public double? Rate(int user) => IsSilent(user) || _seen == 0 ? null : Math.Min(0.5, (_users[user].Errors + Errors(user, _steady) + Errors(user, _rough)) / _seen);

    /// <summary>Gives one warning for each cause, which names the users that it has hit.</summary>
    public IEnumerable<string> Warnings() =>
        from user in Enumerable.Range(0, 2)
        where !IsSilent(user) && _users[user].Lost is not null
        let lost = _users[user].Lost!.Value
        group (Name: Invariant($"user {user + 1}"), lost.Position) by lost.Cause into hit
        let users = string.Join(" and ", hit.Select(each => each.Name))
        select Invariant($"the samples do not fit the grid from sample {hit.Min(each => each.Position)}, so the bits of {users} cannot be trusted. Likely cause: {hit.Key}.");

    /// <summary>Takes the next samples, which come one channel after the other.</summary>
    public void Add(ReadOnlySpan<Iq> samples)
    {
        _limits ??= [.. Enumerable.Range(0, 2).Select(user => _curve.MissAt(user, isSoft ? MostInLlrs : MostInBits))];
        int count = samples.Length / link.Channels;
        for (int start = 0, weight; start < count; start += weight, _seen += weight)
        {
            weight = Math.Min(count - start, _seen < SeenWhole || (_followed is not null && CanExamine) ? Length : Stride * Length);

            // A short last stretch reaches back, so that it has enough samples to judge.
            int length = Math.Min(Length, count);
            for (int channel = 0; channel < link.Channels; channel++)
            {
                samples.Slice((channel * count) + Math.Min(start, count - length), length).CopyTo(_room.AsSpan(channel * length));
            }

            Judge(length == Length ? _room : _room[..(length * link.Channels)], weight);
        }
    }

    private bool IsSilent(int user) => (user == 0 ? link.Split.M1 : link.Split.M2) == 1;

    private double Errors(int user, (double Miss, long Samples) pool) => pool.Samples == 0 ? 0 : pool.Samples * _curve.Rate(user, pool.Miss / pool.Samples);

    private void Judge(Iq[] samples, int weight)
    {
        if (!Parts.AreFinite(samples))
        {
            int bad = samples.Count(sample => !Parts.AreFinite([sample]));
            Array.ForEach(_users, user => user.Errors += 0.5 * weight * bad / samples.Length);
            return;
        }

        (double miss, double spread) = (link.Miss(samples), 1 / Math.Sqrt(samples.Length));
        miss = _forgivesRounding && miss <= 0.5 && IsOnlyRounded(samples) ? 0 : miss;
        bool standsOut = _followed is not null || _seen >= _nextRoutine || miss > (_steady.Miss / Math.Max(1, _steady.Samples) * (1 + (4 * spread))) + (1e-3 * _spacingSquared)
            || Parts.Power(samples) < 0.4 * _power;
        _nextRoutine = _seen >= _nextRoutine ? _seen + (16 * Length) + (_seen / 4) : _nextRoutine;
        Stretch? stretch = standsOut && CanExamine && samples.Length >= 32 ? new(link, samples) : null;
        if (stretch is null || !Examine(stretch, samples, miss, weight))
        {
            CountAsNoise(samples, miss, spread, weight);
        }
    }

    private bool IsOnlyRounded(Iq[] samples) => link.Samples(link.Levels(samples)).Zip(samples).All(pair => Math.Max(Math.Abs(pair.First.I - pair.Second.I), Math.Abs(pair.First.Q - pair.Second.Q)) < 0.501);

    /// <summary>Tells whether something other than noise explains the stretch, and if so counts its errors.</summary>
    private bool Examine(Stretch stretch, Iq[] samples, double miss, int weight)
    {
        _examined++;
        Fit last = _followed ?? Fit.Of(link);
        if (stretch.Leaver(miss) is { } leaver)
        {
            _followed = last;
            CountMisfit(samples, leaver == 0 ? last with { Gain1 = 0 } : last with { Gain2 = 0 }, 0, weight, Invariant($"user {leaver + 1} has left"), leaver);
            return true;
        }

        if (stretch.IsSilent(miss))
        {
            Array.ForEach(_users, user => user.Count(0.5, weight, (Now, stretch.Cause(miss))));
            return true;
        }

        if (miss > 0 && stretch.Clipping() is var (level, share))
        {
            _followed = last;
            CountClipping(level, share, weight);
            return true;
        }

        return Follow(stretch, samples, last, miss, weight);
    }

    /// <summary>Tells whether other gains or a DC offset explain the stretch, and if so counts its errors.</summary>
    private bool Follow(Stretch stretch, Iq[] samples, Fit last, double miss, int weight)
    {
        // No wrong gain that moves a point past a boundary leaves so small a miss.
        if ((_followed is null && miss < 0.06 * _spacingSquared) || stretch.Follow(last) is not var (fit, rest))
        {
            return false;
        }

        // A fit that the link's own points match as well is the link, unless it was followed there: a quarter turn looks like none.
        if (fit.Shift(link) < 0.3 * link.Spacing || (_followed is null && rest > 0.7 * miss))
        {
            _followed = null;
            return false;
        }

        _followed = fit;
        CountMisfit(samples, fit, rest, weight, stretch.Cause(fit));
        return true;
    }

    /// <summary>A clipped part loses about half its bits of any user whose outer cell lies past the level.</summary>
    private void CountClipping(double level, double share, int weight)
    {
        for (int user = 0; user < 2; user++)
        {
            (int levels, double own, double other) = user == 0 ? (link.Split.M1, link.Gain1.Magnitude, link.Gain2.Magnitude) : (link.Split.M2, link.Gain2.Magnitude, link.Gain1.Magnitude);
            bool isHit = own <= other || level < (levels - 2) * own;
            _users[user].Count(isHit ? share / 2 : 0, weight, isHit ? (Now, Invariant($"clipping at {level:G3}")) : null);
        }
    }

    /// <summary>Counts the bits that a better fit decides otherwise, or the errors of the noise that it leaves if those are more.</summary>
    private void CountMisfit(Iq[] samples, Fit fit, double miss, int weight, string cause, int? leaver = null)
    {
        ((byte[] One, byte[] Two) written, (byte[] One, byte[] Two) better) = (link.Bits(samples), fit.Bits(link.Split, samples));
        for (int user = 0; user < 2; user++)
        {
            double rate = user == leaver ? 0.5 : user == 0 ? NoiseCurve.Difference(written.One, better.One) : NoiseCurve.Difference(written.Two, better.Two);
            _users[user].Count(Math.Max(rate, _curve.Rate(user, miss)), weight, rate < MostFromMisfit ? null : (Now, cause));
        }
    }

    /// <summary>Pools the miss, and runs a cumulative-sum test of it against each user's limit.</summary>
    private void CountAsNoise(Iq[] samples, double miss, double spread, int weight)
    {
        ref (double Miss, long Samples) pool = ref _steady.Samples > 0 && miss > Math.Max(0.1 * _spacingSquared, _steady.Miss / _steady.Samples * (1 + (5 * spread))) ? ref _rough : ref _steady;
        pool = (pool.Miss + (miss * weight), pool.Samples + weight);
        for (int user = 0; user < 2; user++)
        {
            Verdict verdict = _users[user];
            verdict.Since = verdict.Excess == 0 ? Now : verdict.Since;
            verdict.Excess = _limits![user] == 0 ? 2 * Alarm : Math.Max(0, verdict.Excess + (((miss / _limits[user]) - 1) / spread) - 0.25);
            if (verdict.Excess > Alarm && !verdict.IsSettled(Now))
            {
                verdict.Lose(verdict.Since, Now, _limits[user] == 0 ? "the users' points coincide at these gains" : link.Channels > 1 ? Stretch.Unknown : new Stretch(link, samples).Cause(miss));
            }
        }
    }
}
