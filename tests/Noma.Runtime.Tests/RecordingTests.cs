using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Noma.Runtime.Tests;

public sealed class RecordingTests
{
    [Theory]
    [InlineData("telemetry")]
    [InlineData("noisy")]
    [InlineData("adc")]
    public void The_quantizer_gives_GNU_Radio_s_decisions(string name)
    {
        JsonNode link = Truth(name);
        AssertDecisions(name, new Receiver<AnyPair>(SplitOf(link), (double)link["distance"]!, (User)(byte)link["coarseUser"]!));
    }

    [Theory]
    [InlineData("telemetry")]
    [InlineData("noisy")]
    [InlineData("adc")]
    [InlineData("off-grid")]
    public void The_joint_receiver_gives_GNU_Radio_s_decisions(string name)
    {
        JsonNode link = Truth(name);
        AssertDecisions(name, new JointReceiver<AnyPair>(SplitOf(link), ComplexOf(link["gain1"]!), ComplexOf(link["gain2"]!)));
    }

    [Fact]
    public void The_margin_tells_that_the_off_grid_capture_needs_the_joint_receiver()
    {
        JsonNode link = Truth("off-grid");
        double distance = (double)link["distance"]!;
        var receiver = new Receiver<Even>(distance, User.One);

        // User 2 is at 10^(-1/20)·exp(j12°) of its step, and its outer level is 3.
        double drift = 3 * (1 - (0.891251 * 0.978148) + (0.891251 * 0.207912));
        Assert.Equal(distance * (1 - drift), receiver.Margin(ComplexOf(link["gain1"]!), ComplexOf(link["gain2"]!)), 1e-6);
        Assert.NotEqual(File.ReadAllBytes(TestData.Capture("off-grid.nearest2")), Decide("off-grid", receiver).Two);
    }

    [OutsideDataFact]
    public void Symbols_and_LLRs_match_the_5G_toolbox()
    {
        JsonArray cases = JsonNode.Parse(File.ReadAllText(TestData.Outside("nr-modulation.json")))!.AsArray();
        Assert.Equal([2, 4, 8, 16, 32], cases.Select(item => (int)item!["m"]!));
        foreach (JsonNode item in cases.OfType<JsonNode>())
        {
            Link<AnyPair> link = Link.Design<AnyPair>(new Split((int)item["m"]!, 1), 1, 0);
            byte[] bits = [.. ((string)item["bits"]!).Chunk(8).Select(chunk => Convert.ToByte(new string(chunk).PadRight(8, '0'), 2))];
            Iq[] symbols = new Iq[item["symbols"]!.AsArray().Count / 2];
            link.Transmitter1.Modulate(bits, symbols);
            Assert.Equal(Numbers(item["symbols"]!), symbols.Axes().Select(axis => (double)axis), (x, y) => Math.Abs(x - y) < 2e-7);

            double[] expected = Numbers(item["llr"]!);
            float[] llrs = new float[expected.Length];
            link.Receiver.Demap(Signals.Samples(Numbers(item["received"]!)), (float)(double)item["noiseVariance"]!, llrs, []);
            Assert.Equal(expected, llrs.Select(llr => (double)llr), (x, y) => Math.Abs(x - y) < 1e-4 * (1 + Math.Abs(x)));
        }
    }

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(number => (double)number!)];

    private static JsonNode Truth(string name) => JsonNode.Parse(File.ReadAllText(TestData.Capture(name + ".link.json")))!;

    private static Split SplitOf(JsonNode link) => new((int)link["m1"]!, (int)link["m2"]!);

    private static Complex ComplexOf(JsonNode pair) => new((double)pair[0]!, (double)pair[1]!);

    private static void AssertDecisions(string name, IReceiver receiver)
    {
        (byte[] one, byte[] two) = Decide(name, receiver);
        Assert.Equal(File.ReadAllBytes(TestData.Capture(name + ".nearest1")), one);
        Assert.Equal(File.ReadAllBytes(TestData.Capture(name + ".nearest2")), two);
    }

    private static (byte[] One, byte[] Two) Decide(string name, IReceiver receiver)
    {
        byte[] data = File.ReadAllBytes(TestData.Capture(name + ".sigmf-data"));
        if (name != "adc")
        {
            return Signals.Detect(receiver, MemoryMarshal.Cast<byte, Iq>(data).ToArray());
        }

        (byte[] one, byte[] two) = Signals.Outputs<byte>(receiver.Split, data.Length / 4, 0xFF);
        receiver.Detect(MemoryMarshal.Cast<byte, Iq16>(data), one, two);
        return (one, two);
    }
}
