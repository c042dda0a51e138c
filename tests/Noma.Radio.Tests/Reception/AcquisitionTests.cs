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
        var finder = new PreambleFinder(new Bench(air.Carry(user == User.One ? sent : [], user == User.Two ? sent : [], 1)).Stream, Bench.Patterns);
        Arrival found = Enumerable.Range(0, 130).Select(period => finder.Repeats(64 * period, out double fraction) ? finder.Identify(64 * period, fraction, 3) : null).OfType<Arrival>().MaxBy(each => each.Match);
        Assert.Equal((int)user - 1, found.User);
        Assert.Equal(air.Start, found.Time, 0.5);
        Assert.Equal(carrier, found.Carrier, 3e-4);
        Assert.Equal(1, found.Power, 0.25);
    }
}
