namespace Noma.Radio;

/// <summary>
/// One user's burst, or those of both users if they start within 384 samples of each other. It views the receiver, and holds until the handler returns.
/// </summary>
public readonly ref struct Burst
{
    private readonly SicScheduler? _scheduler;
    private readonly BurstContext? _one;
    private readonly BurstContext? _two;
    private readonly ReadOnlySpan<NoiseFloor> _floors;

    internal Burst(SicScheduler scheduler, BurstContext? one, BurstContext? two, ReadOnlySpan<NoiseFloor> floors)
    {
        (_scheduler, _one, _two, Position) = (scheduler, one, two, (one ?? two)!.Start);
        _floors = floors;
    }

    /// <summary>Gets the sample of the stream at which user 1's burst starts, or user 2's if it is alone.</summary>
    public long Position { get; }

    /// <summary>Gives what was received from a user.</summary>
    /// <param name="user">The user.</param>
    /// <returns>The report.</returns>
    /// <exception cref="ArgumentException">It is not a user.</exception>
    public UserReport Of(User user) => ContextOf(user)?.Describe(Position, _floors) ?? default;

    /// <summary>Writes a user's channel at its preamble, on subcarriers −26 to −1 and 1 to 26, in the samples' unit. An absent user's is 0.</summary>
    /// <param name="user">The user.</param>
    /// <param name="antenna">The antenna, from 0.</param>
    /// <param name="gains">Receives 52 gains.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the span is too short.</exception>
    public void CopyChannel(User user, int antenna, Span<Iq> gains)
    {
        BurstContext? context = ContextOf(user);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)antenna, (uint)_floors.Length, nameof(antenna));
        ArgumentOutOfRangeException.ThrowIfLessThan(gains.Length, Layout.Tones, nameof(gains));
        gains[..Layout.Tones].Clear();
        context?.Channel.WriteAtPreamble(context.Pattern, antenna, context.Start, context.Channel.Unit / context.Scale, gains);
    }

    /// <summary>
    /// Writes a user's first points as they arrived, equalised and with the other user's estimate taken off. Without noise they are odd levels.
    /// </summary>
    /// <param name="user">The user.</param>
    /// <param name="points">Receives the points.</param>
    /// <returns>Their number: at most 4,224, and 0 for an absent user.</returns>
    /// <exception cref="ArgumentException">It is not a user.</exception>
    public int CopyPoints(User user, Span<Iq> points)
    {
        if (ContextOf(user) is not { } context)
        {
            return 0;
        }

        points = points[..Math.Min(points.Length, Layout.Cells)];
        _scheduler!.CopyPoints(_one, _two, context, points);
        return points.Length;
    }

    private BurstContext? ContextOf(User user) => _scheduler is null ? throw new InvalidOperationException("A burst comes from a receiver.")
        : user == User.One ? _one
        : user == User.Two ? _two
        : throw new ArgumentOutOfRangeException(nameof(user), "It must be User.One or User.Two.");
}
