using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Cuts a stream into bursts and puts them in their band, with their carrier moved by some cycles for each of their samples.</summary>
internal sealed class BurstSource(int levels, User user, double carrier, Band band, Action<Span<Iq>> take, CancellationToken stop)
{
    /// <summary>The bursts' samples that are interpolated at once, so that a high ratio needs little memory. A burst is eight of them.</summary>
    private const int Piece = 970;

    private readonly BurstTransmitter<AnyPair> _transmitter = new(new(levels, levels), user);
    private readonly Resampler? _resampler = band.Ratio == 1 ? null : new(1 / band.Ratio);
    private readonly Iq[] _piece = new Iq[Piece];

    public long Bytes { get; private set; }

    /// <summary>Gets the bursts of the payload, each counted once.</summary>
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

    /// <summary>Sends each burst once. The filter gets room to ring at either end, or the file would splatter each time that it is played.</summary>
    public void Run(Stream payload)
    {
        Rest(_resampler?.Tail ?? 0);
        foreach (Iq[] burst in Cut(payload))
        {
            Give(burst);
        }

        Rest(_resampler?.Tail ?? 0);
    }

    /// <summary>Sends the frames of a <see cref="LoopPlan"/>. The payload must be seekable, and the silence counts the file's samples.</summary>
    public void RunLoop(Stream payload, long silence)
    {
        long count = Math.Max((payload.Length + _transmitter.Capacity - 1) / _transmitter.Capacity, 1);
        var plan = new LoopPlan(user, count, silence / band.Ratio);
        using IEnumerator<Iq[]> bursts = Endless().GetEnumerator();
        Queue<Iq[]> frame = [];
        for (long index = 0, made = 0; index < plan.Frames; index++)
        {
            for (; made < plan.First(index) + LoopPlan.Sent && bursts.MoveNext(); made++)
            {
                frame.Enqueue([.. bursts.Current]);
                if (frame.Count > LoopPlan.Sent)
                {
                    frame.Dequeue();
                }
            }

            Rest((long)((index == 0 ? plan.Ends : plan.Pause) * BurstFormat.Samples));
            foreach (Iq[] burst in frame)
            {
                Give(burst);
            }
        }

        // The filter holds back half of its length.
        Rest((long)(plan.Ends * BurstFormat.Samples) + ((_resampler?.Tail ?? 0) / 2));
        (Bytes, Bursts) = (payload.Length, count);

        IEnumerable<Iq[]> Endless()
        {
            while (true)
            {
                payload.Position = 0;
                foreach (Iq[] burst in Cut(payload))
                {
                    yield return burst;
                }
            }
        }
    }

    /// <summary>Gives each burst of a payload in the same array.</summary>
    private IEnumerable<Iq[]> Cut(Stream payload)
    {
        var samples = new Iq[BurstFormat.Samples];
        (Bytes, Bursts) = (0, 0);

        // One byte more than a burst holds tells whether another follows.
        byte[] bytes = new byte[_transmitter.Capacity + 1];
        for (int held = 0, count = bytes.Length; count == bytes.Length; (bytes[0], held) = (bytes[^1], 1))
        {
            count = held + payload.Fill(bytes.AsMemory(held), stop);
            int length = Math.Min(count, _transmitter.Capacity);
            Check(Bytes + count);
            _transmitter.Write(bytes.AsSpan(0, length), count < bytes.Length, samples);
            (Bytes, Bursts) = (Bytes + length, Bursts + 1);
            yield return samples;
        }
    }

    private void Rest(long samples)
    {
        for (; samples > 0; samples -= Piece)
        {
            stop.ThrowIfCancellationRequested();
            Array.Clear(_piece);
            GivePiece((int)Math.Min(samples, Piece));
        }
    }

    private void Give(Iq[] burst)
    {
        for (int start = 0; start < burst.Length; start += Piece)
        {
            burst.AsSpan(start, Piece).CopyTo(_piece);
            GivePiece(Piece);
        }
    }

    /// <summary>The carrier moves after the filter, which would otherwise cut the band's edge.</summary>
    private void GivePiece(int count)
    {
        Span<Iq> piece = _resampler is null ? _piece.AsSpan(0, count) : _resampler.Push(_piece.AsSpan(0, count));
        Band.Turn(piece, band.Offset + (carrier / band.Ratio), Samples);
        Samples += piece.Length;
        take(piece);
    }
}
