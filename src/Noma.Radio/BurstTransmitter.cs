using System.IO.Hashing;
using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Turns one user's payloads into numbered bursts. It allocates only when it is built, and serves one thread.</summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <example>
/// <code>
/// Iq[] samples = new Iq[BurstFormat.Samples];
/// new BurstTransmitter&lt;Uplink&gt;(User.One).Write("hello"u8, isLast: true, samples);
/// </code>
/// </example>
public sealed class BurstTransmitter<TScheme>
    where TScheme : struct, INomaScheme
{
    private readonly Transmitter<TScheme> _mapper;
    private readonly Signature _signature;
    private readonly BlockCodec _codec;
    private readonly Ofdm _ofdm = new();
    private readonly Crc32 _sent = new();
    private readonly byte[] _bits;
    private readonly Iq[] _cells = new Iq[Cells];
    private readonly Complex[] _tones = new Complex[Tones];
    private int _number;

    /// <summary>Makes a transmitter for a declared pair.</summary>
    /// <param name="user">The user that sends.</param>
    /// <exception cref="ArgumentException">Bursts cannot carry the pair, the scheme has several, or the user is not one.</exception>
    public BurstTransmitter(User user)
        : this(TScheme.OnlySplit, user)
    {
    }

    /// <summary>Makes a transmitter for one split of a scheme.</summary>
    /// <param name="split">The sizes.</param>
    /// <param name="user">The user that sends.</param>
    /// <exception cref="ArgumentException">Bursts or the scheme cannot carry the pair, or the user is not one.</exception>
    public BurstTransmitter(Split split, User user)
    {
        (_mapper, _signature) = (new(Modem<TScheme>.Checked(split), user, Math.Sqrt(1.5 / ((1 << split.BitsPerSymbol(user)) - 1))), new(user));
        _codec = new(_signature, split.BitsPerSymbol(user));
        _bits = new byte[_codec.CodedBits / 8];
    }

    /// <summary>Gets the most bytes in one burst.</summary>
    public int Capacity => _codec.Capacity;

    /// <summary>Writes the next burst of a payload. While the user sends, the samples have a mean power of 1.</summary>
    /// <param name="bytes">The next bytes of the payload, up to <see cref="Capacity"/>. Any burst may be short, and takes as long as a full one.</param>
    /// <param name="isLast">Whether they end it. The next call then starts a new payload, at burst 0.</param>
    /// <param name="samples">Receives <see cref="BurstFormat.Samples"/> samples.</param>
    /// <exception cref="ArgumentException">There are too many bytes, or too few samples.</exception>
    /// <exception cref="InvalidOperationException">A payload would have more than 2^31 bursts.</exception>
    public void Write(ReadOnlySpan<byte> bytes, bool isLast, Span<Iq> samples)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bytes.Length, Capacity, nameof(bytes));
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, Length, nameof(samples));
        if (_number == int.MaxValue && !isLast)
        {
            throw new InvalidOperationException("A payload has at most 2^31 bursts.");
        }

        _codec.Fill(bytes, _number++, isLast, _sent.GetCurrentHashAsUInt32());
        _sent.Append(bytes);
        if (isLast)
        {
            _number = 0;
            _sent.Reset();
        }

        _codec.Encode(_bits);
        _mapper.Modulate(_bits, _cells);
        samples[..Length].Clear();
        Repeat(_signature.Preamble, 0, samples.Slice(_signature.PreambleStart, Preamble));
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            _signature.Lay(symbol, _cells, _tones);
            Repeat(_tones, -Prefix, samples.Slice(DataStart + (symbol * Symbol), Symbol));
        }
    }

    /// <summary>Formats the split, the user and the next burst's number, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() => $"BurstTransmitter {{ Split = {_mapper.Split}, User = {_mapper.User}, NextNumber = {_number} }}";

    private void Repeat(Complex[] tones, int first, Span<Iq> samples)
    {
        _ofdm.Synthesise(tones);
        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] = (Iq)(_ofdm.Buffer[(first + n) & (Size - 1)] * (Size / Math.Sqrt(Tones)));
        }
    }
}
