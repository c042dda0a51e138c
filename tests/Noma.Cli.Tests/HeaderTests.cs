using System.Runtime.InteropServices;

namespace Noma.Cli.Tests;

/// <summary>Raw samples behind headers, and the metadata of files as they really come.</summary>
public sealed class HeaderTests : RecordingTest
{
    [Theory]
    [InlineData("BasebandVer1.0.0    \0\0\0\0\u0080", "MATLAB baseband")]
    [InlineData("{TYPE: SMU-WV,0}{CLOCK: 1000000}{WAVEFORM-8161:#", "(.wv)")]
    [InlineData("<?xml version=\"1.0\"?>\n<SDR/>\n\0\0\0", "XML header")]
    [InlineData("Acme recorder 7, rate 1000000\n", "a header that starts 'Acme recorder")]
    public void A_header_is_refused_by_name_and_can_be_skipped(string header, string name)
    {
        File.WriteAllBytes(In("rec"), [.. Encoding.Latin1.GetBytes(header), .. Data]);
        Refuses($"detect ~/rec --datatype ci16_le {Decode}", name);
        Refuses("receive ~/rec --datatype ci16_le", name);
        Decodes($"~/rec --datatype ci16_le --skip-bytes {header.Length}");
        Decodes($"- --datatype ci16_le --skip-bytes {header.Length}", new MemoryStream(Files.Gzip(Bytes("rec"))));
        Refuses($"detect ~/rec --datatype ci16_le --skip-bytes 1e6 {Decode}", "shorter than that");
        Refuses($"detect ~/rec --skip-bytes 4 {Decode}", "it needs --datatype");
    }

    [Fact]
    public void Raw_samples_may_have_several_antennas()
    {
        File.WriteAllBytes(In("rec"), [.. Data.Chunk(4).SelectMany(sample => (byte[])[0, 0, 0, 0, .. sample])]);
        Decodes("~/rec --datatype ci16_le --antennas 2 --channel 1");
        Refuses($"detect - --antennas 2 {Decode}", "has 1 channels", new MemoryStream(Files.Wav(Data, 1, 16, "wav")));
    }

    [Fact]
    public void A_WAV_chunk_may_lack_its_pad_byte()
    {
        byte[] wav = Files.Wav(Data, 1, 16, "wav");
        int pad = wav.AsSpan().IndexOf("data"u8) - 1;
        Decodes("-", new MemoryStream([.. wav[..pad], .. wav[(pad + 1)..]]));
        Decodes("-", new MemoryStream([.. wav[..pad], (byte)'x', .. wav[(pad + 1)..]]));
        Refuses($"detect - {Decode}", "damaged chunks", new MemoryStream([.. wav[..(pad - 1)], .. wav[(pad + 1)..]]));
    }

    [Fact]
    public void NumPy_integers_of_64_bits_and_floats_of_16_read()
    {
        short[] parts = MemoryMarshal.Cast<byte, short>(Data).ToArray();
        Decodes("-", new MemoryStream(Files.Npy([.. parts.SelectMany(part => BitConverter.GetBytes((long)part))], "<i8", "(2040, 2)")));
        Decodes("-", new MemoryStream(Files.Npy([.. parts.SelectMany(part => BitConverter.GetBytes((Half)part))], "<f2", "(2040, 2)")));
        Refuses($"detect - {Decode}", "needs complex64, complex128, integers", new MemoryStream(Files.Npy(Data, "|b1", "(8, 2)")));
    }

    [Fact]
    public void A_retuned_recording_gets_a_warning_and_too_many_captures_a_refusal()
    {
        Meta["captures"] = JsonNode.Parse("""[{"core:sample_start": 0, "core:frequency": 1e6}, {"core:sample_start": 9}, {"core:sample_start": 50, "core:frequency": 1e6}]""");
        Save();
        Decodes("~/rec");
        Meta["captures"]![2]!["core:frequency"] = 2e6;
        Save();
        Assert.Contains("core:frequency changes from 1000000 to 2000000 Hz at sample 50", Run($"detect ~/rec {Decode}").Error);
        File.WriteAllText(In("rec.sigmf-meta"), $$"""{"global": {{Global}}, "captures": [{}{{string.Concat(Enumerable.Repeat(",{}", 1_000_000))}}]}""");
        Refuses($"detect ~/rec {Decode}", "over 1000000 captures");
    }

    [Theory]
    [InlineData("--burst-rate 1M --offset 300k", "")]
    [InlineData("--burst-rate 500k", "--sample-rate 4M")]
    [InlineData("--offset=-100k", "")]
    public void Receive_reads_the_band_that_send_has_stored(string band, string options)
    {
        File.WriteAllBytes(In("a"), Data[..200]);
        Succeeds($"send --user 1 --m1 4 --in ~/a --out ~/s --sample-rate 2M {band}");
        Assert.Equal("1.1.0", (string?)JsonNode.Parse(Bytes("s.sigmf-meta"))!["global"]!["core:extensions"]![0]!["version"]);
        Succeeds($"receive ~/s --out1 ~/x {options}");
        Assert.Equal(Bytes("a"), Bytes("x"));
    }
}
