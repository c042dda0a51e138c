using System.Numerics;

namespace Noma;

/// <summary>One user's modulator: TS 38.211 labels, then the precoder. It is immutable, so threads may share it.</summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <example>
/// <code>
/// var transmitter = new Transmitter&lt;Uplink&gt;(User.Two, precoder);
/// transmitter.Modulate(bits, samples);
/// </code>
/// </example>
public readonly struct Transmitter<TScheme>
    where TScheme : struct, INomaScheme
{
    private readonly UniformPrecoder _precoder;

    /// <summary>Makes a transmitter for a declared pair.</summary>
    /// <param name="user">The user.</param>
    /// <param name="precoder">The factor on the PAM levels. Each part is within ±1e35.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the scheme has no such split.</exception>
    public Transmitter(User user, Complex precoder)
        : this(TScheme.OnlySplit, user, precoder)
    {
    }

    /// <summary>Makes a transmitter for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="user">The user.</param>
    /// <param name="precoder">The factor on the PAM levels. Each part is within ±1e35.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the scheme has no such split.</exception>
    public Transmitter(Split split, User user, Complex precoder)
    {
        Require.Served<TScheme>(split);
        Require.User(user);
        Require.That(
            Math.Abs(precoder.Real) <= UniformPrecoder.Largest && Math.Abs(precoder.Imaginary) <= UniformPrecoder.Largest,
            nameof(precoder),
            "Each part of the precoder must be a number within ±1e35.");
        Split = split;
        User = user;
        Precoder = precoder;
        _precoder = new((float)precoder.Real, (float)precoder.Imaginary);
    }

    /// <summary>Gets the two users' sizes.</summary>
    public Split Split { get; }

    /// <summary>Gets the user.</summary>
    public User User { get; }

    /// <summary>Gets the factor on the PAM levels.</summary>
    public Complex Precoder { get; }

    /// <summary>Fills a span with symbols. A silent user reads no bits and sends zeros.</summary>
    /// <param name="bits">
    /// Packed bits, the first in the top of byte 0. For n symbols it needs <c>Split.ByteCount(User, n)</c> bytes.
    /// Bits past the last symbol are ignored.
    /// </param>
    /// <param name="samples">Receives one sample for each symbol. Its length is the symbol count.</param>
    /// <exception cref="ArgumentException">There are too few bits, or the spans overlap. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">The transmitter is a default value.</exception>
    public void Modulate(ReadOnlySpan<byte> bits, Span<Iq> samples) => Modulator<TScheme>.Run(Split, User, _precoder, bits, samples, 1);

    /// <summary>Fills a span with symbols as round(sample·scale), ties to even, saturated to the range of <see cref="short"/>.</summary>
    /// <param name="bits">
    /// Packed bits, the first in the top of byte 0. For n symbols it needs <c>Split.ByteCount(User, n)</c> bytes.
    /// Bits past the last symbol are ignored.
    /// </param>
    /// <param name="samples">Receives one sample for each symbol. Its length is the symbol count.</param>
    /// <param name="scale">Converter counts for an amplitude of 1, positive and finite.</param>
    /// <exception cref="ArgumentException">There are too few bits, the spans overlap, or the scale is out of range. Nothing is written.</exception>
    /// <exception cref="InvalidOperationException">The transmitter is a default value.</exception>
    public void Modulate(ReadOnlySpan<byte> bits, Span<Iq16> samples, float scale) => Modulator<TScheme>.Run(Split, User, _precoder, bits, samples, scale);

    /// <summary>Precodes one symbol, with the same result as the span form.</summary>
    /// <param name="levels">The PAM levels, as from <see cref="Map"/>.</param>
    /// <returns>The sample.</returns>
    /// <exception cref="InvalidOperationException">The transmitter is a default value.</exception>
    [MethodImpl(AggressiveInlining)]
    public Iq Modulate(Levels levels)
    {
        Require.Constructed(Split);
        OneSample sample = _precoder.Apply(0, new OneSample(levels.I, levels.Q), _precoder.Prepare<OneSample>());
        return new(sample.I, sample.Q);
    }

    /// <summary>Maps one symbol's bits to its PAM levels.</summary>
    /// <param name="label">The symbol's bits, with the last one in bit 0. Higher bits are ignored.</param>
    /// <returns>The levels.</returns>
    /// <exception cref="InvalidOperationException">The transmitter is a default value.</exception>
    [MethodImpl(AggressiveInlining)]
    public Levels Map(int label) => Dispatch<TScheme>.Run(Split, new MapJob(label, User)).Levels;

    /// <summary>Formats the split, the user and the precoder, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"Transmitter {{ Split = {Split}, User = {User}, Precoder = {Printed.Number(Precoder)} }}";
}
