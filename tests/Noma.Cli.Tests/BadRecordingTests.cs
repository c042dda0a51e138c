using System.Formats.Tar;
using CsCheck;

namespace Noma.Cli.Tests;

public sealed class BadRecordingTests : RecordingTest
{
    private const string Extension = """[{"name": "noma", "version": "1.4.0", "optional": true}]""";

    public BadRecordingTests() => File.WriteAllText(In("x"), "an earlier result");

    [Theory]
    [InlineData("core:datatype", "\"rf32_le\"", "real-valued")]
    [InlineData("core:datatype", "\"cf33\"", "a known datatype")]
    [InlineData("core:datatype", "\"cf16_le\"", "a known datatype")]
    [InlineData("core:datatype", "\"ci16_le\\n\"", "a known datatype")]
    [InlineData("core:datatype", "null", "core:datatype must be present")]
    [InlineData("core:datatype", "16", "core:datatype must be a string")]
    [InlineData("core:version", "\"2.0.0\"", "core:version")]
    [InlineData("core:sha512", "\"abc\"", "core:sha512 must be")]
    [InlineData("core:metadata_only", "true", "data file is missing")]
    [InlineData("core:num_channels", "0", "core:num_channels must be")]
    [InlineData("core:num_channels", "7", "cut off")]
    [InlineData("core:trailing_bytes", "1", "cut off")]
    [InlineData("core:trailing_bytes", "9223372036854775807", "core:trailing_bytes")]
    [InlineData("core:trailing_bytes", "8160", "holds no samples")]
    [InlineData("core:dataset", "\"other.dat\"", "is missing")]
    [InlineData("core:dataset", "\"../rec.sigmf-data\"", "leaves the recording's folder")]
    [InlineData("core:dataset", "\"..\\\\rec.sigmf-data\"", "leaves the recording's folder")]
    [InlineData("core:dataset", "\"/rec.sigmf-data\"", "leaves the recording's folder")]
    [InlineData("core:dataset", "\"C:rec.sigmf-data\"", "leaves the recording's folder")]
    [InlineData("core:extensions", """[{"name": "ntia", "version": "1.0.0", "optional": false}]""", "requires the extension 'ntia'")]
    [InlineData("core:extensions", """[{"name": "noma", "version": "2.0.0", "optional": false}]""", "requires the extension 'noma' 2.0.0")]
    [InlineData("core:extensions", Extension, "noma:m1")]
    [InlineData("captures", """[{"core:sample_start": 5}, {"core:sample_start": 2}]""", "sorted")]
    [InlineData("captures", """[{"core:sample_start": 9223372036854775807, "core:header_bytes": 4}]""", "core:header_bytes")]
    [InlineData("captures", """[{"core:sample_start": 0, "core:header_bytes": -4}]""", "core:header_bytes must be")]
    [InlineData("captures", "{}", "captures must be an array")]
    public void A_bad_field_is_refused_by_its_cause(string field, string value, string cause)
    {
        (field == "captures" ? Meta : Global)[field] = JsonNode.Parse(value);
        Save();
        Refuses($"detect ~/rec.sigmf-meta {Decode}", cause);
    }

    [Fact]
    public void Damaged_data_is_refused_by_its_cause()
    {
        Data[^1] ^= 1;
        Save();
        Refuses($"detect ~/rec {Decode}", "checksum is wrong");
        File.WriteAllBytes(In("cut.sigmf"), Archive(TarEntryFormat.Pax, "a.sigmf-meta", "a.sigmf-data")[..6000]);
        Refuses($"detect ~/cut.sigmf {Decode}", "cut off");
        Succeeds($"detect ~/rec {Decode} --no-checksum");
        File.Delete(In("rec.sigmf-data"));
        Refuses($"detect ~/rec.sigmf-meta {Decode}", "the data file");
    }

    [Fact]
    public void A_recording_shorter_than_its_stated_payload_is_refused()
    {
        StoreLink();
        Global["noma:payload2_bytes"] = 1021;
        Save();
        Refuses("detect ~/rec --out1 ~/x", "cannot hold the payloads");
    }

    [Fact]
    public void Metadata_that_cannot_be_parsed_is_refused()
    {
        Save();
        foreach ((string text, string cause) in new[] { (new string(' ', 128 << 20) + "{}", "limit of 128 MiB"), (new string('[', 65), "depth of 64"), ("{\n\"global\": 1,,}", "at line 2"), ("{\"global\": {}, \"\\u0067lobal\": {}}", "global must be given only once") })
        {
            File.WriteAllText(In("rec.sigmf-meta"), text);
            Refuses($"detect ~/rec {Decode}", cause);
        }

        // In Shift JIS, the second byte of 表 is a backslash.
        File.WriteAllBytes(In("rec.sigmf-meta"), [.. "{\"a\": \""u8, 0x95, 0x5C, .. "\"}"u8]);
        Refuses($"detect ~/rec {Decode}", "Save it as UTF-8");
    }

    [Fact]
    public void No_output_may_be_an_input_under_any_name()
    {
        const string Link = "detect ~/rec --m1 4 --m2 4 --distance 498 --coarse 1";
        Save();
        Directory.CreateDirectory(In("inner"));
        Refuses($"{Link} --out1 ~/inner/../rec.sigmf-data", "is also an input");
        Refuses($"{Link} --out2 ~/rec.sigmf-meta", "is also an input");
        Refuses($"{Link} --out1 ~/x --out2 ~/x", "is also the output of --out1");
        Refuses($"{Link} --out1 ~/x --out2 ~/inner", "is a folder");
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(In("alias"), "rec.sigmf-data");
            Refuses($"{Link} --out1 ~/alias", "is also an input");
            File.CreateSymbolicLink(In("inner/link.dat"), "../rec.sigmf-data");
            Global["core:dataset"] = "link.dat";
            File.WriteAllText(In("inner/rec.sigmf-meta"), Meta.ToJsonString());
            Refuses($"detect ~/inner/rec {Decode}", "leaves the recording's folder");
        }
    }

    [Theory]
    [InlineData("~/rec", "does not hold the link")]
    [InlineData("~/rec --m1 4 --m2 4", "does not hold the link")]
    [InlineData("~/rec --m1 4 --m2 4 --distance 5", "--coarse: ")]
    [InlineData("~/rec --m1 4 --m2 4 --distance 1e60 --coarse 1", "--distance: ")]
    [InlineData("~/rec --m1 4 --m2 4 --gain1 5", "--gain2: ")]
    [InlineData("~/rec --m1 4 --m2 4 --gain1 5 --gain2 1 --h1 1", "--h1: it cannot be used with --gain1")]
    [InlineData("~/rec --m1 4 --m2 4 --pilots 3000", "2040 of its 3000 pilots")]
    [InlineData($"~/rec {Decode} --noise-variance 1", "needs --llr")]
    [InlineData($"~/rec.sigmf-meta {Decode} --datatype ci8", "--datatype: ")]
    [InlineData($"~/x {Decode}", "give --datatype")]
    [InlineData($"- {Decode}", "give --datatype")]
    [InlineData($"~/none {Decode}", "is missing")]
    public void A_wrong_request_is_refused(string options, string cause)
    {
        Save();
        Refuses($"detect {options}", cause);
    }

    [Fact]
    public void A_fault_many_blocks_in_stops_every_thread_and_leaves_nothing()
    {
        Replace(new byte[8 << 20]);
        Data[^1] = 1;
        Save();
        Refuses($"detect ~/rec {Decode}", "the checksum is wrong");
    }

    [Fact]
    public void An_interrupt_leaves_no_partial_output()
    {
        Save();
        string[] before = Snapshot();
        Assert.Equal(130, Run($"detect ~/rec {Decode}", stop: new(canceled: true)).Code);

        using var stop = new CancellationTokenSource();
        using var pipe = new SilentPipe(stop);
        Assert.Equal(130, Run($"detect - --datatype cu8 {Decode}", pipe, stop: stop.Token).Code);
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public void An_interrupt_ends_a_live_capture_and_keeps_its_bits()
    {
        using var stop = new CancellationTokenSource();
        using var pipe = new SilentPipe(stop, [.. Data, 1]);
        Outcome outcome = Run($"detect - --datatype ci16_le {Decode}", pipe, stop: stop.Token);
        Assert.Equal((130, "noma: interrupted."), (outcome.Code, outcome.Error.Trim()));
        AssertDecisions();
    }

    [Theory]
    [InlineData("wav")]
    [InlineData("rf64")]
    [InlineData("npy")]
    [InlineData("planes")]
    [InlineData("gz")]
    [InlineData("zip")]
    [InlineData("xz")]
    public void A_mutated_container_gives_a_result_or_a_clear_refusal(string kind)
    {
        Replace(Data[..16]);
        byte[] file = kind switch
        {
            "wav" or "rf64" => [.. Files.Wav(Data, 1, 16, kind), .. Files.Wav(Data, 1, 16, kind)],
            "npy" => [.. Files.Npy(Data, "<c8", "(2,)"), .. Files.Npy(Data, "<c8", "(2,)")],
            "planes" => [.. Files.Npy(Data, "<i2", "(2, 4)"), .. Files.Npy(Data, "<i2", "(2, 4)")],
            "xz" => File.ReadAllBytes(TestData.Reference("faults/adc.sigmf.xz")),
            "gz" => Files.Gzip(Archive(TarEntryFormat.Pax, "a.sigmf-meta", "a.sigmf-data")),
            _ => Files.Zip(Meta.ToJsonString(), Data),
        };
        Gen.Select(Edits(1, 3), Gen.Int[0, 4 * file.Length]).Holds(mutation =>
        {
            File.WriteAllBytes(In("rec"), Apply(file, mutation.Item1)[..Math.Min(file.Length, mutation.Item2)]);
            AssertResultOrRefusal("~/rec --m1 4 --m2 4 --distance 498 --coarse 1");
        });
    }

    [Theory]
    [InlineData("# I Q\n498 -1.5e3\n-498 498\n1494 498.0\n")]
    [InlineData("\uFEFFTitle\r\nt;I;Q\r\n0;\"498,1\";-498\r\n1;-498;1494,5\r\n2;498;498\r\n")]
    [InlineData("(4.98e+02-4.98e+02j)\n(-1494+498j)\n")]
    public void Mutated_text_gives_a_result_or_a_clear_refusal(string text)
    {
        byte[] letters = [.. ",;.\t \"\n\r#-+ej()"u8];
        Gen.Select(Edits(0, 2), Gen.Select(Gen.Int[0, 999], Gen.Int[0, letters.Length - 1].Select(index => letters[index])).Array[0, 5], Gen.Int[0, 200]).Holds(
            mutation =>
            {
                File.WriteAllBytes(In("rec"), [.. Apply(Encoding.UTF8.GetBytes(text), [.. mutation.Item1, .. mutation.Item2]).Take(mutation.Item3)]);
                AssertResultOrRefusal("~/rec --m1 4 --m2 4 --distance 498 --coarse 1");
            },
            500);
    }

    [Fact]
    public void Mutated_metadata_gives_a_result_or_a_clear_refusal()
    {
        string[] fields = "core:datatype core:version core:sha512 core:dataset core:offset core:num_channels core:trailing_bytes core:extensions core:metadata_only noma:m1 noma:m2 noma:distance noma:coarse noma:gain1 noma:pilots noma:payload1_bytes noma:noise_variance".Split(' ');
        string[] values = ["null", "true", "0", "1", "2", "-1", "4.0", "0.5", "256", "1e-40", "1e33", "1e400", "9223372036854775807", "\"\"", "\".\"", "\"\\ud800\"", "\"a\\u0000\"", "\"cu8\"", "\"cf64_be\"", "[]", "[1, 2]", "[[]]", "[{}]", "{}"];
        StoreLink();
        Save();
        Gen.Select(Gen.Select(Gen.Int[0, fields.Length - 1], Gen.Int[0, values.Length - 1]).Array[0, 2], Edits(0, 1)).Holds(
            mutation =>
            {
                JsonNode meta = Meta.DeepClone();
                Array.ForEach(mutation.Item1, change => meta["global"]![fields[change.Item1]] = $"<{change.Item2}>");
                string text = values.Index().Aggregate(meta.ToJsonString(), (json, value) => json.Replace($"\"\\u003C{value.Index}\\u003E\"", value.Item));
                File.WriteAllBytes(In("rec.sigmf-meta"), Apply(Encoding.UTF8.GetBytes(text), mutation.Item2));
                AssertResultOrRefusal("~/rec.sigmf-meta --llr int8 --plot ~/p.svg");
            },
            600);
    }

    [Theory]
    [InlineData(TarEntryFormat.Pax)]
    [InlineData(TarEntryFormat.Gnu)]
    public void A_mutated_archive_gives_a_result_or_a_clear_refusal(TarEntryFormat format)
    {
        StoreLink();
        Replace(Data[..16]);
        byte[] archive = Archive(format, "a/a.sigmf-meta", "a/a.sigmf-data");
        Gen.Select(Edits(1, 6), Gen.Int[0, 4 * archive.Length], Gen.Bool).Holds(
            mutation =>
            {
                byte[] mutated = Apply(archive, mutation.Item1);
                for (int block = 0; block < mutated.Length && mutation.Item3; block += 512)
                {
                    MendChecksum(mutated.AsSpan(block, 512));
                }

                File.WriteAllBytes(In("rec.sigmf"), mutated[..Math.Min(mutated.Length, mutation.Item2)]);
                AssertResultOrRefusal("~/rec.sigmf");
            },
            1500);
    }

    private static Gen<(int, byte)[]> Edits(int fewest, int most) => Gen.Select(Gen.Int[0, 1 << 20], Gen.OneOf(Gen.Byte, Gen.Byte[48, 57])).Array[fewest, most];

    /// <summary>Changes bytes that are not 0, since most of an archive is padding.</summary>
    private static byte[] Apply(byte[] bytes, (int Place, byte Value)[] edits)
    {
        int[] places = [.. bytes.Index().Where(entry => entry.Item != 0).Select(entry => entry.Index)];
        byte[] mutated = [.. bytes];
        Array.ForEach(edits, edit => mutated[places[edit.Place % places.Length]] = edit.Value);
        return mutated;
    }

    /// <summary>Lets a changed header get past the reader's first check.</summary>
    private static void MendChecksum(Span<byte> block)
    {
        if (block[257..].StartsWith("ustar"u8))
        {
            block[148..156].Fill((byte)' ');
            Encoding.ASCII.GetBytes(Convert.ToString(block.ToArray().Sum(value => value), 8).PadLeft(6, '0') + "\0", block[148..]);
        }
    }

    private void StoreLink()
    {
        Global["core:extensions"] = JsonNode.Parse(Extension);
        (Global["noma:m1"], Global["noma:m2"], Global["noma:distance"], Global["noma:coarse"]) = (4, 4, 498.114, 1);
    }

    private void AssertResultOrRefusal(string input)
    {
        string[] before = Snapshot();

        // A reader that loops or trusts a length would pass these caps.
        Task<(Outcome, long)> running = Task.Run(() =>
        {
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            return (Run($"detect {input} --out1 ~/x --format json"), GC.GetAllocatedBytesForCurrentThread() - allocated);
        });
        (Outcome outcome, long bytes) = running.WaitAsync(TimeSpan.FromMinutes(1)).GetAwaiter().GetResult();
        Assert.InRange(bytes, 0, 256 << 20);
        if (outcome.Code == 0)
        {
            Assert.Equal(Bytes("x").Length, (long)outcome.Json["bytes1"]!);
        }
        else
        {
            AssertRefusal(outcome);
            Assert.Equal(before, Snapshot());
        }
    }

    /// <summary>A pipe that sends some bytes, and then nothing until it is closed. Ctrl-C comes while the tool is waiting on it.</summary>
    private sealed class SilentPipe(CancellationTokenSource stop, params byte[] bytes) : MemoryStream(bytes)
    {
        private readonly TaskCompletionSource _closed = new();

        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer)
        {
            if (Position < Length)
            {
                return base.Read(buffer);
            }

            stop.CancelAfter(50);
            return _closed.Task.Wait(TimeSpan.FromSeconds(30)) ? 0 : throw new TimeoutException("The tool waited for the pipe.");
        }

        protected override void Dispose(bool disposing)
        {
            _closed.TrySetResult();
            base.Dispose(disposing);
        }
    }
}
