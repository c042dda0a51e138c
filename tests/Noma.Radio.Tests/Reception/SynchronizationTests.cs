namespace Noma.Radio.Tests;

public sealed class SynchronizationTests
{
    [Theory]
    [InlineData(User.One, 0.05, 30)]
    [InlineData(User.Two, -0.05, 30)]
    [InlineData(User.One, 1 / 128.0, 0)]
    [InlineData(User.Two, -0.0301, 0)]
    public void A_preamble_gives_its_user_time_carrier_and_power(User user, double carrier, double snrDb)
    {
        Iq[] sent = Air.Send(new(2, 2), user, [1]);
        var air = new Air { SnrDb = snrDb, WeakerDb = 0, EchoDb = -60, Delay = 0, Offset = carrier, OffsetApart = 0 };
        Arrival found = Arrivals(air.Carry(user == User.One ? sent : [], user == User.Two ? sent : [], 1), 130).MaxBy(each => each.Match);
        Assert.Equal((int)user - 1, found.User);
        Assert.Equal(air.Start, found.Time, 0.5);
        Assert.Equal(carrier, found.Carrier, 3e-4);
        Assert.Equal(1, found.Power, 0.25);
    }

    [Fact]
    public void A_preamble_that_is_partly_buried_is_no_sure_match()
    {
        // A clean part alone fits perfectly, and must not keep the search from looking again once the rest is uncovered.
        var random = new Random(1);
        var air = new Air { EchoDb = -60 };
        Iq[] samples = air.Carry(Air.Send(new(2, 2), User.One, [1]), [], 1);
        for (int index = air.Start + 128; index < air.Start + 704; index++)
        {
            samples[index] += new Iq(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f) * 4;
        }

        Assert.InRange(Arrivals(samples, 40).Max(each => each.Match), 0.05, 0.6);
    }

    [Theory]
    [InlineData(6e-4, 40e-6)]
    [InlineData(-1e-5, -15e-6)]
    public void The_tracker_finds_the_CFO_the_SFO_and_a_step_of_the_gain(double carrier, double clock)
    {
        const double Preamble = 160;
        Observation seen = Bench.Observe(1, 0.01f, (_, tone, column, symbol) =>
            symbol * (column is >= 50 and < 88 ? 2 : 1) * Bench.Spin((Bench.Patterns[0].Times.Values[column] - Preamble) * (carrier + (clock * Bench.Subcarriers[tone] / 64))));
        (OffsetTracker tracker, Channel channel) = (new(), Bench.OnePath(0, new Iq(1, 0)));
        Assert.InRange(tracker.Lock(seen with { Symbols = seen.Pattern.Known }, channel), 140, 176);
        tracker.Follow(seen, fromPreamble: true, channel);
        tracker.Follow(seen, fromPreamble: true, channel);
        Assert.Equal(carrier, channel.Drift, 1e-6);
        Assert.Equal(clock, channel.Clock, 1e-6);
        Assert.Equal(1, ((Complex)channel.Gains[0, 47]).Magnitude, 0.05);
        Assert.Equal(2, ((Complex)channel.Gains[0, 52]).Magnitude, 0.05);
    }

    [Fact]
    public void Noise_does_not_lock_the_tracker() =>
        Assert.InRange(new OffsetTracker().Lock(Bench.Observe(1, 1, (_, _, _, _) => 0) with { Symbols = Bench.Patterns[0].Known }, Bench.OnePath(0, new Iq(1, 0))), 0, 10);

    private static IEnumerable<Arrival> Arrivals(Iq[] samples, int periods)
    {
        (PreambleDetector detector, Samples stream) = (new(1, Bench.Patterns), new Bench(samples).Stream);
        return Enumerable.Range(0, periods).Select(period => detector.Repeats(stream, 64 * period, out double fraction) ? detector.Identify(stream, 64 * period, fraction, 3) : null).OfType<Arrival>();
    }
}
