namespace Noma;

/// <summary>One user's modulator with a precoder for each sample. It views the caller's span.</summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <remarks>A precoder with a part that is NaN or beyond ±1e35 sends zero.</remarks>
/// <example>
/// <code>
/// Uplink.Design(channels1, channels2, precoders1, precoders2, distances, coarse);
/// new SubcarrierTransmitter&lt;Uplink&gt;(User.One, precoders1).Modulate(bits1, x1);
/// </code>
/// </example>
public readonly ref struct SubcarrierTransmitter<TScheme>
    where TScheme : struct, INomaScheme
{
    private readonly Split _split;
    private readonly User _user;
    private readonly SubcarrierPrecoders _precoders;

    /// <summary>Makes a transmitter for a declared pair.</summary>
    /// <param name="user">The user.</param>
    /// <param name="precoders">The precoder of each sample.</param>
    /// <exception cref="ArgumentException"><paramref name="user"/> is not a user, or the scheme has several splits.</exception>
    public SubcarrierTransmitter(User user, ReadOnlySpan<Iq> precoders)
        : this(TScheme.OnlySplit, user, precoders)
    {
    }

    /// <summary>Makes a transmitter for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="user">The user.</param>
    /// <param name="precoders">The precoder of each sample.</param>
    /// <exception cref="ArgumentException"><paramref name="user"/> is not a user, or the scheme has no such split.</exception>
    public SubcarrierTransmitter(Split split, User user, ReadOnlySpan<Iq> precoders)
    {
        Require.Served<TScheme>(split);
        Require.User(user);
        _split = split;
        _user = user;
        _precoders = new(precoders);
    }

    /// <inheritdoc cref="Transmitter{TScheme}.Modulate(ReadOnlySpan{byte}, Span{Iq})"/>
    public void Modulate(ReadOnlySpan<byte> bits, Span<Iq> samples) => Modulator<TScheme>.Run(_split, _user, _precoders, bits, samples, 1);

    /// <inheritdoc cref="Transmitter{TScheme}.Modulate(ReadOnlySpan{byte}, Span{Iq16}, float)"/>
    public void Modulate(ReadOnlySpan<byte> bits, Span<Iq16> samples, float scale) => Modulator<TScheme>.Run(_split, _user, _precoders, bits, samples, scale);

    /// <summary>Formats the split and the user, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"SubcarrierTransmitter {{ Split = {_split}, User = {_user} }}";
}
