using System.Globalization;
using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Cli.Tests;

/// <summary>The change rows of noma receive, and the causes that it names.</summary>
public sealed class BurstAdviceTests : BurstTest
{
    private static readonly int Links = int.Parse(Environment.GetEnvironmentVariable("NOMA_LINKS") ?? "27", CultureInfo.InvariantCulture);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1000, Links)];

    /// <summary>
    /// Each user sends three bursts at any delay. The 8-bit receiver may clip, and the sizes are not told to the tool.
    /// Two users of 64-QAM have no gap of power that is safe. They are told to use --loop, which parts their bursts.
    /// </summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Following_the_advice_loses_no_payload_and_mends_a_link_in_two_steps(int seed)
    {
        var random = new Random(seed);
        var split = new Split(2 << (seed % 3), 2 << (seed / 3 % 3));
        double[] snrsDb = [5 + (30 * random.NextDouble()), 5 + (30 * random.NextDouble())];
        snrsDb[1] = Math.Clamp(snrsDb[1], snrsDb[0] - 20, snrsDb[0] + 20);
        var air = new Air { Delay = random.NextDouble() * BurstFormat.Samples, OffsetApart = 0.04 * (random.NextDouble() - 0.5), PhaseNoise = 1, ImageDb = -35 };
        double noiseDb = -20 + (22 * random.NextDouble()) - snrsDb.Max();
        bool[] before = [false, false];
        for (int step = 0; step <= 2; step++)
        {
            List<Dictionary<string, string>> changes = Link(split, air, snrsDb, noiseDb, out bool[] whole);
            Assert.All([0, 1], user => Assert.True(whole[user] || (step < 2 && !before[user]), $"Step {step} lost user {user + 1} of {split} at {snrsDb[0]:F1} and {snrsDb[1]:F1} dB."));
            changes.ForEach(row => snrsDb[(int)row.Number("user") - 1] += row.Number("power_db"));
            (noiseDb, before) = (noiseDb + changes[0].Number("rx_gain_db"), whole);
            air = split == new Split(8, 8) ? air with { Delay = 4 * BurstFormat.Samples } : air;
        }
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(4, 4)]
    [InlineData(8, 4)]
    [InlineData(2, 8)]
    [InlineData(4, 8)]
    public void The_advice_for_each_user_alone_serves_both_together(int m1, int m2)
    {
        (Split split, Air air) = (new(m1, m2), new() { Delay = 2000 });
        double one = Assert.Single(Link(split, air, [20, -100], -45, out _)).Number("power_db");
        double two = Assert.Single(Link(split, air, [-100, 20], -45, out _)).Number("power_db");
        Assert.InRange(one - two, 5, 17);
        Link(split, air, [20 + one, 20 + two], -50, out bool[] whole);
        Assert.Equal([true, true], whole);
    }

    [Fact]
    public void The_SNR_leaves_out_the_other_user_where_the_stream_has_paused()
    {
        Save(new Air { SnrDb = 35, WeakerDb = 0, Start = 5000, Delay = 2500 }.Carry(Air.Send(new(8, 8), User.One, One), Air.Send(new(8, 8), User.Two, One), 1));
        Assert.All(Run("receive ~/air --datatype cf32_le --format csv").Rows.SkipLast(2), row => Assert.Equal(35, row.Number("snr_db"), 1.5));
    }

    [Theory]
    [InlineData(-94, "94 samples early")]
    [InlineData(1000, "1000 samples late")]
    public void The_commonest_cause_is_named_and_not_the_last(int slip, string cause)
    {
        // Two bursts lose or gain samples, and a third is jammed.
        var random = new Random(1);
        List<Iq> sent = [.. Air.Send(new(4, 2), User.One, Air.Payload(1, 5000))];
        foreach (int place in new[] { 19_000, 3000 })
        {
            sent.RemoveRange(place, Math.Max(-slip, 0));
            sent.InsertRange(place, new Iq[Math.Max(slip, 0)]);
        }

        Iq[] samples = new Air { EchoDb = -60, Clock = 0 }.Carry([.. sent], [], 1);
        Save([.. samples.Select((sample, n) => n < samples.Length - 6000 ? sample : sample + (new Iq(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f) * 3))]);
        Assert.Contains($"missing bursts: 0, 2, 4 to the last. Samples were dropped: the burst after one that failed came {cause}", Run(Receive).Error);
    }

    [Fact]
    public void A_terminal_shows_the_level_and_what_is_missing()
    {
        Iq[] sent = Air.Send(new(4, 2), User.One, One);
        using var screen = new StringWriter(CultureInfo.InvariantCulture);
        using var input = new SlowStream([.. System.Runtime.InteropServices.MemoryMarshal.AsBytes<Iq>([.. sent[BurstFormat.Samples..], .. new Iq[40_000]])]);
        var terminal = new Terminal(TextWriter.Null, screen, () => input, false, ErrorIsScreen: true, default);
        Tool.Run(["receive", "-", "--datatype", "cf32_le", "--until-whole"], terminal);
        Assert.Matches(@"dBFS; user 1: 2 of 2 passed, 1 missing; user 2: none heard", screen.ToString());
    }

    [Theory]
    [InlineData(80)]
    [InlineData(-3)]
    [InlineData(5000)]
    public void The_advice_comes_from_the_bursts_that_passed(int delay)
    {
        Iq[] samples = new Air { Delay = delay, EchoDb = -60 }.Carry(Air.Send(new(4, 2), User.One, One), Air.Send(new(4, 2), User.Two, One), 1);
        Array.Clear(samples, 2500, 6000);
        Save(samples);
        List<Dictionary<string, string>> rows = Run(Receive).Rows;
        Assert.Contains(rows, row => row["crc"] == "failed");
        Assert.Equal(0, Math.IEEERemainder(rows[^1].Number("delay") + delay, BurstFormat.Samples), 1.0);
        Assert.InRange(rows[^1].Number("power_db"), -2.5, 0);
    }

    [Theory]
    [InlineData("clips", "% of the samples are on the converter's rails")]
    [InlineData("jammed", "interference or distortion left")]
    [InlineData("collides", "collided with a burst of user 2")]
    public void Interference_and_distortion_are_not_called_noise(string fault, string cause)
    {
        var random = new Random(1);
        Iq[] sent = Air.Send(new(8, 8), User.One, One[..100]);
        Iq[] samples = new Air { WeakerDb = 0, Delay = 900 }.Carry(sent, fault == "collides" ? Air.Send(new(8, 8), User.Two, Two) : [], 1);
        Save([.. samples.Select((sample, n) => fault == "clips" ? new(MathF.Sign(sample.I) * MathF.Min(MathF.Abs(sample.I), 0.2f), MathF.Sign(sample.Q) * MathF.Min(MathF.Abs(sample.Q), 0.2f))
            : fault == "jammed" && n > 3000 ? sample + new Iq(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f)
            : sample)]);
        Assert.Contains(cause, Run("receive ~/air --datatype cf32_le --m1 8 --out1 ~/x").Error);
    }

    [Theory]
    [InlineData(30, 10, 20_000, "missing bursts: 2 to the last. The recording ends within a burst")]
    [InlineData(21, 20, 0, "dB is too low")]
    [InlineData(30, 200, 0, "preamble was not found")]
    public void A_failure_names_its_cause(double snrDb, double weakerDb, int cut, string cause)
    {
        Iq[] samples = Mixed(new() { SnrDb = snrDb, WeakerDb = weakerDb });
        Save(cut > 0 ? samples[..cut] : samples);
        Outcome outcome = Run(Receive);
        Assert.Equal(1, outcome.Code);
        Assert.Contains(cause, outcome.Error);
        Assert.NotEqual(File.Exists(In("x")), File.Exists(In("y")));
    }

    /// <summary>Runs a link whose noise has some power over the rails', and gives its change rows.</summary>
    private List<Dictionary<string, string>> Link(Split split, Air air, double[] snrsDb, double noiseDb, out bool[] whole)
    {
        byte[][] payloads = [.. Enum.GetValues<User>().Select(user => Air.Payload((int)user, 3 * BurstFormat.Capacity(split, user)))];
        Iq[][] sent = [.. Enum.GetValues<User>().Select(user => Air.Send(split, user, payloads[(int)user - 1]))];
        float first = (float)Math.Pow(10, (snrsDb[0] - snrsDb.Max()) / 20), scale = (float)(127 * Math.Pow(10, (noiseDb + snrsDb.Max()) / 20));
        Iq[] samples = (air with { SnrDb = snrsDb.Max(), WeakerDb = snrsDb.Max() - snrsDb[1] }).Carry([.. sent[0].Select(sample => sample * first)], sent[1], 1);
        File.WriteAllBytes(In("air"), [.. samples.SelectMany(sample => new[] { sample.I, sample.Q }).Select(part => (byte)sbyte.CreateSaturating(MathF.Round(part * scale)))]);
        string[] outputs = [In("x"), In("y")];
        Array.ForEach(outputs, File.Delete);
        Outcome outcome = Run("receive ~/air --datatype ci8 --out1 ~/x --out2 ~/y --format csv");
        whole = [.. outputs.Zip(payloads, (path, payload) => File.Exists(path) && File.ReadAllBytes(path).SequenceEqual(payload))];
        return outcome.Rows.FindAll(row => row["row"] == "change");
    }

    /// <summary>A pipe that waits before its last bytes, for longer than a title is kept.</summary>
    private sealed class SlowStream(byte[] bytes) : MemoryStream(bytes)
    {
        private bool _hasWaited;

        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer)
        {
            if (!_hasWaited && Length - Position < 20_000)
            {
                _hasWaited = true;
                Thread.Sleep(300);
            }

            return base.Read(buffer);
        }
    }
}
