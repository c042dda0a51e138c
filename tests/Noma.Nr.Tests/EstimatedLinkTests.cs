using Samples;
using Xunit.Abstractions;

namespace Noma.Nr.Tests;

/// <summary>The channel estimator in front of the whole chain. It prints the table of docs/base-station.md.</summary>
public sealed class EstimatedLinkTests(ITestOutputHelper output)
{
    /// <summary>NOMA_SLOTS multiplies the slots, of which the table has three times as many.</summary>
    private static readonly int Slots = int.TryParse(Environment.GetEnvironmentVariable("NOMA_SLOTS"), out int times) ? times : 1;

    private static readonly (string Name, (double, double)[] Taps)[] Profiles =
        [("TDLA30", Multipath.TdlA30), ("TDLB100", Multipath.TdlB100), ("TDLC300", Multipath.TdlC300), ("TDLA30 stretched to 300 ns", [.. Multipath.TdlA30.Select(tap => (10 * tap.Ns, tap.Db))])];

    [Theory]
    [InlineData(1, 273, 1.5)]
    [InlineData(4, 273, 1.5)]
    [InlineData(2, 24, 1.5)]
    [InlineData(4, 4, 2)]
    public void Estimates_lose_little_against_the_true_channels(int antennas, int resourceBlocks, double mostDb)
    {
        var estimator = new ChannelEstimator(antennas, 12 * resourceBlocks, FadingSlot.Symbols, FadingSlot.PilotSymbols);
        double[] losses =
        [
            .. from profile in Profiles
               from kmh in (int[])[0, 30]
               select Enumerable.Range(1, Slots * (1 + (900 / antennas / resourceBlocks))).Average(seed =>
               {
                   var slot = new FadingSlot(seed + kmh, antennas, 12 * resourceBlocks, profile.Taps, kmh, offsetNs: kmh == 0 ? 370 : 1000 - (2000 * (seed % 2)));
                   return slot.ThresholdDb(estimator) - slot.ThresholdDb(null);
               }),
        ];
        output.WriteLine($"{antennas} antennas, {resourceBlocks} RB: {string.Join("; ", Profiles.Zip(losses.Chunk(2), (profile, db) => $"{profile.Name} {db[0]:F2}, {db[1]:F2}"))}");
        Assert.All(losses, loss => Assert.InRange(loss, 0, mostDb));
    }

    /// <summary>The true channels get covariances from the true noise of the same pilots.</summary>
    [Theory]
    [InlineData(0, 1)]
    [InlineData(10, 1.5)]
    [InlineData(15, 2.5)]
    [InlineData(20, 4.5)]
    [InlineData(30, 7)]
    [InlineData(40, 8)]
    public void Beside_an_interferer_the_estimates_still_serve_a_combiner(double interferenceDb, double mostDb)
    {
        var estimator = new ChannelEstimator(4, 612, FadingSlot.Symbols, FadingSlot.PilotSymbols);
        double loss = Enumerable.Range(1, 6 * Slots).Select(seed => new FadingSlot(seed, 4, 612, Multipath.TdlB100, 30, 500, interferenceDb)).Average(slot => slot.ThresholdDb(estimator) - slot.ThresholdDb(null));
        output.WriteLine($"4 antennas, 51 RB: {loss:F2} dB with an interferer {interferenceDb} dB above the noise");
        Assert.InRange(loss, 0, mostDb);
    }

    [Theory]
    [InlineData(1, 273)]
    [InlineData(4, 24)]
    [InlineData(1, 4)]
    [InlineData(2, 1)]
    public void Without_noise_the_weak_users_error_is_below_minus_35_dB(int antennas, int resourceBlocks)
    {
        var estimator = new ChannelEstimator(antennas, 12 * resourceBlocks, FadingSlot.Symbols, FadingSlot.PilotSymbols);
        var channels = new Iq[antennas * 12 * resourceBlocks];
        double worst = (from profile in Profiles from offset in (int[])[-1000, 0, 120, 1000] select new FadingSlot(offset + 1000, antennas, 12 * resourceBlocks, profile.Taps, 30, offset)).Max(slot =>
        {
            estimator.Estimate(slot.Grid(0), slot.Sent[0], slot.Sent[1]);
            return 10 * Math.Log10(Enumerable.Range(0, FadingSlot.Symbols).Average(symbol =>
            {
                estimator.GetChannels(User.Two, symbol, channels);
                return channels.Zip(slot.Channels[1][symbol], (a, b) => (a - b).MagnitudeSquared()).Average();
            }));
        });
        output.WriteLine($"{antennas} antennas, {resourceBlocks} RB: {worst:F1} dB without noise");
        Assert.InRange(worst, -100, -35);
    }
}
