using System.Formats.Tar;
using System.IO.Hashing;

namespace Noma.Cli.Tests;

/// <summary>Every byte of an input is a sample, a header that is known, or the subject of a message.</summary>
public sealed class UnreadBytesTests : RecordingTest
{
    private byte[][] Halves => [Data[..4000], Data[4000..]];

    [Fact]
    public void Files_and_chunks_in_a_row_are_one_stream()
    {
        DecodesBothWays([.. Halves.SelectMany(half => Files.Wav(half, 1, 16, "wav"))]);
        DecodesBothWays([.. Files.Wav([], 1, 16, "zero")[..^8], .. Data.Chunk(400).SelectMany(block => (byte[])[.. "kiwi"u8, 10, 0, 0, 0, .. new byte[10], .. "data"u8, .. BitConverter.GetBytes(block.Length), .. block])]);
        DecodesBothWays([.. Halves.SelectMany(half => Files.Npy(half, "<i2", $"({half.Length / 4}, 2)"))]);
        DecodesBothWays([.. Halves.SelectMany(Files.Gzip)], "--datatype cs16");
    }

    [Fact]
    public void A_change_of_format_partway_is_refused()
    {
        Refuses($"detect - {Decode}", "changes its format", new MemoryStream([.. Files.Wav(Data, 1, 16, "wav"), .. Files.Wav(Data, 1, 8, "wav")]));
        Refuses($"detect - {Decode}", "different types", new MemoryStream([.. Files.Npy(Data, "<i2", "(2040, 2)"), .. Files.Npy(Data, "<c8", "(1020,)")]));
    }

    [Fact]
    public void Bytes_that_are_left_are_counted()
    {
        byte[] tar = Archive(TarEntryFormat.Ustar, "a.sigmf-meta", "a.sigmf-data");
        foreach (byte[] file in new[] { Files.Npy(Data, "<i2", "(2040, 2)"), Files.Wav(Data, 1, 16, "wav"), tar })
        {
            Assert.Contains("warning: 512 bytes after", Run($"detect - {Decode}", new MemoryStream([.. file, .. Enumerable.Repeat((byte)200, 512)])).Error);
            AssertDecisions();
        }
    }

    [Fact]
    public void The_headers_of_SDRangel_and_rtl_tcp_are_not_samples()
    {
        byte[] head = [.. BitConverter.GetBytes(2_000_000), .. new byte[16], 16, 0, 0, 0, 0, 0, 0, 0];
        DecodesBothWays([.. head, .. Crc32.Hash(head), .. Data]);
        Succeeds("detect - --m1 2 --m2 2 --distance 10 --coarse 1 --out1 ~/x", new MemoryStream([.. "RTL0"u8, 0, 0, 0, 5, 0, 0, 0, 29, 98, 138, 138, 98]));
        Assert.Equal([0b1001_0000], Bytes("x"));
    }

    [Fact]
    public void WAV_may_have_24_bits_and_several_antennas()
    {
        DecodesBothWays(Files.Wav([.. Data.Chunk(2).SelectMany(part => (byte[])[.. part, (byte)((sbyte)part[1] >> 7)])], 1, 24, "extensible"));
        DecodesBothWays(Files.Wav([.. Data.Chunk(4).SelectMany(sample => (byte[])[1, 2, 3, 4, .. sample])], 1, 16, "wav", channels: 4), "--channel 1");
    }

    [Fact]
    public void NumPy_axes_may_come_in_either_order()
    {
        byte[] floats = [.. Data.Chunk(2).SelectMany(part => BitConverter.GetBytes((float)BitConverter.ToInt16(part)))];
        byte[] planes = [.. new byte[2 * floats.Length], .. floats], frames = [.. floats.Chunk(8).SelectMany(sample => (byte[])[.. new byte[16], .. sample])];
        DecodesBothWays(Files.Npy(planes, "<c8", "(3, 2040)"), "--channel 2");
        DecodesBothWays(Files.Npy(planes, "<c8", "(2040, 3)", isFortran: true), "--channel 2");
        DecodesBothWays(Files.Npy(frames, "<c8", "(3, 2040)", isFortran: true), "--channel 2");
        DecodesBothWays(Files.Npy(floats, "<f4", "(2040, 2)"));
        DecodesBothWays(Files.Npy([.. floats.Chunk(4).Index().OrderBy(part => part.Index % 2).SelectMany(part => part.Item)], "<f4", "(2, 2040)"));
    }

    [Fact]
    public void One_compressed_file_is_read_as_itself()
    {
        DecodesBothWays(Files.Gzip(Data), "--datatype SC16");
        DecodesBothWays(Files.Zip(("w.wav", Files.Wav(Data, 1, 16, "wav")), ("__MACOSX/._w.wav", [1])));
        Refuses($"detect - --datatype ci16 {Decode}", "not a whole gzip file", new MemoryStream(Files.Gzip(Data)[..2000]));
        Refuses($"detect - --datatype ci16 {Decode}", "another compressed file", new MemoryStream(Files.Gzip(Files.Gzip(Data))));
    }

    [Fact]
    public void A_damaged_xz_check_and_an_encrypted_zip_are_refused_as_such()
    {
        // The last block's check ends just before the index, whose length the footer gives.
        byte[] xz = File.ReadAllBytes(TestData.Reference("faults/adc.sigmf.xz")), zip = Files.Zip(Meta.ToJsonString(), Data);
        xz[^(13 + (4 * (BitConverter.ToInt32(xz, xz.Length - 8) + 1)))] ^= 1;
        Refuses($"detect - {Decode}", "check", new MemoryStream(xz));
        zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 8] |= 1;
        Refuses($"detect - {Decode}", "is encrypted", new MemoryStream(zip));
    }

    [Theory]
    [InlineData("00:00:02.064Z", "core:datetime shows 1000 samples lost at sample 1064.")]
    [InlineData("00:00:01.064Z", null)]
    [InlineData("00:00:01Z", null)]
    public void Times_show_a_gap_that_is_larger_than_their_last_digit(string time, string? warning)
    {
        Global["core:sample_rate"] = 1000;
        Meta["captures"] = JsonNode.Parse($$"""[{"core:sample_start": 0, "core:datetime": "2026-01-01T00:00:00.000Z"}, {"core:sample_start": 1064, "core:datetime": "2026-01-01T{{time}}"}]""");
        Save();
        Assert.Equal(warning, Run($"detect ~/rec {Decode}").Error.Split("warning: ").ElementAtOrDefault(1)?.Split(" What")[0]);
    }

    [Fact]
    public void Loose_metadata_is_read()
    {
        (Global["core:datatype"], Global["core:sha512"]) = ("ci16", "");
        Save();
        Assert.Equal("noma: warning: core:datatype 'ci16' is not a SigMF name. It is read as ci16_le.", Run($"detect ~/rec {Decode}").Error.Trim());
        AssertDecisions();
        (Global["core:datatype"], Global["core:sha512"]) = ("ci16_le", "none");
        Save();
        Decodes("~/rec --no-checksum");
    }

    [Fact]
    public void Large_metadata_takes_little_more_memory_than_its_size()
    {
        Save();
        File.WriteAllText(In("rec.sigmf-meta"), $$"""{"annotations": [{{string.Concat(Enumerable.Repeat("[NaN,1],", 2_000_000))}} 0], {{Meta.ToJsonString()[1..].Replace("annotations", "others")}}""");
        long before = GC.GetAllocatedBytesForCurrentThread();
        Decodes("~/rec");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * 16_000_000);
    }

    [Fact]
    public void A_long_value_is_not_echoed_whole()
    {
        Global["core:datatype"] = new string('x', 1 << 20);
        Save();
        Assert.InRange(Run($"detect ~/rec {Decode}").Error.Length, 50, 500);
    }

    private void DecodesBothWays(byte[] file, string options = "")
    {
        File.WriteAllBytes(In("file"), file);
        Decodes($"~/file {options}");
        File.Delete(In("x"));
        Decodes($"- {options}", new MemoryStream(file));
    }
}
