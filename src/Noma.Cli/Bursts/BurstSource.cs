using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Cuts a stream into bursts, moves their carrier by some cycles a sample, and puts them in their band.</summary>
internal sealed class BurstSource(int levels, User user, double carrier, Band band)
{
    /// <summary>The bursts' samples that are interpolated at once, so that a high ratio needs little memory.</summary>
    private const int Piece = 970;

    private readonly BurstTransmitter<AnyPair> _transmitter = new(new(levels, levels), user);
    private readonly Resampler? _resampler = band.Ratio == 1 ? null : new(1 / band.Ratio);

    public long Bytes { get; private set; }

    public long Bursts { get; private set; }

    /// <summary>Gets the samples that have been given, at the file's rate.</summary>
    public long Samples { get; private set; }

    /// <summary>Refuses a payload that <see cref="PayloadStore"/> could not take.</summary>
    public void Check(long bytes)
    {
        if (bytes > (long)PayloadStore.MostBursts * _transmitter.Capacity)
        {
            throw new RefusalException(Invariant($"--in: a payload may have {PayloadStore.MostBursts} bursts, which at this size is {(long)PayloadStore.MostBursts * _transmitter.Capacity} bytes. Cut it into parts."));
        }
    }

    public void Run(Stream payload, Action<Span<Iq>> take, CancellationToken stop)
    {
        var samples = new Iq[BurstFormat.Samples];
        Rest(take);

        // One byte more than a burst holds tells whether another follows.
        byte[] bytes = new byte[_transmitter.Capacity + 1];
        for (int held = 0, count = bytes.Length; count == bytes.Length; (bytes[0], held) = (bytes[^1], 1))
        {
            count = held + payload.Fill(bytes.AsMemory(held), stop);
            int length = Math.Min(count, _transmitter.Capacity);
            Check(Bytes + count);
            _transmitter.Write(bytes.AsSpan(0, length), count < bytes.Length, samples);
            Band.Turn(samples, carrier, Bursts * samples.Length);
            Give(samples, take);
            (Bytes, Bursts) = (Bytes + length, Bursts + 1);
        }

        Rest(take);
    }

    /// <summary>Gives the filter room to ring at either end. A file that stopped it short would splatter each time that it is played.</summary>
    private void Rest(Action<Span<Iq>> take) => Give(new Iq[_resampler?.Tail ?? 0], take);

    private void Give(Span<Iq> samples, Action<Span<Iq>> take)
    {
        for (int start = 0; start < samples.Length; start += Piece)
        {
            Span<Iq> piece = samples.Slice(start, Math.Min(Piece, samples.Length - start));
            piece = _resampler is null ? piece : _resampler.Push(piece);
            Band.Turn(piece, band.Offset, Samples);
            Samples += piece.Length;
            take(piece);
        }
    }
}
