using System.Formats.Tar;
using System.Security.Cryptography;

namespace Noma.Cli.Tests;

/// <summary>Starts from the capture <c>adc</c>, which tests change and save as "rec".</summary>
public abstract class RecordingTest : ToolTest
{
    protected const string Decode = "--m1 4 --m2 4 --distance 498.1140713355727 --coarse 1 --out1 ~/x --out2 ~/y";

    protected JsonNode Meta { get; } = JsonNode.Parse(File.ReadAllText(TestData.Capture("adc.sigmf-meta")))!;

    protected JsonNode Global => Meta["global"]!;

    protected byte[] Data { get; private set; } = File.ReadAllBytes(TestData.Capture("adc.sigmf-data"));

    protected void Replace(IEnumerable<byte> data)
    {
        Data = [.. data];
        Global["core:sha512"] = Convert.ToHexString(SHA512.HashData(Data));
    }

    protected void Save(string dataName = "rec.sigmf-data")
    {
        File.WriteAllText(In("rec.sigmf-meta"), Meta.ToJsonString());
        File.WriteAllBytes(In(dataName), Data);
    }

    protected byte[] Archive(TarEntryFormat format, params string[] names)
    {
        using var bytes = new MemoryStream();
        using (var tar = new TarWriter(bytes, format, leaveOpen: true))
        {
            foreach (string name in names)
            {
                var entry = new UstarTarEntry(TarEntryType.RegularFile, name)
                {
                    DataStream = new MemoryStream(name.EndsWith("meta", StringComparison.Ordinal) ? Encoding.UTF8.GetBytes(Meta.ToJsonString()) : Data),
                    ModificationTime = DateTimeOffset.UnixEpoch,
                };
                tar.WriteEntry(format switch { TarEntryFormat.Pax => new PaxTarEntry(entry), TarEntryFormat.Gnu => new GnuTarEntry(entry), _ => entry });
            }
        }

        File.WriteAllBytes(In("rec.sigmf"), bytes.ToArray());
        return bytes.ToArray();
    }

    protected void AssertDecisions(string capture = "adc")
    {
        Assert.Equal(File.ReadAllBytes(TestData.Capture(capture + ".nearest1")), Bytes("x"));
        Assert.Equal(File.ReadAllBytes(TestData.Capture(capture + ".nearest2")), Bytes("y"));
    }

    protected void Decodes(string input, Stream? stream = null)
    {
        Succeeds($"detect {input} {Decode}", stream);
        AssertDecisions();
    }
}
