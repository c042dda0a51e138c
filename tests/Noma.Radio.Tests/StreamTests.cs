namespace Noma.Radio.Tests;

/// <summary>What the receiver does over many bursts, and when the stream or the handler fails.</summary>
public sealed class StreamTests
{
    private static readonly Split Pair = new(4, 2);

    [Fact]
    public void Clocks_that_drift_through_each_other_lose_nothing_and_bursts_come_in_order_and_in_time()
    {
        // The users drift 74 samples, from well before each other to well after.
        const int Bursts = 60;
        Iq[] samples = Mixed(new() { Delay = -35, Clock = 80e-6 }, Bursts);
        (int pushed, List<(long Position, long Late, int Passed)> seen) = (0, []);
        var receiver = new BurstReceiver<AnyPair>(Pair, burst => seen.Add((burst.Position, pushed - burst.Position - BurstFormat.Samples, Passed(burst))));
        foreach (Iq[] piece in samples.Chunk(64))
        {
            pushed += piece.Length;
            receiver.Push(piece);
        }

        receiver.Finish();
        Assert.Equal(Enumerable.Repeat(2, Bursts), seen.Select(each => each.Passed));
        Assert.Equal(seen.OrderBy(each => each.Position), seen);
        Assert.InRange(seen.Max(each => each.Late), 0, 1500);
    }

    [Fact]
    public void A_start_that_the_pilots_move_by_a_period_loses_nothing() =>
        Assert.All(Enumerable.Range(0, 64), step => Assert.Equal([0, 0], Numbers(Mixed(new() { Start = 1000 + (8 * step), Delay = 75, SnrDb = 26 }, 1))));

    [Theory]
    [InlineData(26, 6, 20)]
    [InlineData(6, 3, 0)]
    public void Bursts_that_overlap_others_come_in_order_within_the_stated_time(double snrDb, double weakerDb, int passed)
    {
        (int pushed, List<(long Position, long Late, int Passed)> seen) = (0, []);
        var receiver = new BurstReceiver<AnyPair>(Pair, burst => seen.Add((burst.Position, pushed - burst.Position, Passed(burst))));
        foreach (Iq[] piece in Mixed(new() { SnrDb = snrDb, WeakerDb = weakerDb, Delay = 4500 }, 10).Chunk(64))
        {
            pushed += piece.Length;
            receiver.Push(piece);
        }

        receiver.Finish();
        Assert.Equal((20, passed), (seen.Count, seen.Sum(each => each.Passed)));
        Assert.Equal(seen.OrderBy(each => each.Position), seen);
        Assert.InRange(seen.Max(each => each.Late), 0, 26_000);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2000)]
    public void Dropped_samples_cost_only_the_bursts_that_they_touch(int delay)
    {
        Iq[] samples = Mixed(new() { Start = 0, Delay = delay }, 5);
        Assert.Equal([0, 0, 1, 1, 3, 3, 4, 4], Numbers([.. samples[..19_000], .. samples[21_777..]]).Order());
    }

    [Fact]
    public void An_underrun_costs_only_the_burst_that_it_touches()
    {
        (Iq[] one, Iq[] two) = (Sent(User.One, 5), Sent(User.Two, 5));
        Assert.Equal([0, 0, 1, 1, 2, 3, 3, 4, 4], Numbers(new Air { WeakerDb = 13 }.Carry(one, [.. two[..19_000], .. new Iq[1111], .. two[19_000..]], 1)).Order());
    }

    [Theory]
    [InlineData(3)]
    [InlineData(-2000)]
    [InlineData(2000)]
    public void A_slow_start_loses_nothing(int delay)
    {
        (Iq[] one, Iq[] two) = (Sent(User.One, 1), Sent(User.Two, 1));
        Array.Clear(one, 0, 128);
        Array.Clear(two, 352, 128);
        Assert.All(Enumerable.Range(0, 6), seed => Assert.Equal([0, 0], Numbers(new Air { SnrDb = 27, WeakerDb = 12, Delay = delay, Start = 2500 }.Carry(one, two, seed))));
    }

    [Fact]
    public void A_handler_that_throws_costs_no_burst_and_its_first_exception_comes_out()
    {
        Iq[] samples = Mixed(new(), 4);
        List<long> positions = [];
        var receiver = new BurstReceiver<AnyPair>(Pair, burst =>
        {
            positions.Add(burst.Position);
            throw new TimeoutException($"{positions.Count}");
        });
        for (int stream = 0; stream < 2; stream++)
        {
            positions.Clear();
            Assert.Equal("1", Assert.Throws<TimeoutException>(() => receiver.Push(samples)).Message);
            Assert.Equal("4", Assert.Throws<TimeoutException>(receiver.Finish).Message);
            Assert.All(positions.Index(), each => Assert.InRange(each.Item - (each.Index * BurstFormat.Samples), 1232, 1236));
        }
    }

    [Fact]
    public void Sixteen_bit_samples_arrive()
    {
        (Iq[] samples, int passed) = (Mixed(new() { Antennas = 2 }, 2), 0);
        var counts = new Iq16[samples.Length];
        Iq.ToIq16(samples, counts, 4000);
        var receiver = new BurstReceiver<AnyPair>(Pair, burst => passed += Passed(burst), antennas: 2);
        Array.ForEach([.. counts.Chunk(333)], piece => receiver.Push(piece));
        receiver.Finish();
        Assert.Equal(4, passed);
    }

    private static int Passed(Burst burst) => (burst.Of(User.One).Status == BurstStatus.Passed ? 1 : 0) + (burst.Of(User.Two).Status == BurstStatus.Passed ? 1 : 0);

    private static Iq[] Sent(User user, int bursts) => Air.Send(Pair, user, Air.Payload((int)user, bursts * BurstFormat.Capacity(Pair, user)));

    private static Iq[] Mixed(Air air, int bursts) => air.Carry(Sent(User.One, bursts), Sent(User.Two, bursts), 1);

    private static IEnumerable<int> Numbers(Iq[] samples) => Heard.In(Pair, samples).Where(each => each.Report.Status == BurstStatus.Passed).Select(each => each.Report.Number);
}
