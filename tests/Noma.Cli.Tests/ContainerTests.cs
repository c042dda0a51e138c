using System.Formats.Tar;
using System.Runtime.InteropServices;

namespace Noma.Cli.Tests;

public sealed class ContainerTests : RecordingTest
{
    private short[] Parts => MemoryMarshal.Cast<byte, short>(Data).ToArray();

    private byte[] Floats => [.. Parts.SelectMany(part => BitConverter.GetBytes((float)part))];

    [Theory]
    [InlineData("wav")]
    [InlineData("rf64")]
    [InlineData("extensible")]
    [InlineData("zero")]
    [InlineData("ones")]
    public void WAV_reads_under_any_name_and_from_a_pipe(string style)
    {
        File.WriteAllBytes(In("rec.cf32"), Files.Wav(Data, 1, 16, style));
        Decodes("~/rec.cf32");
        Decodes("~/rec.cf32 --datatype ci16_le");
        Decodes("-", new MemoryStream(Files.Wav(Floats, 3, 32, style)));
        Refuses($"detect ~/rec.cf32 --datatype cf32_le {Decode}", "states ci16_le");
    }

    [Fact]
    public void A_length_that_the_recorder_left_behind_is_not_believed()
    {
        File.WriteAllBytes(In("rec.wav"), Files.Wav(Data, 1, 16, "stale"));
        Decodes("~/rec.wav");
        Decodes("-", new MemoryStream(Bytes("rec.wav")));
        File.WriteAllBytes(In("rec.wav"), Files.Wav(Data, 1, 16, "plain")[..^400]);
        Assert.Contains("cut off after 1940 of 2040 samples", Run($"detect ~/rec.wav {Decode}").Error);
    }

    [Fact]
    public void Eight_bit_WAV_is_unsigned()
    {
        Succeeds("detect - --m1 2 --m2 2 --distance 10 --coarse 1 --out1 ~/x", new MemoryStream(Files.Wav([98, 138, 138, 98], 1, 8, "wav")));
        Assert.Equal([0b1001_0000], Bytes("x"));
    }

    [Fact]
    public void NumPy_arrays_read()
    {
        Decodes("-", new MemoryStream(Files.Npy(Floats, "<c8", "(2040,)")));
        File.WriteAllBytes(In("rec.bin"), Files.Npy([.. Parts.SelectMany(part => BitConverter.GetBytes((double)part).AsEnumerable().Reverse())], ">c16", "(1, 2040)"));
        Decodes("~/rec.bin");
        Refuses($"detect - {Decode}", "needs complex64", new MemoryStream(Files.Npy(Floats, "<f4", "(4080,)")));
        Refuses($"detect - {Decode}", "cut off", new MemoryStream(Files.Npy(Floats, "<c8", "(2041,)")));
    }

    [Fact]
    public void Archives_read_compressed_and_under_any_name()
    {
        byte[] tar = Archive(TarEntryFormat.Pax, "a/a.sigmf-meta", "a/a.sigmf-data");
        foreach (byte[] archive in new[] { tar, Files.Gzip(tar), Files.Zip(Meta.ToJsonString(), Data), File.ReadAllBytes(TestData.Reference("faults/adc.sigmf.xz")) })
        {
            File.WriteAllBytes(In("download"), archive);
            Decodes("~/download");
            Decodes("-", new MemoryStream(archive));
            Refuses($"detect ~/download --datatype ci16_le {Decode}", "is an archive of several files");
        }
    }

    [Theory]
    [InlineData("uid")]
    [InlineData("xattr")]
    public void Large_user_ids_and_extended_attributes_do_no_harm(string name)
    {
        Succeeds($"detect @faults/{name}.sigmf --out1 ~/x");
        Assert.Equal(File.ReadAllBytes(TestData.Reference("faults/tar.sent1")), Bytes("x"));
    }

    [Theory]
    [InlineData("fLaC", "FLAC")]
    [InlineData("MATLAB 5.0 MAT-file", "MATLAB")]
    [InlineData("\u0089HDF\r\n", "HDF5")]
    [InlineData("BZh91AY&SY", "bzip2")]
    [InlineData("\t\a\u0002\0\u0004strt", "File Meta Sink")]
    [InlineData("RIFF0000AVI ", "not WAV")]
    [InlineData("""{"collection": {"core:streams": []}}""", "SigMF metadata")]
    public void Another_container_is_never_taken_for_samples(string head, string name) =>
        Refuses($"detect - --datatype ci16_le {Decode}", name, new MemoryStream([.. Encoding.Latin1.GetBytes(head), .. Data]));

    [Fact]
    public void A_WAV_file_of_another_kind_is_refused()
    {
        Refuses($"detect - {Decode}", "two channels", new MemoryStream(Files.Wav(Data, 1, 16, "wav", channels: 1)));
        Refuses($"detect - {Decode}", "12-bit", new MemoryStream(Files.Wav(Data, 1, 12, "wav")));
    }

    [Fact]
    public void A_collection_lists_its_recordings()
    {
        File.WriteAllText(In("c.sigmf-collection"), """{"collection": {"core:streams": [{"name": "left", "hash": ""}, ["right", ""]]}}""");
        Refuses($"detect ~/c.sigmf-collection {Decode}", "collection. Give one of its recordings: left, right.");
    }

    [Fact]
    public void Metadata_reads_as_other_writers_leave_it()
    {
        Global["core:extensions"] = JsonNode.Parse("""{"antenna": "optional"}""");
        Global["core:description"] = "\"NaN\" stays text";
        Meta["annotations"] = new JsonArray([.. Enumerable.Range(0, 100_000).Select(index => new JsonObject { ["core:sample_start"] = index, ["core:freq_lower_edge"] = 123.5, ["core:label"] = "a burst" })]);
        Save();
        File.WriteAllText(In("rec.sigmf-meta"), Meta.ToJsonString().Replace("123.5", "NaN").Replace("\"a burst\"", "-Infinity"));
        Decodes("~/rec");
        File.WriteAllText(In("rec.sigmf-meta"), """{"global": {"core:datatype": "ci16_le", "core:trailing_bytes": NaN}}""");
        Refuses($"detect ~/rec {Decode}", "core:trailing_bytes must be");
    }

    [Fact]
    public void Two_real_channels_are_I_and_Q_on_request()
    {
        (Global["core:datatype"], Global["core:num_channels"]) = ("ri16_le", 2);
        Save();
        Refuses($"detect ~/rec {Decode}", "give --real-as-iq");
        Decodes("~/rec --real-as-iq");
    }

    [Fact]
    public void A_raw_capture_that_stops_within_a_sample_gives_the_whole_ones()
    {
        File.WriteAllBytes(In("raw"), [.. Data, 1, 2, 3]);
        foreach (string input in new[] { "~/raw", "-" })
        {
            Outcome outcome = Run($"detect {input} --datatype ci16_le {Decode}", new MemoryStream(Bytes("raw")));
            Assert.Equal(0, outcome.Code);
            Assert.Contains("warning: the last sample is cut off: 3 bytes", outcome.Error);
            AssertDecisions();
        }
    }

    [Fact]
    public void A_declared_gap_gets_a_warning_that_can_fail_the_run()
    {
        Meta["captures"] = JsonNode.Parse("""[{"core:sample_start": 0, "core:global_index": 500}, {"core:sample_start": 8, "core:global_index": 508}, {"core:sample_start": 16, "core:global_index": 532}]""");
        Save();
        Outcome outcome = Run($"detect ~/rec {Decode} --strict");
        Assert.Equal(3, outcome.Code);
        Assert.Contains("16 samples lost at sample 16.", outcome.Error);
        AssertDecisions();
    }
}
