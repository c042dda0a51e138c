using System.Runtime.InteropServices;
using Noma.Simulation.Sampling;

namespace Noma.Simulation.Links;

/// <summary>CR-NOMA: both users at full power with Gray-coded PSK, user 2's turned by half a step.</summary>
internal sealed class RotatedPskLink : ILink
{
    private readonly Scenario _scenario;
    private readonly Air _air;
    private readonly Psk _one;
    private readonly Psk _two;
    private readonly JointPskDetector _detector;

    public RotatedPskLink(Scenario scenario, Air air)
    {
        (_scenario, _air) = (scenario, air);
        _one = new(scenario.Split.M1 * scenario.Split.M1);
        _two = new(scenario.Split.M2 * scenario.Split.M2);
        _detector = _one.Size <= _two.Size ? new(_one, _two) : new(_two, _one);
    }

    public Counts Send(Fades fades, int symbolsPerFade)
    {
        int symbols = fades.Count * symbolsPerFade;
        Span<ushort> sent1 = Transmit(_air.One, _one, fades.H1, Math.Sqrt(_scenario.Power1), symbols, symbolsPerFade);
        Span<ushort> sent2 = Transmit(_air.Two, _two, fades.H2, Complex.FromPolarCoordinates(Math.Sqrt(_scenario.Power2), Math.PI / Math.Max(_one.Size, _two.Size)), symbols, symbolsPerFade);
        (Air.Port small, Air.Port large) = _one.Size <= _two.Size ? (_air.One, _air.Two) : (_air.Two, _air.One);
        _detector.Detect(_air.Receive(symbols), small.Channels, large.Channels, Words(small.Decided), Words(large.Decided));
        return new((long)_one.Bits * symbols, (long)_two.Bits * symbols, WrongBits(sent1, Words(_air.One.Decided)), WrongBits(sent2, Words(_air.Two.Decided)));
    }

    private static Span<ushort> Words(byte[] bytes) => MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan());

    private static int WrongBits(ReadOnlySpan<ushort> sent, ReadOnlySpan<ushort> decided)
    {
        int wrong = 0;
        for (int index = 0; index < sent.Length; index++)
        {
            uint difference = (uint)(sent[index] ^ decided[index]);
            wrong += BitOperations.PopCount(difference ^ (difference >> 1));
        }

        return wrong;
    }

    /// <summary>Draws points, and leaves the whole gain from point to receiver in the port's channels.</summary>
    private Span<ushort> Transmit(Air.Port port, Psk psk, Iq[] channels, Complex factor, int symbols, int symbolsPerFade)
    {
        _air.Random.Fill(port.Sent.AsSpan(0, 2 * symbols));
        Span<ushort> sent = Words(port.Sent)[..symbols];
        for (int index = 0; index < symbols; index++)
        {
            Iq channel = channels[index / symbolsPerFade];
            sent[index] &= (ushort)(psk.Size - 1);
            port.Signal[index] = psk.Points[sent[index]];
            port.Channels[index] = (Iq)(factor * (_scenario.Scheme == Scheme.CrNomaAligned ? Math.Sqrt(channel.Power()) : (Complex)channel));
        }

        return sent;
    }
}
