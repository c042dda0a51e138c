using System.Runtime.InteropServices;
using Noma.Radio.Tests;

namespace Noma.Cli.Tests;

public sealed class BurstTests : BurstTest
{
    [Theory]
    [InlineData("default", 4, 2)]
    [InlineData("two-antennas", 4, 4)]
    [InlineData("qpsk", 2, 2)]
    public void Version_1_bursts_through_GNU_Radio_arrive(string name, int m1, int m2)
    {
        Succeeds($"receive @bursts-1/{name} --m1 {m1} --m2 {m2} --out1 ~/x --out2 ~/y --plot ~/p.svg");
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

    [Theory]
    [InlineData(0.13)]
    [InlineData(-0.13)]
    public void A_carrier_that_is_far_off_is_found_and_its_change_row_corrects_it(double carrier)
    {
        const string Band = "--sample-rate 2.4M --burst-rate 1M";
        Send(carrier * 1e6);
        double change = Succeeds("receive ~/a --out1 ~/x --format csv").Rows[^1].Number("carrier_hz");
        Assert.Equal(One, Bytes("x"));
        Assert.Equal(-carrier * 1e6, change, 20.0);
        Send(change);
        Assert.Equal(carrier, Succeeds("receive ~/a --out1 ~/y --format csv").Rows[^1].Number("carrier"), 2e-5);
        Assert.Contains("leaves the file's band", Run("send --user 1 --m1 2 --in ~/x --out ~/b --carrier-correction 0.13").Error);

        void Send(double hertz) => Succeeds(FormattableString.Invariant($"send --user 1 --m1 4 --in - --out ~/a {Band} --carrier-correction={hertz}"), new MemoryStream(One));
    }

    [Theory]
    [InlineData(8e6, 2e6, 1.5e6, false)]
    [InlineData(2.4e6, 2e6, -1e5, true)]
    [InlineData(2.048e6, 2e6, 0, true)]
    public void The_rates_the_offset_the_sizes_and_swapped_parts_are_served_beside_a_strong_neighbour(double rate, double burstRate, double offset, bool isSwapped)
    {
        string band = FormattableString.Invariant($"--sample-rate {rate} --burst-rate {burstRate} --offset={offset}");
        Succeeds($"send --user 1 --m1 8 --in - --out ~/a {band} --silence 5000", new MemoryStream(One));
        Succeeds($"send --user 2 --m2 2 --in - --out ~/b {band} --back-off-db 20", new MemoryStream(Two));
        (Iq[] one, Iq[] two) = (Samples("a.sigmf-data"), Samples("b.sigmf-data"));
        Assert.Equal(new Iq[10_000], one[..5000].Concat(one[^5000..]));

        // The neighbour is 30 dB stronger and hops about, so that it is no steady tone. The recorder adds an image.
        var random = new Random(1);
        (double edge, double phase, double hop) = ((offset - (0.56 * burstRate)) / rate, 0, 0);
        Save([.. one.Select((sample, n) =>
        {
            hop = (0.999 * hop) + (0.001 * random.NextDouble());
            phase += edge - (0.02 * hop);
            Iq sum = sample + two.ElementAtOrDefault(n - 9000) + (rate > 4e6 ? (Iq)Complex.FromPolarCoordinates(6.3, Math.Tau * phase) : default);
            sum += rate > 4e6 ? default : sum.Conjugate() * 0.01f;
            return isSwapped ? new(sum.Q, sum.I) : sum;
        })]);
        List<Dictionary<string, string>> rows = Succeeds($"receive ~/air --datatype cf32_le {band} --out1 ~/x --out2 ~/y --format csv").Rows;
        Assert.Equal([.. One, .. Two], Bytes("x").Concat(Bytes("y")));
        Assert.Equal(["8", "2"], rows.TakeLast(2).Select(row => row["levels"]));
        Assert.Equal(isSwapped ? "swapped" : "", rows[0]["iq"]);
        Assert.Equal(5000, rows[0].Number("position"), 50 * rate / burstRate);
    }

    [Fact]
    public void Interpolated_bursts_keep_within_the_mask_of_802_11a()
    {
        Succeeds("send --user 1 --m1 4 --in - --out ~/a --sample-rate 8M --burst-rate 2000kHz", new MemoryStream(One));
        Iq[][] frames = [.. Samples("a.sigmf-data").Chunk(512).SkipLast(1)];
        double[] powers = [.. Enumerable.Range(-128, 256).Select(bin => frames.Sum(frame => Math.Pow(
            frame.Select((sample, n) => sample * Complex.FromPolarCoordinates(Math.Pow(Math.Sin(Math.PI * n / 512), 2), -Math.Tau * bin * n / 256)).Aggregate(Complex.Add).Magnitude, 2)))];

        // At 20 MS/s the mask is 0 dB up to 9 MHz, −20 at 11, −28 at 20 and −40 at 30.
        Assert.All(powers.Index(), each => Assert.InRange(10 * Math.Log10(each.Item / powers.Max()), -400, (Math.Abs(each.Index - 128) * 20 / 64.0) switch
        {
            < 9 => 0,
            < 11 and var mhz => -10 * (mhz - 9),
            < 20 => -28,
            _ => -40,
        }));
    }

    [Fact]
    public void A_pipe_carries_the_files_samples_and_an_endless_one_is_left_once_the_payload_is_whole()
    {
        Succeeds("send --user 2 --m2 4 --in - --out ~/a --datatype ci8", new MemoryStream(One));
        Outcome sent = Run("send --user 2 --m2 4 --in - --out - --datatype ci8", new MemoryStream(One));
        Assert.Equal((0, ""), (sent.Code, sent.Output));
        Assert.Equal(Bytes("a.sigmf-data"), Piped.ToArray());

        using var loop = new MemoryStream([.. Enumerable.Repeat(Piped.ToArray(), 50).SelectMany(bytes => bytes).Skip(20_000)]);
        Assert.InRange(Succeeds("receive - --datatype ci8 --out2 ~/y --until-whole --format csv", loop).Rows.Count, 4, 5);
        Assert.Equal(One, Bytes("y"));
    }

    [Fact]
    public void A_burst_whose_number_is_too_high_costs_nothing_else_and_send_refuses_to_make_one()
    {
        Iq[] stray = Page.Burst(User.Two, 2, version: 1, [1, 2, 3], number: 1 << 20);
        Save([.. stray, .. Mixed(new())]);
        Outcome outcome = Run(Receive);
        Assert.Contains("number 1048576, which was left out", outcome.Error);
        Assert.Equal([.. One, .. Two], Bytes("x").Concat(Bytes("y")));

        using (FileStream large = File.Create(In("large")))
        {
            large.SetLength((511L << 20) + 1);
        }

        Assert.Contains("Cut it into parts", Run("send --user 1 --m1 2 --in ~/large --out -").Error);
        Assert.Equal(0, Piped.Length);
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
    [InlineData("send --user 1 --m1 16 --m2 2 --in - --out ~/a", "2, 4 or 8")]
    [InlineData("send --user 2 --m1 4 --in - --out ~/a", "--m2")]
    [InlineData("receive - --datatype cu8 --sample-rate 1e13", "no burst was found")]
    [InlineData("receive - --datatype cu8 --sample-rate 2m", "2M or 2.4MHz")]
    [InlineData("send --user 1 --m1 4 --in - --out ~/a --burst-rate 2e6", "--sample-rate")]
    [InlineData("send --user 1 --m1 4 --in - --out ~/a --sample-rate 1e6 --burst-rate 2e6", "up to that rate")]
    [InlineData("receive - --datatype cu8 --sample-rate 2.4e6 --burst-rate 2e6 --offset 4e5", "would leave the file's band")]
    [InlineData($"send --user 3 {Pair} --in - --out ~/a", "--user")]
    [InlineData($"send --user 1 {Pair} --in - --out ~/a --back-off-db -1", "--back-off-db")]
    [InlineData($"send --user 1 {Pair} --in - --out ~/a --carrier-correction 300", "--sample-rate")]
    [InlineData($"send --user 1 {Pair} --in ~/none --out ~/a", "is missing")]
    [InlineData($"receive - --datatype cu8 {Pair}", "no burst was found")]
    [InlineData($"receive - --datatype cu8 {Pair} --out1 ~/x --plot ~/p.svg", "no burst was found to draw")]
    [InlineData($"receive - --datatype cu8 {Pair} --out1 ~/x --out2 ~/x", "is also")]
    public void Bad_input_is_refused(string line, string cause) => Refuses(line, cause);

    [Fact]
    public void JSON_that_has_begun_is_closed_when_the_run_fails()
    {
        Succeeds("send --user 1 --m1 2 --in - --out ~/a --datatype ci8", new MemoryStream(new byte[70_000]));
        File.AppendAllBytes(In("a.sigmf-data"), [0, 0]);
        Outcome outcome = Run("receive ~/a --m1 2 --m2 2 --format json");
        Assert.Contains("the checksum is wrong", outcome.Error);
        Assert.InRange(outcome.Json.AsArray().Count, 100, 200);
    }
}
