namespace Noma.Radio.Tests;

public sealed class EqualizationTests
{
    private static readonly Iq[] Gains = [new(1, 0), new(0, 1)];

    [Theory]
    [InlineData(0, false, -23)]
    [InlineData(1, false, -6)]
    [InlineData(1, true, -19)]
    public void Two_antennas_halve_white_noise_and_null_an_interferer_once_it_is_measured(double interferer, bool measures, double errorDb)
    {
        // The interferer reaches the first antenna alone, so nulling it leaves the second's noise, and a little for the diagonal load.
        Observation seen = Bench.Observe(2, 0.01f, (antenna, tone, column, symbol) =>
            (symbol * Gains[antenna]) + (antenna == 0 ? interferer * Bench.Spin(Math.Sqrt(2) * tone * column * column) : 0));
        (CellGains gains, Equalized output) = (new(2), new());
        gains.Set(Bench.OnePath(0, Gains), seen.Pattern);
        new Equalizer(2).Equalize(seen, gains, measures ? seen.Noise : null, output);
        Assert.Equal(errorDb, Bench.Decibels(Bench.Places.Select(at => (Complex)(output.Estimates[at.Tone, at.Column] - seen.Symbols.Means[at.Tone, at.Column]))), 1.3);
        Assert.Equal(0.01 + (measures ? interferer : 0), seen.Noise.Mean(0), 0.05);
    }
}
