using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// Successive interference cancellation (SIC) over the stream. It owns the residual and the pending bursts, in the order of their starts.
/// It searches for more, gives each an iteration while any gains from it, and tells when the first can be handed over.
/// </summary>
internal sealed class SicScheduler
{
    /// <summary>
    /// The samples after its start at which a burst is handed over, whatever it still waits for.
    /// More decodes longer chains of collisions, and adds latency.
    /// </summary>
    public const int Patience = (3 * Length) + 512;

    /// <summary>The most samples between two users' bursts that are handed over as one.</summary>
    private const int Together = 6 * Size;

    /// <summary>The samples past a burst's end that an iteration may touch, if its start moves.</summary>
    private const int Margin = 4 * Size;

    /// <summary>Each user has at most four whole bursts within the patience. The rest is for false finds, and for bursts that were cut short.</summary>
    private const int MostPending = 12;

    /// <summary>
    /// The further iterations that a burst earns when it is first tried and when it passes, and the most that are saved up. Easy bursts
    /// thus pay for hard ones, and a stream that never decodes takes a bounded time.
    /// </summary>
    private const int Earned = 3;
    private const int MostSaved = 24;

    /// <summary>The match above which no other look at the same preamble is taken. Less saves time, and may keep a poor start.</summary>
    private const double SureMatch = 0.8;

    /// <summary>How much stronger an overlapping burst must be for this one to wait for it. Between closer powers, either may go first.</summary>
    private const double Stronger = 1.6;

    /// <summary>The samples that stay readable: those of the oldest burst that is held, and of a search just before it.</summary>
    private const int Kept = Patience + 4096;

    private readonly Residual _stream;
    private readonly Residual _copy;
    private readonly Pattern[] _patterns = [new(new(User.One)), new(new(User.Two))];
    private readonly PreambleDetector _detector;
    private readonly SicIteration _iteration;
    private readonly List<BurstContext> _pending = new(MostPending);
    private readonly Comparison<BurstContext> _byStart = static (left, right) => left.Start.CompareTo(right.Start);
    private readonly Stack<BurstContext> _spare;

    // Where the search has got to, the last start that was handed over, and each user's first start that may still be a new burst.
    private readonly long[] _free = new long[2];
    private long _searched;
    private long _handed;
    private long _iterations;
    private int _saved;
    private double _scale;
    private bool _hasCopy;

    public SicScheduler(int antennas, Modem modem, Split[] splits)
    {
        (_stream, _copy) = (new(antennas, Kept), new(antennas, (Length + Together + (2 * Margin)) / 2));
        (_detector, _iteration) = (new(antennas, _patterns), new(antennas, _patterns, modem, splits));
        _spare = new(Enumerable.Range(0, MostPending).Select(_ => new BurstContext(antennas)));
        Reset();
    }

    /// <inheritdoc cref="Residual.End"/>
    public long End => _stream.End;

    public bool IsEmpty => _pending.Count == 0;

    /// <summary>Starts a new stream. No burst is pending.</summary>
    public void Reset()
    {
        (_searched, _handed, _free[0], _free[1], _saved) = (-Preamble, -Length, -Length, -Length, MostSaved);
        _detector.Forget();
        _iteration.Reset();
        _stream.Reset(-FrontEnd.Lag);
    }

    /// <summary>Takes the front end's next hop, and does all that it allows.</summary>
    public void Advance(FrontEnd frontEnd)
    {
        _stream.Append(frontEnd);
        _scale = frontEnd.Scale;
        long from = _searched;
        _searched = Math.Max(from, (_stream.End - PreambleDetector.Reach) & -Size);
        Search(from, _searched);
        while (Next() is { } burst)
        {
            if (!burst.WasTried && Partner(burst) is { WasTried: false } other && IsWhole(other) && JointDemapper.Serves(burst.Arrival, other.Arrival))
            {
                RunTogether(burst.User == 0 ? burst : other, burst.User == 0 ? other : burst);
            }
            else
            {
                Run(burst);
            }
        }
    }

    /// <summary>Takes the first burst out if it is settled, with the other user's if that started with it. They hold until the next advance.</summary>
    public bool TryTake(out BurstContext? one, out BurstContext? two)
    {
        (one, two, _hasCopy) = (null, null, false);
        while (one is null && two is null && _pending.Count > 0 && IsSettled(_pending[0]) && (Partner(_pending[0]) is not { } partner || IsSettled(partner)))
        {
            ReadOnlySpan<BurstContext?> both = [_pending[0], Partner(_pending[0])];
            foreach (BurstContext? burst in both)
            {
                // A last iteration measures it with the others taken off.
                if (burst is { IsKnown: true, IsStale: true })
                {
                    _iteration.Run(_stream, burst);
                }
            }

            foreach (BurstContext? burst in both)
            {
                if (burst is not null)
                {
                    Retire(burst);
                    (one, two) = !burst.IsLocked ? (one, two) : burst.User == 0 ? (burst, two) : (one, burst);
                }
            }
        }

        return one is not null || two is not null;
    }

    /// <summary>Writes the equalized cells of a burst that was just taken. It works on a copy of the residual, so later bursts do not depend on it.</summary>
    public void CopyPoints(BurstContext? one, BurstContext? two, BurstContext wanted, Span<Iq> points)
    {
        if (!_hasCopy)
        {
            (long first, long second) = ((one ?? two)!.Start, (two ?? one)!.Start);
            _copy.CopyFrom(_stream, Math.Min(first, second) - Margin, Math.Max(first, second) + Length + Margin);
            _hasCopy = true;
        }

        // Users whom the joint receiver has decoded are both still in the stream.
        foreach (BurstContext? burst in (ReadOnlySpan<BurstContext?>)[one, two])
        {
            if (burst is { IsCancelled: false })
            {
                _iteration.Run(_copy, burst);
            }
        }

        _iteration.CopyPoints(_copy, wanted, points);
    }

    private static long FirstFree(BurstContext burst) => burst.Start + (burst.IsKnown ? Length - (4 * BurstContext.LeastOverlap) : Preamble);

    /// <summary>Tells whether a burst keeps its user from starting another.</summary>
    private static bool Excludes(BurstContext burst, long start) => start > burst.Start - Preamble && start < FirstFree(burst);

    private bool IsWhole(BurstContext burst) => burst.End + Margin <= _stream.End;

    private bool IsOverdue(BurstContext burst) => burst.Start + Patience <= _stream.End || (_spare.Count == 0 && burst == _pending[0] && IsWhole(burst));

    private void Retire(BurstContext burst)
    {
        _pending.Remove(burst);
        _spare.Push(burst);
        (_handed, _free[burst.User]) = burst.IsLocked ? (Math.Max(_handed, burst.Start), FirstFree(burst)) : (_handed, _free[burst.User]);
    }

    private BurstContext? Partner(BurstContext burst)
    {
        foreach (BurstContext other in _pending)
        {
            if (other.Pattern != burst.Pattern && Math.Abs(other.Start - burst.Start) <= Together)
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>
    /// Tells whether every burst that could still help has had an iteration:
    /// those that overlap it and, if it has failed, those that overlap them.
    /// </summary>
    private bool IsSettled(BurstContext burst)
    {
        long reach = burst.End;
        foreach (BurstContext other in _pending)
        {
            reach = !burst.IsKnown && other.Overlaps(burst) ? Math.Max(reach, other.End) : reach;
        }

        foreach (BurstContext other in _pending)
        {
            if ((!other.WasTried || !IsWhole(other)) && other.Start < reach - BurstContext.LeastOverlap)
            {
                return IsOverdue(burst);
            }
        }

        return true;
    }

    /// <summary>Picks the burst that has waited longest for an iteration that it needs. Among new ones, that is the strongest.</summary>
    private BurstContext? Next()
    {
        BurstContext? next = null;
        foreach (BurstContext burst in _pending)
        {
            if (burst.IsStale && (_saved > 0 || burst.Priority <= 0) && IsWhole(burst) && Needs(burst) && (next is null || (burst.Priority, -burst.Arrival.Power).CompareTo((next.Priority, -next.Arrival.Power)) < 0))
            {
                next = burst;
            }
        }

        return next;
    }

    /// <summary>
    /// Tells whether an iteration would be of use now.
    /// A known burst needs one only for the sake of others, and any other waits for those that are stronger or start with it.
    /// </summary>
    private bool Needs(BurstContext burst)
    {
        (bool helps, bool waits) = (!burst.IsCancelled, false);
        foreach (BurstContext other in _pending)
        {
            helps |= other.Overlaps(burst) && other.IsCancelled && !other.IsKnown;
            waits |= other.Overlaps(burst) && !other.WasTried && (other.Arrival.Power > Stronger * burst.Arrival.Power || (!IsWhole(other) && JointDemapper.Serves(burst.Arrival, other.Arrival)));
        }

        return burst.IsKnown ? helps : !waits || IsOverdue(burst);
    }

    private void RunTogether(BurstContext one, BurstContext two)
    {
        _iteration.RunTogether(_stream.Samples, one, two);

        // With both users known nothing can hide under them, so neither needs to be cancelled. With one known, it goes first.
        foreach (BurstContext burst in (ReadOnlySpan<BurstContext>)[one, two])
        {
            (burst.WasTried, burst.IsStale, burst.Priority) = (true, !(one.IsKnown && two.IsKnown), burst.IsKnown ? -1 : 0);
        }

        _pending.Sort(_byStart);
    }

    private void Run(BurstContext burst)
    {
        bool wasKnown = burst.IsKnown, isCleaner = _iteration.Run(_stream, burst);
        _saved = Math.Min(_saved + (burst.Priority <= 0 ? Earned : -1) + (burst.IsKnown && !wasKnown ? Earned : 0), MostSaved);
        (burst.WasTried, burst.Priority, burst.IsStale) = (true, ++_iterations, isCleaner && !burst.IsKnown);
        _pending.Sort(_byStart);
        if (isCleaner)
        {
            foreach (BurstContext other in _pending)
            {
                other.IsStale |= other.Overlaps(burst);
            }

            _detector.Forget();
            Search((burst.Start - Preamble) & -Size, Math.Min(burst.End, _searched));
        }
    }

    private void Search(long from, long to)
    {
        for (long position = from; position < to; position += Size)
        {
            if (UsersToTry(position) is > 0 and int users && _detector.Repeats(_stream.Samples, position, out double carrier) && _detector.Identify(_stream.Samples, position, carrier, users) is { } arrival)
            {
                Add(arrival);
            }
        }
    }

    /// <summary>Makes a mask of the users whose preamble may start near a position, and is not well known already.</summary>
    private int UsersToTry(long position)
    {
        int users = 3;
        foreach (BurstContext burst in _pending)
        {
            users &= (burst.IsLocked || burst.Arrival.Match > SureMatch) && Excludes(burst, position - burst.Pattern.PreambleStart) ? ~(1 << burst.User) : 3;
        }

        return users;
    }

    /// <summary>Adds a burst, unless it comes too late or its user is busy. A better match replaces one that the pilots have not confirmed.</summary>
    private void Add(Arrival arrival)
    {
        BurstContext? rival = null;
        foreach (BurstContext other in _pending)
        {
            rival = other.User == arrival.User && Excludes(other, arrival.Start) && rival is not { IsLocked: true } ? other : rival;
        }

        bool isLate = arrival.Start < Math.Max(Math.Max(_handed, _free[arrival.User]), _stream.End - Patience);
        if (isLate || (rival is null ? _spare.Count == 0 : rival.IsLocked || rival.Arrival.Match >= arrival.Match))
        {
            return;
        }

        if (rival is null)
        {
            _pending.Add(rival = _spare.Pop());
        }

        rival.Begin(_patterns[arrival.User], arrival, _scale, _iteration.FirstSize(arrival.User));
        _pending.Sort(_byStart);
    }
}
