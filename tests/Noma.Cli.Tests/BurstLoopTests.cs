using System.IO.Hashing;
using Noma.Cli.Bursts;
using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Cli.Tests;

/// <summary>Files that are played in a loop, and files that change while they are.</summary>
public sealed class BurstLoopTests : BurstTest
{
    private const string ReceiveOne = "receive ~/air --datatype cf32_le --out1 ~/x";

    private static readonly int Length = BurstFormat.Samples;

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(24, 25, 0)]
    [InlineData(72, 48, 0)]
    [InlineData(100, 7, 400_000)]
    [InlineData(49, 150, 2_000_000)]
    public void In_any_two_loops_each_burst_comes_once_past_the_lead_in_and_clear_of_the_other_user(int bursts1, int bursts2, int silence)
    {
        (List<(double Start, long Number, bool IsLeadIn)> Sent, double Length)[] files = [Timeline(User.One, bursts1), Timeline(User.Two, bursts2)];
        foreach ((int own, double offset) in from user in Enumerable.Range(0, 2) from step in Enumerable.Range(0, 400) select (user, step * 0.997))
        {
            (var sent, double length) = files[own];
            (var others, double otherLength) = files[1 - own];
            Assert.Equal(own == 0 ? bursts1 : bursts2, sent.Where(burst => !burst.IsLeadIn && (IsClear(burst.Start) || IsClear(burst.Start + length))).DistinctBy(burst => burst.Number).Count());

            bool IsClear(double start) => others.TrueForAll(other => Math.Abs(Math.IEEERemainder(other.Start + offset - start, otherLength)) >= 1.4);
        }

        (List<(double, long, bool)>, double) Timeline(User user, int bursts)
        {
            var plan = new LoopPlan(user, bursts, silence);
            Assert.True(plan.Ends * Length >= silence);
            return (
                [.. from frame in Enumerable.Range(0, (int)plan.Frames) from place in Enumerable.Range(0, 36) select (plan.Ends + (frame * (36 + plan.Pause)) + place, (plan.First(frame) + place) % bursts, place < 12)],
                (2 * plan.Ends) + (plan.Frames * (36 + plan.Pause)) - plan.Pause);
        }
    }

    [Fact]
    public void Two_files_of_64_QAM_at_one_power_arrive_though_each_frame_loses_its_first_bursts()
    {
        byte[][] payloads = [Air.Payload(1, 30 * 1567), Air.Payload(2, 30 * 1567)];
        Iq[][] files = [.. Enumerable.Range(1, 2).Select(user =>
        {
            Succeeds($"send --user {user} --m{user} 8 --in - --out ~/a --loop", new MemoryStream(payloads[user - 1]));
            Iq[] samples = Samples("a.sigmf-data");
            for (int burst = 0, sent = 0; burst < samples.Length / Length; burst++)
            {
                Span<Iq> own = samples.AsSpan(burst * Length, Length);
                sent = own[Length / 2] == default ? 0 : sent + 1;
                own[..(sent <= 12 ? Length : 0)].Clear();
            }

            return samples;
        })];
        Assert.Equal([2 * 76 * Length, 3 * 114 * Length], files.Select(file => file.Length));
        Save([.. Enumerable.Range(0, 2 * files[1].Length).Select(n => files[0][n % files[0].Length] + files[1][(n + 12_345) % files[1].Length])]);
        Succeeds("receive ~/air --datatype cf32_le --m1 8 --m2 8 --out1 ~/x --out2 ~/y --until-whole --format csv");
        Assert.Equal(payloads, [Bytes("x"), Bytes("y")]);
    }

    [Fact]
    public void A_loop_is_whole_frames_long_at_any_rate_and_ends_in_the_silence_that_was_asked_for()
    {
        Succeeds("send --user 1 --m1 2 --in - --out ~/a --loop --datatype ci8 --sample-rate 1.25M --burst-rate 1M --silence 300000", new MemoryStream(Two));
        byte[] samples = Bytes("a.sigmf-data");
        Assert.Equal(2 * 76 * Length * 1.25, samples.Length / 2, 1.0);
        Assert.False(samples.AsSpan(0, 600_000).ContainsAnyExcept((byte)0) || samples.AsSpan(samples.Length - 600_000).ContainsAnyExcept((byte)0));
    }

    [Fact]
    public void A_loop_fills_the_gaps_and_other_payloads_are_never_mixed()
    {
        (Iq[] first, Iq[] other) = (Air.Send(new(4, 2), User.One, One), Air.Send(new(4, 2), User.One, Air.Payload(3, 3000)));
        int burst = BurstFormat.Samples;
        Save([.. first[burst..], .. first[..(2 * burst)]]);
        Succeeds($"receive ~/air --datatype cf32_le {Pair} --out1 ~/whole");
        Assert.Equal(One, Bytes("whole"));

        Save([.. first[..burst], .. other[burst..]]);
        Assert.Contains("come from different payloads", Run(Receive).Error);
        Assert.False(File.Exists(In("x")));
    }

    [Theory]
    [InlineData("a0 | b0 b1 b2", 'b')]
    [InlineData("a2 | b1 b2 b0", 'b')]
    [InlineData("a1 a2 | b2 | b0 b1", 'b')]
    [InlineData("a0 a1 a2 | b0 b1 b2", 'a')]
    [InlineData("a0 | b0 | a1 | b1 | b2", 'b')]
    public void Of_several_files_the_first_that_is_whole_is_written_with_a_warning(string heard, char written)
    {
        byte[][] files = [One, Air.Payload(3, 3000)];
        Play(heard, files);
        Outcome outcome = Run(ReceiveOne);
        Assert.Equal((0, true), (outcome.Code, outcome.Error.Contains("two radios are set to this user")));
        Assert.Equal(files[written - 'a'], Bytes("x"));
    }

    /// <summary>Burst 0 of both files has one CRC, and burst 1 is the same in both.</summary>
    [Theory]
    [InlineData("a0 | b0 b1 b2", "b")]
    [InlineData("a0 a1 | b0 b1 b2", "b")]
    [InlineData("a0 b0 b1 b2", "b")]
    [InlineData("a0 | b1 b2 | b0 b1 __ | b0 b1 b2", "b")]
    [InlineData("a0 b1 b2 b0 b1 b2", "b")]
    [InlineData("b0 | a0 a1 a2", "a")]
    [InlineData("a0 a1 | b1 b2 | b0", "")]
    [InlineData("a0 a1 | b0 | b2", "")]
    [InlineData("a0 | b1 b2 | b0 b1 __", "")]
    [InlineData("a2 | a0 a1 | b1 b2", "")]
    public void Where_the_CRCs_cannot_choose_only_a_run_joins_bursts(string heard, string written)
    {
        byte[][] files = [.. Enumerable.Range(1, 2).Select(seed => (byte[])[.. Air.Payload(seed, 60), .. Crc32.Hash(Air.Payload(seed, 60)), .. One[64..2078], .. Air.Payload(seed, 500)])];
        Assert.Equal(Crc32.Hash(files[0].AsSpan(0, 1039)), Crc32.Hash(files[1].AsSpan(0, 1039)));
        Play(heard, files);
        Assert.Equal(written == "" ? 1 : 0, Run(ReceiveOne).Code);
        Assert.Equal(written == "" ? null : files[written[0] - 'a'], File.Exists(In("x")) ? Bytes("x") : null);
    }

    /// <summary>Saves bursts, each named by its file and its number. A bar is a pause of no whole bursts, and underscores are a lost burst.</summary>
    private void Play(string heard, byte[][] files) => Save([.. heard.Split(' ').SelectMany(word => word switch
    {
        "|" => new Iq[3000],
        "__" => new Iq[Length],
        _ => Air.Send(new(4, 2), User.One, files[word[0] - 'a']).AsSpan((word[1] - '0') * Length, Length).ToArray(),
    })]);
}
