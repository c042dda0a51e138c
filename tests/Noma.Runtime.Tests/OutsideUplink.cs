using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Noma.Runtime.Tests;

/// <summary>A public recording of two 16-QAM users, with the facts that come with it.</summary>
internal sealed class OutsideUplink(string name)
{
    public JsonNode Facts { get; } = JsonNode.Parse(File.ReadAllText(TestData.Outside($"{name}.json")))!;

    public int Count => (int)Facts["samples"]!;

    public static int Errors(byte[] bits, byte[] sent) => bits.Zip(sent, (left, right) => int.PopCount(left ^ right)).Sum();

    public Iq[] Read(string extension) => MemoryMarshal.Cast<byte, Iq>(Bytes(extension)).ToArray();

    public Iq[] Gains(string key) => [.. Facts[key]!.AsArray().Select(gain => new Iq((float)gain![0]!, (float)gain[1]!))];

    public void AssertErrors(JsonNode? expected, MimoReceiver<Even> receiver, ReadOnlySpan<Iq> samples)
    {
        (byte[] one, byte[] two) = Signals.Outputs<byte>(Even.Split, Count, 0);
        receiver.Detect(samples, one, two);
        Assert.Equal(expected!.AsArray().Select(errors => (int)errors!), [Errors(one, Bytes("sent1")), Errors(two, Bytes("sent2"))]);
    }

    private byte[] Bytes(string extension) => File.ReadAllBytes(TestData.Outside($"{name}.{extension}"));
}
