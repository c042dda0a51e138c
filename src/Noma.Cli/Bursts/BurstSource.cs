using Noma.Radio;

namespace Noma.Cli.Bursts;

/// <summary>Cuts a stream into bursts, and moves their carrier by some cycles a sample.</summary>
internal sealed class BurstSource(Split split, User user, double carrier)
{
    public long Bytes { get; private set; }

    public long Bursts { get; private set; }

    public void Run(Stream payload, Action<Span<Iq>> take, CancellationToken stop)
    {
        var transmitter = new BurstTransmitter<AnyPair>(split, user);
        var samples = new Iq[BurstFormat.Samples];

        // One byte more than a burst holds tells whether another follows.
        byte[] bytes = new byte[transmitter.Capacity + 1];
        for (int held = 0, count = bytes.Length; count == bytes.Length; (bytes[0], held) = (bytes[^1], 1))
        {
            count = held + payload.Fill(bytes.AsMemory(held), stop);
            int length = Math.Min(count, transmitter.Capacity);
            transmitter.Write(bytes.AsSpan(0, length), count < bytes.Length, samples);
            Turn(samples);
            take(samples);
            (Bytes, Bursts) = (Bytes + length, Bursts + 1);
        }
    }

    private void Turn(Iq[] samples)
    {
        (Complex turn, Complex step) = (Complex.FromPolarCoordinates(1, Math.Tau * carrier * Bursts * samples.Length), Complex.FromPolarCoordinates(1, Math.Tau * carrier));
        for (int n = 0; n < samples.Length; n++, turn *= step)
        {
            samples[n] = (Iq)(samples[n] * turn);
        }
    }
}
