namespace Noma.Radio.Tests;

public sealed class ChannelEstimationTests
{
    [Fact]
    public void LMMSE_follows_a_fading_echo_far_below_the_noise()
    {
        Observation seen = Bench.Observe(1, 0.1f, (_, tone, column, symbol) => symbol * Gain(tone, column));
        (LmmseEstimator estimator, Channel channel, CellGains gains) = (new(), Bench.OnePath(0, default(Iq)), new(1));
        estimator.Fit(seen, toPreamble: true, channel, gains);
        estimator.Fit(seen, toPreamble: false, channel, gains);
        Assert.InRange(Bench.Decibels(Bench.Places.Select(at => gains[0][at.Tone, at.Column] - Gain(at.Tone, at.Column))), -60, -30);

        static Complex Gain(int tone, int column) => 0.9 + (0.4 * Bench.Spin((-2.5 * Bench.Subcarriers[tone] / 64) + (1e-5 * Bench.Patterns[0].Times.Values[column])));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-64)]
    [InlineData(128)]
    public void The_pilots_mend_the_start_and_give_the_carrier_the_clock_and_the_noise(int slip)
    {
        var air = new Air { SnrDb = 20, Clock = -60e-6, EchoDb = -60 };
        (Samples stream, Channel channel, CellGains gains, SnrMeter meter) = (new Bench(Bench.Burst(air)).Stream, new(1), new(1), new(1));
        var seen = new Observation(Bench.Patterns[0], Grid.Several(1, 52, Pattern.Columns), Bench.Patterns[0].Known, new(1));
        Arrival? arrival = new ChannelEstimator().Acquire(stream, seen.Pattern, new(0, air.Start + slip, air.Offset + 4e-4, 1, 1), seen.Cells, channel, seen.Noise, gains);
        Assert.Equal(air.Start, arrival?.Time);
        Assert.Equal(air.Offset, channel.Carrier + channel.Drift, 4e-6);
        Assert.Equal(air.Clock, channel.Clock, 12e-6);
        meter.Measure(stream, seen, channel, gains);
        Assert.Equal(air.SnrDb, meter.Read(channel, seen.Noise, [new()], isGuessed: true).SnrDb, 1.0);
    }

    [Fact]
    public void A_start_within_the_data_is_not_confirmed() => Assert.Null(new ChannelEstimator().Acquire(
        new Bench(Bench.Burst(new())).Stream, Bench.Patterns[0], new(0, 2000, 1e-2, 1, 1), Grid.Several(1, 52, Pattern.Columns), new(1), new(1), new(1)));
}
