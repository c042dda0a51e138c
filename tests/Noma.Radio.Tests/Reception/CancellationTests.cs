namespace Noma.Radio.Tests;

public sealed class CancellationTests
{
    [Fact]
    public void A_replica_is_the_burst_through_its_taps_and_its_carrier()
    {
        const double Carrier = 0.021;
        Iq[] sent = Page.Burst(User.One, 4, 1, Air.Payload(1, 1000));
        (Channel channel, Grid replica) = (Bench.OnePath(Carrier, new Iq(0.6f, 0.8f)), new(1, ReplicaBuilder.Length));
        channel.TapsOf(0)[Bench.Centre + 3] = new(0, -0.5f);
        new ReplicaBuilder().Build(Bench.Plain([]), new(Bench.Patterns[0], [], Bench.Symbols(sent, Bench.Patterns[0]), new(1)), channel, known: null, replica);
        Assert.InRange(
            Bench.Decibels(Enumerable.Range(0, sent.Length).Select(n =>
                replica[0, n + ReplicaBuilder.Before] - (((sent[n] * new Iq(0.6f, 0.8f)) + (sent.ElementAtOrDefault(n - 3) * new Iq(0, -0.5f))) * Bench.Spin(Carrier * n)))),
            -200,
            -90);
    }

    [Theory]
    [InlineData(0, 0, double.NegativeInfinity, -28)]
    [InlineData(2.1e-5, 0, double.NegativeInfinity, -28)]
    [InlineData(0, 0, -25, -28)]
    [InlineData(0, 2, -30, -26)]
    public void An_iteration_takes_a_known_burst_off_and_its_replica_puts_it_back(double doppler, double phaseNoise, double imageDb, double mostDb)
    {
        var air = new Air { SnrDb = 50, Doppler = doppler, PhaseNoise = phaseNoise, ImageDb = imageDb };
        var bench = new Bench(Bench.Burst(air));
        (Iq[] before, BurstContext burst) = (bench.Read(0, 9500), new(1));
        burst.Begin(Bench.Patterns[0], new(0, air.Start, air.Offset, 1, 1), 1, 4);
        new SicIteration(1, Bench.Patterns, new Modem<AnyPair>(), [new(4, 2)]).Run(bench.Residual, burst);
        Assert.Equal(BurstStatus.Passed, burst.Block.Report.Status);
        Assert.InRange(bench.PowerDb(air.Start, BurstFormat.Samples), -50, mostDb);
        bench.Residual.Add(burst.Replica, burst.Channel.Origin - ReplicaBuilder.Before, 1);
        Assert.InRange(before.Zip(bench.Read(0, 9500), (left, right) => (left - right).MagnitudeSquared()).Max(), 0, 1e-10);
    }
}
