using System.Runtime.InteropServices;

namespace Noma.Cli.Links;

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

    /// <summary>Gets the square of the smaller user's step, which is d² on a regular grid. A user 120 dB below the sum counts as that far below.</summary>
    public double Unit =>
        Math.Pow(Math.Max(Math.Min(Split.M1 == 1 ? double.MaxValue : StepOf(0), Split.M2 == 1 ? double.MaxValue : StepOf(1)), 1e-6 * Math.Max(StepOf(0), StepOf(1))), 2);

    /// <summary>Gets a value indicating whether every point is still decided right after rounding to integers.</summary>
    public bool SurvivesRounding => Distance > (Grid is null ? Math.Sqrt(0.5) : 0.5);

    /// <summary>Gets a value indicating whether the one channel has no point but 0, for which there is no receiver.</summary>
    private bool IsEmpty => Antennas is null && !(Rms > 1e-30);

    public static ReceivedLink OnGrid(Split split, double distance, User coarse) => new(
        split, split.M1 == 1 ? 0 : distance * (coarse == User.One ? split.M2 : 1), split.M2 == 1 ? 0 : distance * (coarse == User.Two ? split.M1 : 1), (distance, coarse));

    public ReceivedLink Scaled(double scale) =>
        Grid is var (distance, coarse) ? OnGrid(Split, distance * scale, coarse) : new(Split, Gain1 * scale, Gain2 * scale);

    /// <summary>Gives the link with a factor on each user's gains.</summary>
    public ReceivedLink With(Complex factor1, Complex factor2) => new(Split, Gain1 * factor1, Gain2 * factor2)
    {
        Antennas = Antennas is { } each ? each with { One = Array.ConvertAll(each.One, gain => (Iq)(gain * factor1)), Two = Array.ConvertAll(each.Two, gain => (Iq)(gain * factor2)) } : null,
    };

    /// <summary>Gives the link on one channel.</summary>
    public ReceivedLink On(int channel) => Antennas is null ? this : new(Split, Antennas.One[channel], Antennas.Two[channel]);

    /// <summary>Gives the levels per axis of user 1 (0) or user 2 (1).</summary>
    public int SizeOf(int user) => user == 0 ? Split.M1 : Split.M2;

    /// <summary>Gives half the gap between a user's points, over all channels.</summary>
    public double StepOf(int user) =>
        Antennas is not { } each ? (user == 0 ? Gain1 : Gain2).Magnitude : Math.Sqrt(Parts.Power(user == 0 ? each.One : each.Two) * each.Count);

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

    public double Evm(ReadOnlySpan<Iq> samples)
    {
        if (Antennas is null)
        {
            return Grid is var (distance, coarse)
                ? new Receiver<AnyPair>(Split, distance, coarse).Evm(samples)
                : new JointReceiver<AnyPair>(Split, Gain1, Gain2).Evm(samples);
        }

        double power = Enumerable.Range(0, Channels).Average(channel => Math.Pow(On(channel).Rms, 2));
        return Math.Sqrt(MseOfSeveral(samples) / power);
    }

    public IEnumerable<Complex> Points() => Qam.Points(Split.M1).SelectMany(_ => Qam.Points(Split.M2), (one, two) => (Gain1 * one) + (Gain2 * two));

    /// <summary>Gives the mean squared distance from a sample of one channel to the point that it is decided as.</summary>
    public double Mse(ReadOnlySpan<Iq> samples) =>
        Antennas is not null ? MseOfSeveral(samples) : IsEmpty ? Parts.Power(samples) : Math.Pow(Evm(samples) * Rms, 2);

    public (byte[] One, byte[] Two) Bits(ReadOnlySpan<Iq> samples)
    {
        (byte[] one, byte[] two) = (new byte[Split.ByteCount(User.One, samples.Length / Channels)], new byte[Split.ByteCount(User.Two, samples.Length / Channels)]);
        if (!IsEmpty)
        {
            Decide(samples, null, 0, one, two);
        }

        return (one, two);
    }

    /// <summary>Gives the levels that each user sent, as far as the receiver can tell.</summary>
    public (Iq[] One, Iq[] Two) Levels(ReadOnlySpan<Iq> samples) => LevelsOf(Bits(samples), samples.Length / Channels);

    public (Iq[] One, Iq[] Two) LevelsOf((byte[] One, byte[] Two) bits, int symbols)
    {
        (Iq[] one, Iq[] two) = (new Iq[symbols], new Iq[symbols]);
        new Transmitter<AnyPair>(Split, User.One, 1).Modulate(bits.One, one);
        new Transmitter<AnyPair>(Split, User.Two, 1).Modulate(bits.Two, two);
        return (one, two);
    }

    /// <summary>Gives the samples of some levels without noise, one channel after the other.</summary>
    public Iq[] Samples((Iq[] One, Iq[] Two) levels)
    {
        var samples = new Iq[Channels * levels.One.Length];
        for (int channel = 0, place = 0; channel < Channels; channel++)
        {
            (_, Complex gain1, Complex gain2, _) = On(channel);
            for (int index = 0; index < levels.One.Length; index++)
            {
                samples[place++] = (Iq)((gain1 * levels.One[index]) + (gain2 * levels.Two[index]));
            }
        }

        return samples;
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

    private IReceiver Single() =>
        Grid is var (distance, coarse) ? new Receiver<AnyPair>(Split, distance, coarse) : new JointReceiver<AnyPair>(Split, Gain1, Gain2);

    private MimoReceiver<AnyPair> Several() => new(Split, Antennas!.One, Antennas.Two, Antennas.Count);

    private double MseOfSeveral(ReadOnlySpan<Iq> samples)
    {
        (Iq[] points, double sum) = (Samples(Levels(samples)), 0);
        for (int index = 0; index < points.Length; index++)
        {
            Complex error = (Complex)samples[index] - (Complex)points[index];
            sum += Complex.IsFinite(error) ? (error.Real * error.Real) + (error.Imaginary * error.Imaginary) : 0;
        }

        return sum / points.Length;
    }
}
