namespace Noma.Radio.Tests;

/// <summary>A seeded channel between free-running radios. Frequencies are in cycles a sample, and user 1 arrives with a power of 1.</summary>
public sealed record Air
{
    private const int Reach = 12;

    public double SnrDb { get; init; } = 30;

    public double WeakerDb { get; init; } = 10;

    public int Start { get; init; } = 1234;

    /// <summary>Gets the samples by which user 2 is late.</summary>
    public double Delay { get; init; } = 3;

    public double Offset { get; init; } = 1e-2;

    public double OffsetApart { get; init; } = 3e-4;

    /// <summary>Gets how much faster user 1's clock is. User 2's is as much slower.</summary>
    public double Clock { get; init; } = 20e-6;

    /// <summary>Gets the power of three echoes over that of the direct path.</summary>
    public double EchoDb { get; init; } = -10;

    /// <summary>Gets the samples by which the first of the echoes is late.</summary>
    public int EchoDelay { get; init; } = 1;

    public int Antennas { get; init; } = 1;

    /// <summary>Gets the largest Doppler shift. Each path turns at its own share of it.</summary>
    public double Doppler { get; init; }

    /// <summary>Gets the RMS phase noise of each of the three radios, in degrees.</summary>
    public double PhaseNoise { get; init; }

    /// <summary>Gets each radio's image, over its own signal. It and the levels below are in dB, and off by default.</summary>
    public double ImageDb { get; init; } = double.NegativeInfinity;

    /// <summary>Gets a steady tone at a random frequency.</summary>
    public double SpurDb { get; init; } = double.NegativeInfinity;

    /// <summary>Gets 20 samples of noise, once in each burst's length.</summary>
    public double PulseDb { get; init; } = double.NegativeInfinity;

    public double LastAntennaNoiseDb { get; init; } = double.NegativeInfinity;

    /// <summary>Gets a step of the receiver's gain within the first burst.</summary>
    public double GainStepDb { get; init; }

    public static Iq[] Send(Split split, User user, byte[] payload)
    {
        var transmitter = new BurstTransmitter<AnyPair>(split, user);
        byte[][] parts = [.. payload.Chunk(transmitter.Capacity).DefaultIfEmpty([])];
        var samples = new Iq[parts.Length * BurstFormat.Samples];
        for (int index = 0; index < parts.Length; index++)
        {
            transmitter.Write(parts[index], index == parts.Length - 1, samples.AsSpan(index * BurstFormat.Samples));
        }

        return samples;
    }

    public static byte[] Payload(int seed, int length)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    /// <summary>Gives the antennas' samples, interleaved, with a DC offset of −20 dB.</summary>
    public Iq[] Carry(Iq[] one, Iq[] two, int seed)
    {
        var random = new Random(seed);
        int length = Start + (int)Math.Abs(Delay) + Math.Max(one.Length, two.Length) + 300;
        var sum = new Complex[length * Antennas];
        Add(sum, Mix(Resample(one, length, Start, Clock), new(seed + 1)), 1, Offset, random);
        Add(sum, Mix(Resample(two, length, Start + Delay, -Clock), new(seed + 2)), Math.Pow(10, -WeakerDb / 20), Offset + OffsetApart, random);
        Complex[] noisy = [.. sum.Select(value => value + 0.1 + Gaussian(-SnrDb, random))];
        (double spur, int pulse, int step) = (random.NextDouble() - 0.5, random.Next(BurstFormat.Samples - 20), Start + random.Next(BurstFormat.Samples));
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            Complex[] row = [.. Enumerable.Range(0, length).Select(n => (noisy[(n * Antennas) + antenna]
                + Complex.FromPolarCoordinates(Amplitude(SpurDb), (Math.Tau * spur * n) + antenna)
                + ((uint)((n % BurstFormat.Samples) - pulse) < 20 ? Gaussian(PulseDb, random) : 0)
                + (antenna == Antennas - 1 ? Gaussian(LastAntennaNoiseDb, random) : 0)) * (n < step ? 1 : Amplitude(GainStepDb)))];
            foreach ((int n, Complex value) in Mix(row, new(seed)).Index())
            {
                noisy[(n * Antennas) + antenna] = value;
            }
        }

        return [.. noisy.Select(value => new Iq((float)value.Real, (float)value.Imaginary))];
    }

    private static double Amplitude(double db) => Math.Pow(10, db / 20);

    private static Complex Gaussian(double db, Random random) =>
        double.IsFinite(db) ? Complex.FromPolarCoordinates(Amplitude(db) * Math.Sqrt(-Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble()) : 0;

    /// <summary>Interpolates with a windowed sinc.</summary>
    private static Complex[] Resample(Iq[] wave, int length, double start, double clock)
    {
        var result = new Complex[length];
        for (int n = 0; n < length; n++)
        {
            double time = ((n - start) * (1 + clock)) + 1e-9;
            double sine = double.SinPi(time) / Math.PI;
            for (int m = Math.Max(0, (int)time - Reach + 1); m <= Math.Min(wave.Length - 1, Math.Floor(time) + Reach); m++)
            {
                double window = 1 - ((time - m) * (time - m) / (Reach * Reach));
                result[n] += new Complex(wave[m].I, wave[m].Q) * (((m & 1) == 0 ? sine : -sine) / (time - m) * window * window);
            }
        }

        return result;
    }

    /// <summary>Adds what a mixer does: an image, and phase noise with a loop 5e-4 wide.</summary>
    private Complex[] Mix(Complex[] wave, Random random)
    {
        (Complex image, double pole, double phase) = (Complex.FromPolarCoordinates(Amplitude(ImageDb), Math.Tau * random.NextDouble()), Math.Exp(-Math.Tau * 5e-4), 0);
        for (int n = 0; n < wave.Length; n++)
        {
            wave[n] += image * Complex.Conjugate(wave[n]);
            phase = PhaseNoise > 0 ? (pole * phase) + (Math.Sqrt(2 * (1 - (pole * pole))) * Gaussian(0, random).Real) : 0;
            wave[n] *= phase == 0 ? 1 : Complex.FromPolarCoordinates(1, double.DegreesToRadians(PhaseNoise) * phase);
        }

        return wave;
    }

    private void Add(Complex[] sum, Complex[] wave, double amplitude, double offset, Random random)
    {
        double echo = Math.Pow(10, EchoDb / 10);
        double[] powers = [1, 4 * echo / 7, 2 * echo / 7, echo / 7];
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            Complex[] taps = [.. powers.Select(power => Complex.FromPolarCoordinates(amplitude * Math.Sqrt(power / (1 + echo)), Math.Tau * random.NextDouble()))];
            (Complex turn, Complex step) = (1, Complex.FromPolarCoordinates(1, Math.Tau * offset));
            Complex[] drifts = [.. powers.Select((_, path) => Doppler == 0 ? 1 : Complex.FromPolarCoordinates(1, Math.Tau * Doppler * Math.Cos(Math.Tau * random.NextDouble()) * (path == 0 ? 0.3 : 1)))];
            for (int n = EchoDelay + 2; n < wave.Length; n++, turn *= step)
            {
                (taps[0], taps[1], taps[2], taps[3]) = (taps[0] * drifts[0], taps[1] * drifts[1], taps[2] * drifts[2], taps[3] * drifts[3]);
                sum[(n * Antennas) + antenna] += ((taps[0] * wave[n]) + (taps[1] * wave[n - EchoDelay]) + (taps[2] * wave[n - EchoDelay - 1]) + (taps[3] * wave[n - EchoDelay - 2])) * turn;
            }
        }
    }
}
