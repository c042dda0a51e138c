using Xunit.Abstractions;

namespace Noma.Runtime.Tests;

public sealed class SteppedPowerTests(ITestOutputHelper output)
{
    /// <summary>This prints the table in docs/holding-a-link.md.</summary>
    [Theory]
    [InlineData(2, 2)]
    [InlineData(4, 4)]
    [InlineData(4, 8)]
    [InlineData(8, 8)]
    [InlineData(16, 16)]
    public void The_best_step_never_loses_more_than_the_rounded_weights(int m1, int m2)
    {
        var split = new Split(m1, m2);
        var random = new Random(1);
        (double Rounded, double Best)[] losses = Signals.Many(10_000, () =>
        {
            (double h1, double h2) = (Math.Sqrt(-Math.Log(1 - random.NextDouble())), Math.Sqrt(-Math.Log(1 - random.NextDouble())));
            (double weight1, double weight2, double ideal, _) = Model.Theorem1(split, h1, h2);
            double rounded = Model.MinimumDistance(split, h1 * Round(weight1, m1), h2 * Round(weight2, m2));
            return (20 * Math.Log10(ideal / rounded), 20 * Math.Log10(ideal / Link.DesignStepped<AnyPair>(split, h1, h2).Distance));
        });
        output.WriteLine($"| {split} | {losses.Average(loss => loss.Rounded):F2} | {losses.Max(loss => loss.Rounded):F2} | {losses.Average(loss => loss.Best):F2} | {losses.Max(loss => loss.Best):F2} |");

        // Backing the right user off to just below its ideal weight costs less than one step.
        Assert.All(losses, loss => Assert.InRange(loss.Best, -1e-9, Math.Min(loss.Rounded + 1e-9, 1)));

        static double Round(double weight, int levels)
        {
            double full = Math.Sqrt(1.5 / ((levels * levels) - 1));
            return full * Math.Pow(10, Math.Round(20 * Math.Log10(weight / full)) / 20);
        }
    }

    [Fact]
    public void Among_equal_distances_the_least_power_wins()
    {
        // User 1 is 40 dB up, and may come down to 4 times user 2's step: 27.96 dB.
        SteppedLink<Even> link = Even.DesignStepped(100, 1);
        Assert.Equal((27, 0), (link.Steps1, link.Steps2));
        Assert.Equal(5, Even.DesignStepped(1, 100, stepDb: 2, maxBackOffDb: 11).Steps2);
    }
}
