namespace Noma.Radio;

/// <summary>A burst that a receiver has found. It views the receiver, and holds until the handler returns.</summary>
public readonly ref struct Burst
{
    private readonly BurstDecoder? _decoder;

    internal Burst(BurstDecoder decoder, long position)
    {
        _decoder = decoder;
        Position = position;
    }

    /// <summary>Gets the sample of the stream at which user 1's burst starts, or user 2's if it is alone.</summary>
    public long Position { get; }

    private BurstDecoder Decoder => _decoder ?? throw new InvalidOperationException("A burst comes from a receiver.");

    /// <summary>Gives what was received from a user.</summary>
    /// <param name="user">The user.</param>
    /// <returns>The report.</returns>
    /// <exception cref="ArgumentException">It is not a user.</exception>
    public UserReport Of(User user) => Decoder.Of(user).Report;

    /// <summary>Writes a user's channel on subcarriers −26 to −1 and 1 to 26, in the samples' unit. An absent user's is 0.</summary>
    /// <param name="user">The user.</param>
    /// <param name="antenna">The antenna, from 0.</param>
    /// <param name="gains">Receives 52 gains.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the span is too short.</exception>
    public void CopyChannel(User user, int antenna, Span<Iq> gains)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)antenna, (uint)Decoder.Antennas, nameof(antenna));
        ArgumentOutOfRangeException.ThrowIfLessThan(gains.Length, Layout.Tones, nameof(gains));
        UserChannel channel = Decoder.Of(user).Channel;
        for (int tone = 0; tone < Layout.Tones; tone++)
        {
            gains[tone] = channel.IsPresent ? (Iq)(channel.Response(antenna)[tone] * (Math.Sqrt(Layout.Tones) / Layout.Size)) : default;
        }
    }

    /// <summary>Writes a user's first points as they arrived, equalised and with the other's decisions taken off. Without noise they are odd levels.</summary>
    /// <param name="user">The user.</param>
    /// <param name="points">Receives the points.</param>
    /// <returns>Their number: at most 4,224, and 0 for an absent user.</returns>
    /// <exception cref="ArgumentException">It is not a user.</exception>
    public int CopyPoints(User user, Span<Iq> points) => Decoder.CopyPoints(user, points);
}
