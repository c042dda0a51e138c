namespace Noma.Radio.Tests;

/// <summary>One antenna's samples after the front end, with the stages behind it at hand.</summary>
internal sealed class Bench
{
    public Bench(Iq[] samples)
    {
        var frontEnd = new FrontEnd(Stream);
        foreach (Iq sample in samples.Concat(new Iq[4 * FrontEnd.Hop]))
        {
            frontEnd.Room[0] = sample;
            frontEnd.Take(1);
        }

        ChannelEstimator = new(Stream);
    }

    public static Pattern[] Patterns { get; } = [new(new(User.One)), new(new(User.Two))];

    public Residual Stream { get; } = new(1);

    public ChannelEstimator ChannelEstimator { get; }

    /// <summary>Gives one burst of user 1 in 16-QAM.</summary>
    public static Iq[] Burst(Air air) => air.Carry(Air.Send(new(4, 2), User.One, Air.Payload(1, 1000)), [], 1);

    public Iq[] Read(int start, int count) =>
        [.. Enumerable.Range(Stream.Index(start), count).Select(index => new Iq(Stream.Antennas[0].I[index], Stream.Antennas[0].Q[index]))];

    public double PowerDb(int start, int count) => 10 * Math.Log10(Read(start, count).Average(sample => sample.MagnitudeSquared()));

    /// <summary>Starts a flight of user 1 as if its preamble had been found there.</summary>
    public static BurstContext BurstContext(double time, double carrier)
    {
        var flight = new BurstContext(1);
        flight.Begin(Patterns[0], new(0, time, carrier, 1, 1), 1, 4);
        return flight;
    }
}
