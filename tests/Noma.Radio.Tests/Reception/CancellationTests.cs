namespace Noma.Radio.Tests;

public sealed class CancellationTests
{
    [Theory]
    [InlineData(0, 0, double.NegativeInfinity, -28)]
    [InlineData(2.1e-5, 0, double.NegativeInfinity, -28)]
    [InlineData(0, 0, -25, -28)]
    [InlineData(0, 2, -30, -26)]
    public void A_known_burst_is_taken_off_and_can_be_put_back(double doppler, double phaseNoise, double imageDb, double mostDb)
    {
        var air = new Air { SnrDb = 50, Doppler = doppler, PhaseNoise = phaseNoise, ImageDb = imageDb };
        var bench = new Bench(Bench.Burst(air));
        (Iq[] before, BurstContext flight) = (bench.Read(0, 9500), Bench.BurstContext(air.Start, air.Offset));
        new SicIteration(bench.Stream, Bench.Patterns, new Modem<AnyPair>(), [new(4, 2)]).Run(flight);
        Assert.Equal(BurstStatus.Passed, flight.Report.Status);
        Assert.InRange(bench.PowerDb(air.Start, BurstFormat.Samples), -50, mostDb);
        new ReplicaBuilder(bench.Stream).Restore(flight);
        Assert.InRange(before.Zip(bench.Read(0, 9500), (left, right) => (left - right).MagnitudeSquared()).Max(), 0, 1e-10);
    }
}
