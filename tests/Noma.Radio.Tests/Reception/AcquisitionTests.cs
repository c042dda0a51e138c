namespace Noma.Radio.Tests;

public sealed class AcquisitionTests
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
        var finder = new PreambleDetector(new Bench(air.Carry(user == User.One ? sent : [], user == User.Two ? sent : [], 1)).Stream, Bench.Patterns);
        Arrival found = Enumerable.Range(0, 130).Select(period => finder.Repeats(64 * period, out double fraction) ? finder.Identify(64 * period, fraction, 3) : null).OfType<Arrival>().MaxBy(each => each.Match);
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

        var finder = new PreambleDetector(new Bench(samples).Stream, Bench.Patterns);
        Assert.InRange(Enumerable.Range(0, 40).Max(period => finder.Repeats(64 * period, out double fraction) ? finder.Identify(64 * period, fraction, 3)?.Match ?? 0 : 0), 0.05, 0.6);
    }
}
