namespace Noma.Radio.Tests;

public sealed class OfdmTests
{
    [Theory]
    [InlineData(User.One, 0)]
    [InlineData(User.Two, -0.0731)]
    public void The_demodulator_gives_the_symbols_that_were_sent(User user, double carrier)
    {
        (Iq[] sent, Pattern pattern) = (Page.Burst(user, 8, 1, Air.Payload(1, 1500)), Bench.Patterns[(int)user - 1]);
        Grid[] cells = Grid.Several(1, 52, Pattern.Columns);
        new OfdmDemodulator().Demodulate(Bench.Plain(sent.Select((sample, n) => 3 * sample * Bench.Spin(carrier * n))), 0, pattern, carrier, 3, cells);
        SoftSymbols symbols = Bench.Symbols(sent, pattern);
        Assert.InRange(Bench.Decibels(Bench.Places.Select(at => (Complex)(cells[0][at.Tone, at.Column] - symbols.Means[at.Tone, at.Column]))), -200, -100);
    }
}
