using System.Runtime.InteropServices;
using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Cli.Tests;

public sealed class BurstTests : ToolTest
{
    private const string Pair = "--m1 4 --m2 2";
    private const string Receive = $"receive ~/air --datatype cf32_le {Pair} --out1 ~/x --out2 ~/y --format csv";

    private static readonly byte[] One = Air.Payload(1, 3000);
    private static readonly byte[] Two = Air.Payload(2, 511);

    [Theory]
    [InlineData("default", 4, 2)]
    [InlineData("two-antennas", 4, 4)]
    [InlineData("qpsk", 2, 2)]
    public void Version_1_bursts_through_GNU_Radio_arrive(string name, int m1, int m2)
    {
        Succeeds($"receive {TestData.Reference($"bursts-1/{name}")} --m1 {m1} --m2 {m2} --out1 ~/x --out2 ~/y --plot ~/p.svg");
        Assert.Equal(File.ReadAllBytes(TestData.Capture("noisy.sent1"))[..500], Bytes("x"));
        Assert.Equal(File.ReadAllBytes(TestData.Capture("noisy.sent2"))[..300], Bytes("y"));
        Assert.Contains("CRC passed", File.ReadAllText(In("p.svg")));
    }

    [Theory]
    [InlineData("ci8", 0)]
    [InlineData("cu8", 1039)]
    [InlineData("ci16_be", 1040)]
    [InlineData("cf64_le", 2078)]
    public void A_piped_payload_round_trips(string datatype, int length)
    {
        Succeeds($"send --user 1 {Pair} --in - --out ~/a --datatype {datatype}", new MemoryStream(One[..length]));
        Succeeds($"receive - --datatype {datatype} {Pair} --out1 ~/x", new MemoryStream(Bytes("a.sigmf-data")));
        Assert.Equal(One[..length], Bytes("x"));
    }

    [Theory]
    [InlineData(0, 32_767)]
    [InlineData(20, 3277)]
    public void Integers_are_filled_up_to_the_back_off(int backOff, int peak)
    {
        Succeeds($"send --user 2 {Pair} --in - --out ~/a --datatype ci16_le --back-off-db {backOff}", new MemoryStream(One));
        int[] sizes = [.. MemoryMarshal.Cast<byte, short>(Bytes("a.sigmf-data")).ToArray().Select(part => Math.Abs((int)part))];
        Assert.Equal((peak, 1), (sizes.Max(), sizes.Count(size => size == peak)));
    }

    [Fact]
    public void A_report_of_several_pages_is_one_JSON_array()
    {
        Succeeds($"send --user 2 {Pair} --in - --out ~/a", new MemoryStream(Air.Payload(1, 511 * 150)));
        Assert.Equal([.. Enumerable.Range(0, 150).Cast<int?>(), null], Succeeds($"receive ~/a {Pair} --format json").Json.AsArray().Select(row => (int?)row!["burst"]));
    }

    [Fact]
    public void The_carrier_correction_and_the_advice_are_in_hertz()
    {
        Succeeds($"send --user 1 {Pair} --in - --out ~/a --sample-rate 2e6 --frequency 915e6 --carrier-correction 12345", new MemoryStream(One));
        Assert.Equal(915e6, (double)JsonNode.Parse(Bytes("a.sigmf-meta"))!["captures"]![0]!["core:frequency"]!);
        List<Dictionary<string, string>> rows = Succeeds($"receive ~/a {Pair} --format csv").Rows;
        Assert.Equal(["burst", "burst", "burst", "change"], rows.Select(row => row["row"]));
        Assert.Equal(2 * 7760 / 2e6, rows[2].Number("position_s"), 1e-9);
        Assert.Equal(12_345, rows[1].Number("carrier_hz"), 2.0);
        Assert.Equal(-12_345, rows[3].Number("carrier_hz"), 2.0);
    }

    [Fact]
    public void Following_the_advice_mends_a_link()
    {
        var air = new Air { SnrDb = 15, WeakerDb = 1, Delay = 30, OffsetApart = 4e-3 };
        Save(Mixed(air));
        Outcome broken = Run(Receive);
        Assert.Equal(1, broken.Code);
        (Dictionary<string, string> one, Dictionary<string, string> two) = (broken.Rows[^2], broken.Rows[^1]);
        Save(Mixed(air with
        {
            SnrDb = air.SnrDb + one.Number("power_db"),
            WeakerDb = air.WeakerDb + one.Number("power_db") - two.Number("power_db"),
            Delay = air.Delay + two.Number("delay"),
            Offset = air.Offset + one.Number("carrier"),
            OffsetApart = air.OffsetApart + two.Number("carrier") - one.Number("carrier"),
        }));
        Succeeds(Receive);
        Assert.Equal([.. One, .. Two], Bytes("x").Concat(Bytes("y")));
    }

    [Fact]
    public void A_lost_burst_withholds_that_file_alone()
    {
        Iq[] samples = Mixed(new());
        Array.Clear(samples, 11_000, 4000);
        Save(samples);
        File.WriteAllText(In("x"), "old");
        Outcome outcome = Run(Receive + " --keep-partial");
        Assert.Equal(1, outcome.Code);
        Assert.Contains("user 1's payload was not written; missing bursts: 1.", outcome.Error);
        Assert.Equal("old", File.ReadAllText(In("x")));
        Assert.Equal(Two, Bytes("y"));
        Assert.Equal([.. One[..1039], .. One[2078..]], Bytes("x.0").Concat(Bytes("x.2")));
        Assert.Equal(["air", "x", "x.0", "x.2", "y"], Directory.GetFiles(Folder).Select(Path.GetFileName).Order());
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
    [InlineData("send --user 1 --m1 16 --m2 2 --in - --out ~/a", "2, 4 or 8")]
    [InlineData($"send --user 3 {Pair} --in - --out ~/a", "--user")]
    [InlineData($"send --user 1 {Pair} --in - --out ~/a --back-off-db -1", "--back-off-db")]
    [InlineData($"send --user 1 {Pair} --in - --out ~/a --carrier-correction 300", "--sample-rate")]
    [InlineData($"send --user 1 {Pair} --in ~/none --out ~/a", "is missing")]
    [InlineData($"receive - --datatype cu8 {Pair}", "no burst was found")]
    [InlineData($"receive - --datatype cu8 {Pair} --out1 ~/x --plot ~/p.svg", "no burst was found to draw")]
    [InlineData($"receive - --datatype cu8 {Pair} --out1 ~/x --out2 ~/x", "is also")]
    public void Bad_input_is_refused(string line, string cause) => Refuses(line, cause);

    private static Iq[] Mixed(Air air) => air.Carry(Air.Send(new(4, 2), User.One, One), Air.Send(new(4, 2), User.Two, Two), 1);

    private void Save(Iq[] samples) => File.WriteAllBytes(In("air"), MemoryMarshal.AsBytes(samples.AsSpan()));
}
