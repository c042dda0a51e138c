using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// Keeps the bursts that are in flight, in the order of their starts. It searches the stream for more, gives each a round while any
/// gains from it, and tells when the first can be handed over.
/// </summary>
internal sealed class SicScheduler
{
    /// <summary>The samples after its start at which a burst is handed over, whatever it still waits for.</summary>
    public const int Patience = (3 * Length) + 512;

    /// <summary>The most samples between two users' bursts that are handed over as one.</summary>
    private const int Together = 6 * Size;

    /// <summary>The samples past a burst's end that a round may touch, if its start moves.</summary>
    private const int Margin = 4 * Size;

    /// <summary>Each user has at most four whole bursts within the patience. The rest is for false finds, and for bursts that were cut short.</summary>
    private const int MostFlights = 12;

    /// <summary>
    /// The further rounds that a burst earns when it is first tried and when it passes, and the most that are saved up. Easy bursts
    /// thus pay for hard ones, and a stream that never decodes takes a bounded time.
    /// </summary>
    private const int Earned = 3;
    private const int MostSaved = 24;

    /// <summary>The match above which no other look at the same preamble is taken.</summary>
    private const double SureMatch = 0.8;

    private readonly Residual _stream;
    private readonly FrontEnd _frontEnd;
    private readonly Pattern[] _patterns = [new(new(User.One)), new(new(User.Two))];
    private readonly PreambleDetector _finder;
    private readonly List<BurstContext> _flights = new(MostFlights);
    private readonly Comparison<BurstContext> _byStart = static (left, right) => left.Start.CompareTo(right.Start);
    private readonly Stack<BurstContext> _spare;

    // Where the search has got to, the last start that was handed over, and each user's first start that may still be a new burst.
    private readonly long[] _free = new long[2];
    private long _searched;
    private long _handed;
    private long _turn;
    private int _saved;

    public SicScheduler(Residual stream, FrontEnd frontEnd, Modem modem, Split[] splits)
    {
        (_stream, _frontEnd, _finder, Rounds) = (stream, frontEnd, new(stream, _patterns), new(stream, _patterns, modem, splits));
        _spare = new(Enumerable.Range(0, MostFlights).Select(_ => new BurstContext(stream.Antennas.Length)));
        Reset();
    }

    public SicIteration Rounds { get; }

    public bool IsEmpty => _flights.Count == 0;

    /// <summary>Starts a new stream. No burst is in flight.</summary>
    public void Reset()
    {
        (_searched, _handed, _free[0], _free[1], _saved) = (-Preamble, -Length, -Length, -Length, MostSaved);
        _finder.Forget();
        Rounds.Reset();
    }

    /// <summary>Does all that the stream's new samples allow.</summary>
    public void Advance()
    {
        long from = _searched;
        _searched = Math.Max(from, (_stream.End - PreambleDetector.Reach) & -Size);
        Search(from, _searched);
        while (Next() is { } flight)
        {
            if (flight.Rounds == 0 && Partner(flight) is { Rounds: 0 } other && IsWhole(other) && JointDemapper.Serves(flight, other))
            {
                RunTogether(flight.Pattern.User == 0 ? flight : other, flight.Pattern.User == 0 ? other : flight);
            }
            else
            {
                Run(flight);
            }
        }
    }

    /// <summary>Takes the first burst out of flight if it is settled, with the other user's if that started with it. They hold until the next advance.</summary>
    public bool TryTake(out BurstContext? one, out BurstContext? two)
    {
        (one, two) = (null, null);
        while (one is null && two is null && _flights.Count > 0 && IsSettled(_flights[0]) && (Partner(_flights[0]) is not { } partner || IsSettled(partner)))
        {
            ReadOnlySpan<BurstContext?> both = [_flights[0], Partner(_flights[0])];
            foreach (BurstContext? flight in both)
            {
                // A last round measures it with the others taken off.
                if (flight is { IsKnown: true, IsStale: true })
                {
                    Rounds.Run(flight);
                }
            }

            foreach (BurstContext? flight in both)
            {
                if (flight is not null)
                {
                    Retire(flight);
                    (one, two) = !flight.IsLocked ? (one, two) : flight.Pattern.User == 0 ? (flight, two) : (one, flight);
                }
            }
        }

        return one is not null || two is not null;
    }

    private static long FirstFree(BurstContext flight) => flight.Start + (flight.IsKnown ? Length - (4 * BurstContext.LeastOverlap) : Preamble);

    /// <summary>Tells whether a burst keeps its user from starting another.</summary>
    private static bool Excludes(BurstContext flight, long start) => start > flight.Start - Preamble && start < FirstFree(flight);

    private bool IsWhole(BurstContext flight) => flight.End + Margin <= _stream.End;

    private bool IsOverdue(BurstContext flight) => flight.Start + Patience <= _stream.End || (_spare.Count == 0 && flight == _flights[0] && IsWhole(flight));

    private void Retire(BurstContext flight)
    {
        _flights.Remove(flight);
        _spare.Push(flight);
        (_handed, _free[flight.Pattern.User]) = flight.IsLocked ? (Math.Max(_handed, flight.Start), FirstFree(flight)) : (_handed, _free[flight.Pattern.User]);
    }

    private BurstContext? Partner(BurstContext flight)
    {
        foreach (BurstContext other in _flights)
        {
            if (other.Pattern != flight.Pattern && Math.Abs(other.Start - flight.Start) <= Together)
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>Tells whether every burst that could still help has had a round: those that overlap it and, if it has failed, those that overlap them.</summary>
    private bool IsSettled(BurstContext flight)
    {
        long reach = flight.End;
        foreach (BurstContext other in _flights)
        {
            reach = !flight.IsKnown && other.Overlaps(flight) ? Math.Max(reach, other.End) : reach;
        }

        foreach (BurstContext other in _flights)
        {
            if ((other.Rounds == 0 || !IsWhole(other)) && other.Start < reach - BurstContext.LeastOverlap)
            {
                return IsOverdue(flight);
            }
        }

        return true;
    }

    /// <summary>Picks the burst that has waited longest for a round that it needs. Among new ones, that is the strongest.</summary>
    private BurstContext? Next()
    {
        BurstContext? next = null;
        foreach (BurstContext flight in _flights)
        {
            if (flight.IsStale && (_saved > 0 || flight.Turn <= 0) && IsWhole(flight) && Needs(flight) && (next is null || (flight.Turn, -flight.Arrival.Power).CompareTo((next.Turn, -next.Arrival.Power)) < 0))
            {
                next = flight;
            }
        }

        return next;
    }

    /// <summary>Tells whether a round would be of use now. A known burst needs one only for the sake of others, and any other waits for those that are stronger or start with it.</summary>
    private bool Needs(BurstContext flight)
    {
        (bool helps, bool waits) = (!flight.IsCancelled, false);
        foreach (BurstContext other in _flights)
        {
            helps |= other.Overlaps(flight) && other.IsCancelled && !other.IsKnown;
            waits |= other.Overlaps(flight) && other.Rounds == 0 && (other.Arrival.Power > 1.6 * flight.Arrival.Power || (!IsWhole(other) && JointDemapper.Serves(flight, other)));
        }

        return flight.IsKnown ? helps : !waits || IsOverdue(flight);
    }

    private void RunTogether(BurstContext one, BurstContext two)
    {
        Rounds.RunTogether(one, two);

        // With both users known nothing can hide under them, so neither needs to be cancelled. With one known, it goes first.
        foreach (BurstContext flight in (ReadOnlySpan<BurstContext>)[one, two])
        {
            (flight.Rounds, flight.IsStale, flight.Turn) = (1, !(one.IsKnown && two.IsKnown), flight.IsKnown ? -1 : 0);
        }

        _flights.Sort(_byStart);
    }

    private void Run(BurstContext flight)
    {
        bool wasKnown = flight.IsKnown, isCleaner = Rounds.Run(flight);
        _saved = Math.Min(_saved + (flight.Turn <= 0 ? Earned : -1) + (flight.IsKnown && !wasKnown ? Earned : 0), MostSaved);
        (flight.Rounds, flight.Turn, flight.IsStale) = (flight.Rounds + 1, ++_turn, isCleaner && !flight.IsKnown);
        _flights.Sort(_byStart);
        if (isCleaner)
        {
            foreach (BurstContext other in _flights)
            {
                other.IsStale |= other.Overlaps(flight);
            }

            _finder.Forget();
            Search((flight.Start - Preamble) & -Size, Math.Min(flight.End, _searched));
        }
    }

    private void Search(long from, long to)
    {
        for (long position = from; position < to; position += Size)
        {
            if (UsersToTry(position) is > 0 and int users && _finder.Repeats(position, out double carrier) && _finder.Identify(position, carrier, users) is { } arrival)
            {
                Add(arrival);
            }
        }
    }

    /// <summary>Makes a mask of the users whose preamble may start near a position, and is not well known already.</summary>
    private int UsersToTry(long position)
    {
        int users = 3;
        foreach (BurstContext flight in _flights)
        {
            users &= (flight.IsLocked || flight.Arrival.Match > SureMatch) && Excludes(flight, position - flight.Pattern.PreambleStart) ? ~(1 << flight.Pattern.User) : 3;
        }

        return users;
    }

    /// <summary>Adds a burst, unless it comes too late or its user is busy. A better match replaces one that the pilots have not confirmed.</summary>
    private void Add(Arrival arrival)
    {
        BurstContext? rival = null;
        foreach (BurstContext other in _flights)
        {
            rival = other.Pattern.User == arrival.User && Excludes(other, arrival.Start) && rival is not { IsLocked: true } ? other : rival;
        }

        bool isLate = arrival.Start < Math.Max(Math.Max(_handed, _free[arrival.User]), _stream.End - Patience);
        if (isLate || (rival is null ? _spare.Count == 0 : rival.IsLocked || rival.Arrival.Match >= arrival.Match))
        {
            return;
        }

        if (rival is null)
        {
            _flights.Add(rival = _spare.Pop());
        }

        rival.Begin(_patterns[arrival.User], arrival, _frontEnd.Scale, Rounds.FirstSize(arrival.User));
        _flights.Sort(_byStart);
    }
}
