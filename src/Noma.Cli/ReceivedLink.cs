using System.Runtime.InteropServices;
using Noma.Cli.Recordings;

namespace Noma.Cli;

/// <summary>The sum at the receiver: any two gains, or a regular grid, which the quantizer can decide.</summary>
internal sealed record ReceivedLink(Split Split, Complex Gain1, Complex Gain2, (double Distance, User Coarse)? Grid = null)
{
    /// <summary>Gets the gains on each of several channels. The two gains above are then those of the first.</summary>
    public AntennaGains? Antennas { get; init; }

    public int Channels => Antennas?.Count ?? 1;

    public double Distance => Grid?.Distance
        ?? (Antennas is { } each ? Mimo.MinimumDistance(Split, each.One, each.Two) : new JointReceiver<AnyPair>(Split, Gain1, Gain2).MinimumDistance());

    /// <summary>Gets the RMS of the points, on the first channel.</summary>
    public double Rms => double.Hypot(Gain1.Magnitude * Qam.Rms(Split.M1), Gain2.Magnitude * Qam.Rms(Split.M2));

    public static ReceivedLink OnGrid(Split split, double distance, User coarse) => new(
        split, split.M1 == 1 ? 0 : distance * (coarse == User.One ? split.M2 : 1), split.M2 == 1 ? 0 : distance * (coarse == User.Two ? split.M1 : 1), (distance, coarse));

    public ReceivedLink Scaled(double scale) => Grid is var (distance, coarse) ? OnGrid(Split, distance * scale, coarse) : new(Split, Gain1 * scale, Gain2 * scale);

    public float DefaultScale(User user) => Antennas is null ? Single().DefaultScale(user) : Several().DefaultScale(user);

    /// <summary>Writes packed bits, or LLRs of a type, for samples that come one channel after the other.</summary>
    public void Decide(ReadOnlySpan<Iq> samples, LlrType? soft, float noiseVariance, Span<byte> one, Span<byte> two)
    {
        if (Antennas is null)
        {
            Decide(Single(), samples, soft, noiseVariance, one, two);
        }
        else
        {
            Decide(Several(), samples, soft, noiseVariance, one, two);
        }
    }

    public double Evm(ReadOnlySpan<Iq> samples) => Antennas is not null ? EvmOfSeveral(samples, Antennas)
        : Grid is var (distance, coarse) ? new Receiver<AnyPair>(Split, distance, coarse).Evm(samples) : new JointReceiver<AnyPair>(Split, Gain1, Gain2).Evm(samples);

    public IEnumerable<Complex> Points() => Qam.Points(Split.M1).SelectMany(_ => Qam.Points(Split.M2), (one, two) => (Gain1 * one) + (Gain2 * two));

    /// <summary>Gives the levels that each user sent, as far as the receiver can tell.</summary>
    public (Iq[] One, Iq[] Two) Levels(ReadOnlySpan<Iq> samples)
    {
        int count = samples.Length / Channels;
        (byte[] bits1, byte[] bits2, Iq[] one, Iq[] two) = (new byte[Split.ByteCount(User.One, count)], new byte[Split.ByteCount(User.Two, count)], new Iq[count], new Iq[count]);
        Decide(samples, null, 0, bits1, bits2);
        new Transmitter<AnyPair>(Split, User.One, 1).Modulate(bits1, one);
        new Transmitter<AnyPair>(Split, User.Two, 1).Modulate(bits2, two);
        return (one, two);
    }

    private static void Decide<TReceiver>(TReceiver receiver, ReadOnlySpan<Iq> samples, LlrType? soft, float noiseVariance, Span<byte> one, Span<byte> two)
        where TReceiver : IReceiver, allows ref struct
    {
        switch (soft)
        {
            case null:
                receiver.Detect(samples, one, two);
                break;
            case LlrType.Int8:
                receiver.Demap(samples, noiseVariance, MemoryMarshal.Cast<byte, sbyte>(one), MemoryMarshal.Cast<byte, sbyte>(two));
                break;
            default:
                receiver.Demap(samples, noiseVariance, MemoryMarshal.Cast<byte, float>(one), MemoryMarshal.Cast<byte, float>(two));
                break;
        }
    }

    private IReceiver Single() => Grid is var (distance, coarse) ? new Receiver<AnyPair>(Split, distance, coarse) : new JointReceiver<AnyPair>(Split, Gain1, Gain2);

    private MimoReceiver<AnyPair> Several() => new(Split, Antennas!.One, Antennas.Two, Antennas.Count);

    private double EvmOfSeveral(ReadOnlySpan<Iq> samples, AntennaGains gains)
    {
        (Iq[] one, Iq[] two) = Levels(samples);
        (double errors, double power) = (0, 0);
        for (int channel = 0; channel < gains.Count; channel++)
        {
            var alone = new ReceivedLink(Split, new(gains.One[channel].I, gains.One[channel].Q), new(gains.Two[channel].I, gains.Two[channel].Q));
            for (int index = 0; index < one.Length; index++)
            {
                Iq sample = samples[(channel * one.Length) + index];
                Complex error = new Complex(sample.I, sample.Q) - (alone.Gain1 * new Complex(one[index].I, one[index].Q)) - (alone.Gain2 * new Complex(two[index].I, two[index].Q));
                errors += Complex.IsFinite(error) ? (error.Real * error.Real) + (error.Imaginary * error.Imaginary) : 0;
            }

            power += alone.Rms * alone.Rms * one.Length;
        }

        return Math.Sqrt(errors / power);
    }
}
