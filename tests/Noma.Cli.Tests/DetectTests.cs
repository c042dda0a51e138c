using System.Formats.Tar;
using System.Runtime.InteropServices;

namespace Noma.Cli.Tests;

public sealed class DetectTests : RecordingTest
{
    [Theory]
    [InlineData("telemetry", "--m1 4 --m2 2 --h1 0.9+0.4j --h2 -0.12+0.21i")]
    [InlineData("noisy", "--m1 4 --m2 8 --distance 0.04833538583490903 --coarse 2")]
    [InlineData("adc", "--m1 4 --m2 4 --distance 498.1140713355727 --coarse 1")]
    [InlineData("off-grid", "--m1 4 --m2 4 --gain1 0.31622776601683794 --gain2 0.0689198625541359+0.014649369015277636j")]
    public void Each_capture_gives_GNU_Radio_s_decisions_with_no_warning(string capture, string link)
    {
        Succeeds($"detect {Copy(capture)} {link} --out1 ~/x --out2 ~/y --plot ~/p.svg");
        AssertDecisions(capture);
        Assert.Contains("expected points", File.ReadAllText(In("p.svg")));
    }

    [Theory]
    [InlineData("off-grid", "--m1 4 --m2 4 --h1 1 --h2 0.3j")]
    [InlineData("adc", "--m1 4 --m2 4 --distance 0.0152 --coarse 1")]
    [InlineData("adc", "--m1 4 --m2 4 --distance 540 --coarse 1")]
    [InlineData("telemetry", "--m1 4 --m2 2 --distance 50 --coarse 1")]
    public void Samples_that_miss_the_grid_get_a_warning(string capture, string link)
    {
        Outcome outcome = Run($"detect {Copy(capture)} {link}");
        Assert.Equal(0, outcome.Code);
        Assert.Contains("warning: the samples do not fit the grid", outcome.Error);
    }

    [Fact]
    public void EVM_and_the_noise_behind_LLRs_match_the_true_noise()
    {
        JsonNode report = Succeeds($"detect {Copy("telemetry")} --m1 4 --m2 2 --distance 0.15572411502397437 --coarse 1 --llr float --format json").Json;
        TestData.AssertNear(100 * Math.Sqrt(9.654e-4 / 42) / 0.155724, (double)report["evm_percent"]!, 0.03);
        TestData.AssertNear(9.654e-4, (double)report["noise_variance"]!, 0.06);
    }

    [Theory]
    [InlineData("cf32")]
    [InlineData("cf64")]
    [InlineData("ci32")]
    [InlineData("cu32")]
    [InlineData("ci16")]
    [InlineData("cu16")]
    public void Every_wide_datatype_reads_in_both_byte_orders(string type)
    {
        byte[][] parts = [.. MemoryMarshal.Cast<byte, short>(Data).ToArray().Select(part => type switch
        {
            "cf32" => BitConverter.GetBytes((float)part),
            "cf64" => BitConverter.GetBytes((double)part),
            "ci32" => BitConverter.GetBytes((int)part),
            "cu32" => BitConverter.GetBytes((uint)(part + 2147483648)),
            "ci16" => BitConverter.GetBytes(part),
            _ => BitConverter.GetBytes((ushort)(part + 32768)),
        })];
        foreach (string order in new[] { "_le", "_be" })
        {
            Replace(parts.SelectMany(part => order == "_le" ? part : part.AsEnumerable().Reverse()));
            Global["core:datatype"] = type + order;
            Save();
            Decodes("~/rec.sigmf-data");
        }
    }

    /// <summary>With d = 10, −30 + 10j and 10 − 30j are user 1's bits 10, 01 and user 2's 11, 11.</summary>
    [Theory]
    [InlineData("ci8", new byte[] { 226, 10, 10, 226 })]
    [InlineData("cu8", new byte[] { 98, 138, 138, 98 })]
    public void Bytes_from_a_pipe_are_centred_and_not_rescaled(string type, byte[] samples)
    {
        Succeeds($"detect - --datatype {type} --m1 2 --m2 2 --distance 10 --coarse 1 --out1 ~/x --out2 ~/y", new Trickle(samples));
        Assert.Equal([[0b1001_0000], [0b1111_0000]], new[] { Bytes("x"), Bytes("y") });
    }

    [Fact]
    public void Raw_samples_read_from_a_file_or_a_slow_pipe()
    {
        Save("raw.bin");
        Decodes("~/raw.bin --datatype ci16_le");
        Decodes("- --datatype ci16_le", new Trickle(Data));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1_000_000)]
    public void Captures_headers_trailers_channels_and_another_dataset_work_together(int offset)
    {
        byte[] frames = [.. Data.Chunk(4).SelectMany(sample => (byte[])[1, 2, 3, 4, .. sample, 9, 9, 9, 9])];
        Replace([.. new byte[7], .. frames[..(12 * 501)], .. new byte[5000], .. frames[(12 * 501)..], .. new byte[3]]);
        Meta["captures"] = new JsonArray([.. new[] { (0, 7), (100, 0), (501, 5000) }.Select(capture => new JsonObject { ["core:sample_start"] = offset + capture.Item1, ["core:header_bytes"] = capture.Item2 })]);
        (Global["core:offset"], Global["core:trailing_bytes"], Global["core:num_channels"], Global["core:dataset"]) = (offset, 3, 3, "mätning 测.dat");
        Global["core:extensions"] = JsonNode.Parse("""[{"name": "antenna", "version": "1.0.0", "optional": true}]""");
        Save("mätning 测.dat");
        Decodes("~/rec.sigmf-meta --channel 1");
        Assert.Contains("reading channel 0 of 3", Run($"detect ~/rec {Decode}").Error);
        Refuses($"detect ~/rec {Decode} --channel 3", "--channel: ");
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", false)]
    [InlineData("latin1", false)]
    public void Metadata_reads_the_same_in_any_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        Save();
        string text = File.ReadAllText(TestData.Capture("adc.sigmf-meta")).Replace("Simulated", "Größe").ReplaceLineEndings("\r\n");
        File.WriteAllBytes(In("rec.sigmf-meta"), [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        Decodes("~/rec.sigmf-meta");
    }

    [Theory]
    [InlineData(TarEntryFormat.Pax)]
    [InlineData(TarEntryFormat.Gnu)]
    [InlineData(TarEntryFormat.Ustar)]
    public void An_archive_is_read_in_place(TarEntryFormat format)
    {
        Archive(format, "./é/._a.sigmf-meta", "./é/a.sigmf-data", "./é/a.sigmf-meta", "../outside.txt");
        Decodes("~/rec.sigmf");
        Assert.Equal(3, Snapshot().Length);
        Archive(format, "a/a.sigmf-meta", "b/b.sigmf-meta", "b/b.sigmf-data");
        Decodes("~/rec.sigmf --recording b");
        Refuses($"detect ~/rec.sigmf {Decode}", "--recording: name one of the archive's recordings: a/a, b/b");
        Refuses($"detect ~/rec.sigmf {Decode} --recording a", "'a/a.sigmf-data' is missing");
    }

    [Fact]
    public void A_long_stream_takes_little_memory()
    {
        Save();
        using (FileStream sparse = File.Create(In("long.bin")))
        {
            sparse.SetLength(200 << 20);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(25 << 20, (long)Run($"detect ~/long.bin --datatype cf32_le {Decode} --format json").Json["symbols"]!);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);

        // 0 is a tie, and goes to the point 1 + j: levels (1, 1) and (−3, −3), whose bits are 0000 and 1111.
        Assert.Equal((25 << 19, 25 << 19), (Bytes("x").Count(value => value == 0), Bytes("y").Count(value => value == 0xFF)));
    }

    private string Copy(string capture)
    {
        File.Copy(TestData.Capture(capture + ".sigmf-data"), In(capture + ".sigmf-data"));
        File.Copy(TestData.Capture(capture + ".sigmf-meta"), In(capture + ".sigmf-meta"));
        return $"~/{capture}.sigmf-meta";
    }

    /// <summary>Gives three bytes at a time, as a pipe may.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(3, buffer.Length)]);
    }
}
