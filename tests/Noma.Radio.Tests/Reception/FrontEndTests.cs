namespace Noma.Radio.Tests;

public sealed class FrontEndTests
{
    private static readonly Air Quiet = new() { Start = 8000 };

    [Fact]
    public void The_long_transform_equals_the_sum_that_defines_it()
    {
        (Iq[] samples, Grid input, Grid output) = (Quiet.Carry([], [], 1), new(1, 1024), new(1, 1024));
        Enumerable.Range(0, 1024).ToList().ForEach(n => input[0, n] = samples[n]);
        new LongFft().Forward(input.All).CopyTo(output.All);
        Assert.All(Enumerable.Range(0, 1024), bin => Assert.InRange(
            (Enumerable.Range(0, 1024).Aggregate(Complex.Zero, (sum, n) => sum + (samples[n] * Complex.FromPolarCoordinates(1, -Math.Tau * bin * n / 1024))) - output[0, bin]).Magnitude, 0, 1e-4));
    }

    [Fact]
    public void A_burst_passes_as_it_is_less_its_DC()
    {
        Iq[] samples = Bench.Burst(new() { SnrDb = 60 });
        Assert.InRange(new Bench(samples).Read(0, 9000).Zip(samples, (left, given) => (left - given + new Iq(0.1f, 0)).MagnitudeSquared()).Average(), 0, 1e-5);
    }

    [Theory]
    [InlineData(0, double.NegativeInfinity)]
    [InlineData(30, double.NegativeInfinity)]
    [InlineData(double.NegativeInfinity, 20)]
    public void Tones_and_pulses_go_and_leave_the_noise(double spurDb, double pulseDb) =>
        Assert.Equal(-30, new Bench((Quiet with { SpurDb = spurDb, PulseDb = pulseDb, Start = 12_000 }).Carry([], [], 1)).PowerDb(2000, 8000), 1.0);
}
