namespace Noma.Radio.Tests;

public sealed class DemodulationTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(-64)]
    [InlineData(128)]
    public void The_pilots_mend_the_start_and_give_the_carrier_the_clock_and_the_noise(int slip)
    {
        var air = new Air { SnrDb = 20, Clock = -60e-6, EchoDb = -60 };
        BurstContext flight = Bench.BurstContext(air.Start + slip, air.Offset + 4e-4);
        Assert.True(new Bench(Bench.Burst(air)).ChannelEstimator.Lock(flight));
        UserReport report = flight.Describe(air.Start);
        Assert.Equal(0, report.Delay);
        Assert.Equal(air.Offset, report.CarrierOffset, 4e-6);
        Assert.Equal(air.Clock, report.ClockOffset, 12e-6);
        Assert.Equal(air.SnrDb, report.SnrDb, 1.0);
    }

    [Fact]
    public void A_start_within_the_data_is_not_confirmed() => Assert.False(new Bench(Bench.Burst(new())).ChannelEstimator.Lock(Bench.BurstContext(2000, 1e-2)));
}
