namespace Noma.Radio.Tests;

/// <summary>One antenna's samples after the front end, and inputs for the later stages that come from no other stage.</summary>
internal sealed class Bench
{
    /// <summary>The tap whose delay is 0 in <see cref="OnePath"/>.</summary>
    public const int Centre = 7;

    public Bench(Iq[] samples)
    {
        var frontEnd = new FrontEnd(1);
        Residual.Reset(-FrontEnd.Lag);
        foreach (Iq sample in samples.Concat(new Iq[4 * FrontEnd.Hop]))
        {
            frontEnd.Free[0] = sample;
            if (frontEnd.Take(1))
            {
                Residual.Append(frontEnd);
            }
        }
    }

    public static Pattern[] Patterns { get; } = [new(new(User.One)), new(new(User.Two))];

    /// <summary>Gets the subcarrier of each tone.</summary>
    public static int[] Subcarriers { get; } = [.. Enumerable.Range(-26, 53).Where(k => k != 0)];

    public static IEnumerable<(int Tone, int Column)> Places => from tone in Enumerable.Range(0, 52) from column in Enumerable.Range(0, Pattern.Used) select (tone, column);

    public Residual Residual { get; } = new(1, 20_000);

    public Samples Stream => Residual.Samples;

    /// <summary>Gives one burst of user 1 in 16-QAM.</summary>
    public static Iq[] Burst(Air air) => air.Carry(Air.Send(new(4, 2), User.One, Air.Payload(1, 1000)), [], 1);

    /// <summary>Gives samples as they are, after some zeros.</summary>
    public static Samples Plain(IEnumerable<Complex> samples)
    {
        var wave = new Wave(10_000);
        foreach ((int index, Complex sample) in samples.Index())
        {
            (wave.I[500 + index], wave.Q[500 + index]) = (Iq)sample;
        }

        return new([wave], -500);
    }

    /// <summary>Finds the symbols of a burst from its samples, by the sum that defines them.</summary>
    public static SoftSymbols Symbols(Iq[] sent, Pattern pattern)
    {
        var symbols = new SoftSymbols();
        foreach ((int tone, int column) in Places)
        {
            int start = column < 88 ? 720 + (80 * column) : 352 * pattern.User;
            var symbol = (Iq)(Enumerable.Range(0, 64).Aggregate(Complex.Zero, (sum, n) => sum + (sent[start + n] * Spin(-Subcarriers[tone] * n / 64.0))) * Math.Sqrt(52) / 64);
            (symbols.Means[tone, column], symbols.Powers.Row(tone)[column]) = (symbol, symbol.MagnitudeSquared());
        }

        return symbols;
    }

    /// <summary>Makes user 1's cells on some antennas from their antenna, tone, column and symbol, with noise of a known variance.</summary>
    public static Observation Observe(int antennas, float variance, Func<int, int, int, Complex, Complex> cell)
    {
        var random = new Random(1);
        var seen = new Observation(Patterns[0], Grid.Several(antennas, 52, Pattern.Columns), Symbols(Page.Burst(User.One, 4, 1, Air.Payload(1, 1000)), Patterns[0]), new(antennas));
        seen.Noise.Reset(seen.Pattern);
        Array.Fill(seen.Noise.OfTones.Values, variance);
        foreach ((int antenna, (int tone, int column)) in from antenna in Enumerable.Range(0, antennas) from place in Places select (antenna, place))
        {
            Complex noise = Math.Sqrt(-variance * Math.Log(1 - random.NextDouble())) * Spin(random.NextDouble());
            seen.Cells[antenna][tone, column] = (Iq)(cell(antenna, tone, column, seen.Symbols.Means[tone, column]) + noise);
        }

        return seen;
    }

    /// <summary>Makes a channel of one path, with a gain on each antenna.</summary>
    public static Channel OnePath(double carrier, params Iq[] gains)
    {
        var channel = new Channel(gains.Length);
        channel.Reset(new(0, 0, carrier, 1, 1));
        channel.Place(0, [.. Enumerable.Range(0, Channel.Taps).Select(tap => tap - Centre)]);
        foreach ((int antenna, Iq gain) in gains.Index())
        {
            channel.TapsOf(antenna)[Centre] = gain;
            channel.ResponseOf(antenna)[..52].Fill(gain);
        }

        return channel;
    }

    public static Complex Spin(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * cycles);

    public static double Decibels(IEnumerable<Complex> errors) => 10 * Math.Log10(errors.Average(error => error.Magnitude * error.Magnitude));

    public Iq[] Read(int start, int count) => [.. Enumerable.Range(start, count).Select(position => Stream.From(0, position)[0]).Select(values => new Iq(values.I[0], values.Q[0]))];

    public double PowerDb(int start, int count) => Decibels(Read(start, count).Select(sample => (Complex)sample));
}
