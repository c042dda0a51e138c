namespace Noma.Radio.Tests;

public sealed class LinkTests
{
    private static readonly Split Pair = new(4, 2);
    private static readonly byte[] Long = Air.Payload(1, 3000);
    private static readonly byte[] Short = Air.Payload(2, 700);

    private static readonly Dictionary<string, (Split Split, Air Air)> Conditions = new()
    {
        ["noise"] = (Pair, new() { SnrDb = 24 }),
        ["echoes and delay"] = (Pair, new() { EchoDb = 0, Delay = 6 }),
        ["QPSK in noise"] = (new(2, 2), new() { SnrDb = 18 }),
        ["equal powers, carriers apart"] = (new(2, 2), new() { SnrDb = 20, WeakerDb = 0, OffsetApart = 1e-3 }),
        ["two antennas"] = (new(4, 4), new() { SnrDb = 25, WeakerDb = 3, Antennas = 2 }),
        ["user 2 stronger and early"] = (new(2, 4), new() { SnrDb = 15, WeakerDb = -10, Delay = -5.5 }),
        ["carriers at both ends of their range"] = (Pair, new() { Offset = 0.13, OffsetApart = -0.26, Delay = 900 }),
        ["echoes 12 to 14 samples late"] = (Pair, new() { EchoDelay = 12, EchoDb = -6, WeakerDb = 13, SnrDb = 33, Delay = 900 }),
        ["carrier high"] = (Pair, new() { Offset = 2e-2 }),
        ["carrier low"] = (Pair, new() { Offset = -2e-2 }),
        ["carrier half a subcarrier off"] = (Pair, new() { Offset = 1 / 128.0, OffsetApart = 0 }),
        ["64-QAM on four antennas"] = (new(8, 8), new() { SnrDb = 28, WeakerDb = 0, Antennas = 4, OffsetApart = 1e-4 }),
        ["at the first sample"] = (Pair, new() { Start = 0 }),
        ["past the prefix"] = (new(2, 2), new() { WeakerDb = 12, Delay = 40 }),
        ["carriers a third of a subcarrier apart"] = (new(2, 2), new() { WeakerDb = 12, OffsetApart = 5e-3 }),
        ["preambles on top of each other"] = (new(2, 2), new() { SnrDb = 20, WeakerDb = 6, Delay = -352 }),
        ["any delay, carriers far apart"] = (Pair, new() { SnrDb = 27, WeakerDb = 13, Start = 3000, Delay = -2500, Offset = 5e-2, OffsetApart = -0.1 }),
        ["any delay, equal powers"] = (new(2, 2), new() { SnrDb = 18, WeakerDb = 0, Delay = 1960 }),
        ["any delay, 6 dB apart"] = (Pair, new() { SnrDb = 26, WeakerDb = 6, Delay = 3333 }),
        ["any delay, two antennas"] = (new(4, 4), new() { SnrDb = 25, WeakerDb = 3, Antennas = 2, Delay = -1000 }),
        ["fading"] = (new(2, 2), new() { SnrDb = 25, Delay = 700, Doppler = 2.1e-5 }),
        ["cheap mixers"] = (new(4, 4), new() { SnrDb = 33, WeakerDb = 15, PhaseNoise = 2, ImageDb = -30 }),
        ["a tone"] = (Pair, new() { SnrDb = 26, WeakerDb = 12, SpurDb = 0 }),
        ["pulses"] = (Pair, new() { SnrDb = 26, WeakerDb = 12, PulseDb = 20 }),
        ["a step of the gain"] = (Pair, new() { SnrDb = 26, WeakerDb = 12, GainStepDb = 6 }),
        ["a noisy second antenna"] = (Pair, new() { SnrDb = 24, Antennas = 2, LastAntennaNoiseDb = 6 }),
        ["all at once"] = (new(2, 2), new() { SnrDb = 25, WeakerDb = 6, Delay = 5000, OffsetApart = -2e-2, Doppler = 4e-6, PhaseNoise = 2, ImageDb = -30, SpurDb = -5, PulseDb = 15 }),
        ["64 antennas"] = (new(4, 4), new() { SnrDb = 5, WeakerDb = 0, Antennas = 64, Delay = 500 }),
    };

    public static TheoryData<string> Names => [.. Conditions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Both_payloads_arrive(string name)
    {
        (Split split, Air air) = Conditions[name];
        (byte[] one, byte[] two) = (Long[..BurstFormat.Capacity(split, User.One)], Long[^BurstFormat.Capacity(split, User.Two)..]);
        (Iq[] sent1, Iq[] sent2) = (Air.Send(split, User.One, one), Air.Send(split, User.Two, two));
        Assert.All(Enumerable.Range(0, air.Antennas > 8 ? 1 : 6), seed =>
        {
            List<Heard> heard = Heard.In(split, air.Carry(sent1, sent2, seed), air.Antennas);
            Assert.Equal([one, two], [Heard.Bytes(heard, User.One), Heard.Bytes(heard, User.Two)]);
        });
    }

    [Fact]
    public void Measurements_are_those_of_the_channel()
    {
        var air = new Air { EchoDb = -60, Offset = -0.0173, Delay = 4.4, Clock = 30e-6 };
        List<Heard> heard = Heard.In(Pair, Mixed(air));
        (UserReport one, UserReport two) = (heard[0].Report, heard[1].Report);
        Assert.Equal(air.Start, heard[0].Position);
        Assert.Equal(0, one.Delay, 0.2);
        Assert.Equal(air.Delay, two.Delay, 0.2);
        Assert.Equal(0, one.PowerDb, 0.3);
        Assert.Equal(-10, two.PowerDb, 0.3);
        Assert.Equal(30, one.SnrDb, 1.0);
        Assert.Equal(20, two.SnrDb, 1.0);
        Assert.Equal(air.Offset, one.CarrierOffset, 2e-6);
        Assert.Equal(air.Offset + air.OffsetApart, two.CarrierOffset, 4e-6);
        Assert.Equal(air.Clock, one.ClockOffset, 5e-6);
        Assert.Equal(-air.Clock, two.ClockOffset, 12e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    public void The_channel_and_the_points_are_those_that_were_sent(int delay)
    {
        // User 1 has an echo one sample late, and user 2 is turned and weaker.
        (Iq[] one, Iq[] two) = (Air.Send(Pair, User.One, Short), Air.Send(Pair, User.Two, Short[..100]));
        Iq[] samples = [.. Enumerable.Range(0, 12_000).Select(n => (one.ElementAtOrDefault(n) * 30) + (one.ElementAtOrDefault(n - 1) * new Iq(0, 9)) + (two.ElementAtOrDefault(n - delay) * new Iq(3, -4)))];
        int seen = 0;
        var receiver = new BurstReceiver<AnyPair>(Pair, burst =>
        {
            foreach (User user in new[] { User.One, User.Two })
            {
                if (burst.Of(user).Status == BurstStatus.Absent)
                {
                    continue;
                }

                (Iq[] gains, Iq[] points, Iq[] sent) = (new Iq[52], new Iq[5000], user == User.One ? one : two);
                int[] used = [.. Enumerable.Range(-26, 53).Where(k => k != 0)];
                burst.CopyChannel(user, 0, gains);
                Assert.All(used.Zip(gains), each => Assert.InRange((each.Second - (user == User.One ? 30 + (9 * Complex.ImaginaryOne * Spin(-each.First)) : new Complex(3, -4))).Magnitude, 0, 0.3));
                Assert.Equal(4224, burst.CopyPoints(user, points));
                Complex[] levels = [.. from symbol in Enumerable.Range(0, 88) from k in used.Except([-21, -7, 7, 21])
                    select Enumerable.Range(0, 64).Aggregate(Complex.Zero, (sum, n) => sum + (sent[720 + (80 * symbol) + n] * Spin(-k * n))) * Math.Sqrt(52 * (user == User.One ? 10 : 2)) / 64];
                Assert.InRange(levels.Zip(points, (level, point) => (level - point).Magnitude).Average(), 0, 0.1);
                seen++;
            }
        });
        receiver.Push(samples);
        receiver.Finish();
        Assert.Equal(2, seen);

        static Complex Spin(int sixtyFourths) => Complex.FromPolarCoordinates(1, Math.Tau * sixtyFourths / 64);
    }

    [Theory]
    [InlineData(2, 8, 3, -20)]
    [InlineData(8, 4, 2000, 20)]
    [InlineData(2, 2, -900, 2)]
    public void The_sizes_are_found(int m1, int m2, int delay, int weakerDb)
    {
        Iq[] samples = new Air { SnrDb = 18 + Math.Max(weakerDb, 0), WeakerDb = weakerDb, Delay = delay }.Carry(Air.Send(new(m1, m2), User.One, Long), Air.Send(new(m1, m2), User.Two, Short), 1);
        int[] sizes = [2, 4, 8];
        List<Heard> heard = Heard.Among([.. sizes.SelectMany(_ => sizes, (first, second) => new Split(first, second))], samples);
        AssertWhole(heard);
        Assert.All(heard, each => Assert.Equal(each.User == User.One ? m1 : m2, each.Report.Levels));
    }

    [Fact]
    public void Payloads_of_different_lengths_come_in_numbered_bursts()
    {
        List<Heard> heard = Heard.In(Pair, Mixed(new()));
        Assert.Equal(
            [(User.One, 0, false), (User.Two, 0, false), (User.One, 1, false), (User.Two, 1, true), (User.One, 2, true)],
            heard.Select(each => (each.User, each.Report.Number, each.Report.IsLast)));
        AssertWhole(heard);
        Assert.Equal(System.IO.Hashing.Crc32.HashToUInt32(Long.AsSpan(0, 2 * 1039)), heard[^1].Report.CrcBefore);
    }

    [Theory]
    [InlineData(User.One)]
    [InlineData(User.Two)]
    public void A_user_is_heard_alone(User user)
    {
        Iq[] sent = Air.Send(Pair, user, Short);
        foreach (Iq[] samples in new[] { sent, new Air().Carry(user == User.One ? sent : [], user == User.Two ? sent : [], 1) })
        {
            List<Heard> heard = Heard.In(Pair, samples);
            Assert.All(heard, each => Assert.Equal(user, each.User));
            Assert.Equal(Short, Heard.Bytes(heard, user));
        }
    }

    [Theory]
    [InlineData(1e-30f)]
    [InlineData(1e30f)]
    public void The_level_does_not_matter(float level) => AssertWhole(Heard.In(Pair, [.. Mixed(new()).Select(sample => new Iq(sample.I * level, sample.Q * level))]));

    [Fact]
    public void Eight_bits_are_enough() => AssertWhole(Heard.In(Pair, [.. Mixed(new()).Select(sample => new Iq(MathF.Round(30 * sample.I), MathF.Round(30 * sample.Q)))]));

    [Fact]
    public void A_dead_antenna_and_bad_samples_are_survived()
    {
        Iq[] samples = [.. Mixed(new()).SelectMany(sample => new[] { default, sample })];
        (samples[1001], samples[9001]) = (new(float.NaN, 0), new(0, float.PositiveInfinity));
        AssertWhole(Heard.In(Pair, samples, antennas: 2));
    }

    [Fact]
    public void The_result_does_not_depend_on_the_pieces()
    {
        Iq[] samples = Mixed(new() { Antennas = 3, Start = 50_000 });
        var random = new Random(1);
        var whole = Summary(null);
        Assert.Equal(5, whole.Length);
        Assert.Equal(whole, Summary(() => 1));
        Assert.Equal(whole, Summary(() => random.Next(30_000)));

        (long, double, double, double, string)[] Summary(Func<int>? piece) =>
            [.. Heard.In(Pair, samples, 3, piece).Select(each => (each.Position, each.Report.SnrDb, each.Report.CarrierOffset, each.Report.Delay, Convert.ToHexString(each.Payload)))];
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("tone")]
    [InlineData("repeats")]
    [InlineData("other OFDM")]
    [InlineData("zeros")]
    [InlineData("any bits")]
    public void Other_signals_give_no_burst(string kind)
    {
        var random = new Random(1);
        Iq[] period = [.. Enumerable.Range(0, 64).Select(_ => Noise(1))];
        Iq[] data = [.. Enumerable.Range(0, 300_000).Select(_ => Noise(1))];
        Iq[][] preambles = [.. data.Reverse().Chunk(64)];
        Func<int, Iq> sample = kind switch
        {
            "noise" => _ => Noise(1),
            "tone" => n => new((float)Math.Cos(0.3 * n) + Noise(0.01f).I, (float)Math.Sin(0.3 * n)),
            "repeats" => n => period[n % 64],
            "other OFDM" => n => n % 2000 < 320 ? preambles[n / 2000][n % 64] : data[(n / 80 * 64) + (n % 80 % 64)],
            "zeros" => _ => default,
            _ => _ => new(BitConverter.Int32BitsToSingle((int)random.NextInt64()), BitConverter.Int32BitsToSingle((int)random.NextInt64())),
        };
        Assert.Empty(Heard.In(Pair, [.. Enumerable.Range(0, 300_000).Select(sample)]));

        Iq Noise(float size) => new(size * (random.NextSingle() - 0.5f), size * (random.NextSingle() - 0.5f));
    }

    [Fact]
    public void The_wrong_pair_gives_no_payload()
    {
        List<Heard> heard = Heard.In(new(2, 4), Mixed(new()));
        Assert.Equal(Enumerable.Repeat(BurstStatus.Failed, 5), heard.Select(each => each.Report.Status));
    }

    [Fact]
    public void Nothing_is_allocated_after_construction()
    {
        Iq[] samples = new Air { WeakerDb = 12, Delay = 40 }.Carry(Air.Send(new(2, 2), User.One, Short), Air.Send(new(2, 2), User.Two, Short), 1);
        (Iq[] room, int passed) = (new Iq[BurstFormat.Samples], 0);
        var transmitter = new BurstTransmitter<AnyPair>(Pair, User.One);
        var receiver = new BurstReceiver<AnyPair>(new(2, 2), burst => passed += burst.Of(User.Two).Status == BurstStatus.Passed && burst.CopyPoints(User.Two, room) > 0 ? 1 : 0);

        // The first rounds compile, which allocates.
        long least = Enumerable.Range(0, 5).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            transmitter.Write(Short, isLast: false, room);
            receiver.Push(samples);
            receiver.Finish();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
        Assert.Equal((0, 10), (least, passed));
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        var transmitter = new BurstTransmitter<AnyPair>(Pair, User.Two);
        Assert.Throws<ArgumentOutOfRangeException>("bytes", () => transmitter.Write(new byte[512], true, new Iq[8000]));
        Assert.Throws<ArgumentOutOfRangeException>("samples", () => transmitter.Write([], true, new Iq[100]));
        Assert.Throws<ArgumentException>("split", () => new BurstTransmitter<AnyPair>(new(16, 2), User.One));
        Assert.Throws<ArgumentException>("split", () => new BurstReceiver<AnyPair>(_ => { }));
        Assert.Throws<ArgumentOutOfRangeException>("antennas", () => new BurstReceiver<AnyPair>(Pair, _ => { }, 65));

        BurstReceiver<AnyPair>? receiver = null;
        receiver = new(Pair, _ => receiver!.Finish());
        Assert.Throws<InvalidOperationException>(() => receiver.Push(Mixed(new())));
    }

    private static Iq[] Mixed(Air air) => air.Carry(Air.Send(Pair, User.One, Long), Air.Send(Pair, User.Two, Short), 1);

    private static void AssertWhole(List<Heard> heard)
    {
        Assert.Equal(Long, Heard.Bytes(heard, User.One));
        Assert.Equal(Short, Heard.Bytes(heard, User.Two));
    }
}
