using System.Runtime.InteropServices;
using NJsonSchema;

namespace Noma.Cli.Tests;

public sealed class ModulateTests : ToolTest
{
    private const string Inputs = "--in1 ~/a --in2 ~/b";
    private const string Link = "--m1 4 --m2 8 --h1 0.8+0.3j --h2 0.1-0.2j";

    public ModulateTests() => WritePayloads(1001, 70_003);

    [Theory]
    [InlineData(Link, "")]
    [InlineData($"{Link} --snr 50 --pilots 33 --datatype ci16_be", "")]
    [InlineData($"{Link} --snr 50 --pilots 40000 --step-db 1", "--pilots 40000")]
    [InlineData($"{Link} --step-db 2 --datatype cu8", "")]
    [InlineData("--m1 128 --m2 2 --h1 1 --h2 1 --datatype cf64_be", "")]
    [InlineData("--m1 64 --m2 64 --h1 1e-9 --h2 1e3j --datatype cu32_le", "")]
    [InlineData("--sum-size 32 --h1 1 --h2 0.3 --scale 5", "")]
    public void Payloads_come_back_byte_for_byte(string sending, string receiving)
    {
        Succeeds($"modulate {Inputs} {sending} --out ~/rec");
        Succeeds($"detect ~/rec.sigmf-meta {receiving} --out1 ~/x --out2 ~/y");
        Assert.Equal(Bytes("a"), Bytes("x"));
        Assert.Equal(Bytes("b"), Bytes("y"));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(16_384, 24_576)]
    [InlineData(16_385, 24_575)]
    [InlineData(1_000_003, 700_001)]
    public void Any_length_comes_back(int length1, int length2)
    {
        WritePayloads(length1, length2);
        Succeeds($"modulate {Link} --in1 - --in2 ~/b --out ~/rec.sigmf-data", new MemoryStream(Bytes("a")));
        Succeeds("detect ~/rec --out1 ~/x --out2 ~/y");
        Assert.Equal([Bytes("a"), Bytes("b")], [Bytes("x"), Bytes("y")]);
    }

    [Fact]
    public void Each_user_s_waveform_through_its_channel_adds_up_to_the_sum()
    {
        Succeeds($"modulate {Inputs} {Link} --pilots 8 --out ~/sum --out1 ~/one --out2 ~/two");
        Assert.Equal(Samples("sum"), Samples("one").Zip(Samples("two"), (x1, x2) => (new Complex(0.8, 0.3) * x1) + (new Complex(0.1, -0.2) * x2)), (x, y) => (x - y).Magnitude < 1e-6);
        Assert.Equal(1, Samples("one")[..2008].Average(sample => sample.Magnitude * sample.Magnitude), 0.05);
        Succeeds("detect ~/two --out2 ~/y");
        Assert.Equal(Bytes("b"), Bytes("y"));
    }

    [Fact]
    public void The_sum_is_GNU_Radio_s_recording_less_its_noise()
    {
        File.Copy(TestData.Capture("telemetry.sent1"), In("a"), overwrite: true);
        File.Copy(TestData.Capture("telemetry.sent2"), In("b"), overwrite: true);
        File.Copy(TestData.Capture("telemetry.sigmf-data"), In("theirs.sigmf-data"));
        const string Telemetry = $"modulate {Inputs} --m1 4 --m2 2 --h1 0.9+0.4j --h2 -0.12+0.21j";
        Succeeds($"{Telemetry} --out ~/clean");
        Succeeds($"{Telemetry} --out ~/noisy --snr 30.153");
        Assert.All(["theirs", "noisy"], name => TestData.AssertNear(9.654e-4, Samples(name).Zip(Samples("clean"), (x, y) => Math.Pow((x - y).Magnitude, 2)).Average(), 0.07));
    }

    [Theory]
    [InlineData("float")]
    [InlineData("int8")]
    public void LLRs_have_the_payload_s_length_and_signs(string type)
    {
        Succeeds($"modulate {Inputs} {Link} --snr 48 --out ~/rec");
        JsonNode report = Succeeds($"detect ~/rec --llr {type} --out1 ~/x --format json").Json;
        float[] llrs = type == "float" ? MemoryMarshal.Cast<byte, float>(Bytes("x")).ToArray() : [.. Bytes("x").Select(llr => (float)(sbyte)llr)];
        Assert.Equal(Bytes("a").SelectMany(value => Enumerable.Range(0, 8).Select(bit => 1 - (2 * ((value >> (7 - bit)) & 1)))), llrs.Select(Math.Sign));
        TestData.AssertNear(Math.Pow(10, -4.8), (double)report["noise_variance"]!, 1e-9);
    }

    [OutsideDataFact]
    public async Task What_is_written_passes_the_SigMF_schema()
    {
        JsonSchema schema = await JsonSchema.FromJsonAsync(await File.ReadAllTextAsync(TestData.Outside("sigmf-schema.json")));
        Succeeds($"modulate {Inputs} {Link} --snr 40 --pilots 16 --datatype cu8 --out ~/sum --out1 ~/one");
        foreach (string name in new[] { "sum", "one" })
        {
            string meta = await File.ReadAllTextAsync(In(name + ".sigmf-meta"));
            Assert.Empty(schema.Validate(meta));
            Assert.NotEmpty(schema.Validate(meta.Replace("core:version", "core:edition")));
            Assert.Contains(Convert.ToHexStringLower(System.Security.Cryptography.SHA512.HashData(Bytes(name + ".sigmf-data"))), meta);
        }
    }

    [Theory]
    [InlineData("grid", "")]
    [InlineData("gains", "")]
    [InlineData("gains", "--pilots 16")]
    public void Recordings_in_version_1_of_the_extension_still_open(string name, string options)
    {
        foreach (string file in Directory.GetFiles(TestData.Reference("noma-1.0.0")))
        {
            File.Copy(file, In(Path.GetFileName(file)));
        }

        Succeeds($"detect ~/{name} {options} --out1 ~/x --out2 ~/y");
        Assert.Equal(["first user", "the second user"], [File.ReadAllText(In("x")), File.ReadAllText(In("y"))]);
    }

    [Fact]
    public void Clipping_is_reported() => Assert.Contains("clipped", Run($"modulate {Inputs} {Link} --datatype ci8 --scale 1000 --out ~/rec").Error);

    [Theory]
    [InlineData($"{Inputs} {Link}", "--out: ")]
    [InlineData($"--in1 ~/a {Link} --out ~/rec", "--in2: ")]
    [InlineData($"--in1 ~/a --in2 ~/none {Link} --out ~/rec", "is missing")]
    [InlineData($"--in1 - --in2 - {Link} --out ~/rec", "only one payload")]
    [InlineData($"{Inputs} --m1 4 --m2 1 --h1 1 --out ~/rec", "--in2: this user is silent")]
    [InlineData($"{Inputs} {Link} --out ~/rec --out1 ~/rec", "is also the output of --out")]
    [InlineData($"{Inputs} {Link} --out ~/rec --out2 ~/no/rec", "--out2: cannot write")]
    [InlineData($"{Inputs} {Link} --out ~/rec.sigmf", "base name")]
    [InlineData($"{Inputs} {Link} --out1 ~/rec --snr 3", "--snr: it needs --out")]
    [InlineData($"{Inputs} {Link} --out ~/rec --snr 900", "--snr: ")]
    [InlineData($"{Inputs} {Link} --out ~/rec --scale 1e60", "--scale: ")]
    [InlineData($"{Inputs} {Link} --out ~/rec --pilots 2", "--pilots: ")]
    [InlineData($"{Inputs} {Link} --out ~/rec --datatype rf32_le", "real-valued")]
    public void A_wrong_request_is_refused_and_leaves_nothing(string options, string cause) => Refuses($"modulate {options}", cause);

    private void WritePayloads(int length1, int length2)
    {
        var random = new Random(1);
        foreach ((string name, int length) in new[] { ("a", length1), ("b", length2) })
        {
            byte[] bytes = new byte[length];
            random.NextBytes(bytes);
            File.WriteAllBytes(In(name), bytes);
        }
    }

    private Complex[] Samples(string name) => [.. MemoryMarshal.Cast<byte, Iq>(Bytes(name + ".sigmf-data")).ToArray().Select(sample => new Complex(sample.I, sample.Q))];
}
