using System.Text.Json.Nodes;

namespace Noma.Nr.Tests;

/// <summary>Vectors from MATLAB's 5G Toolbox, Sionna and srsRAN.</summary>
public sealed class OutsideVectorTests
{
    [OutsideDataFact]
    public void Every_codeword_matches_and_decodes()
    {
        (var encoder, var decoder, var random) = (new LdpcEncoder(), new LdpcDecoder(), new Random(1));
        Assert.All(Cases("nr-ldpc-codewords.json", 102), each =>
        {
            var code = new LdpcCode((int)each["base_graph"]!, (int)each["lifting"]!);
            (byte[] message, byte[] codeword) = (Hex(each["message"]), Hex(each["codeword"]));
            (byte[] coded, byte[] decoded) = (new byte[codeword.Length], new byte[message.Length]);
            encoder.Encode(code, message, coded);
            Assert.Equal(codeword, coded);
            Assert.True(decoder.Decode(code, codeword.Unpacked(code.CodewordBits).Noisy(random, 3), decoded).Passed);
            Assert.Equal(message, decoded);
        });
    }

    [OutsideDataFact]
    public void Every_transport_block_matches_and_decodes()
    {
        (var encoder, var decoder) = (new TransportEncoder(), new TransportDecoder());
        Assert.All(Cases("nr-transport.json", 41), each =>
        {
            var format = new TransportFormat(
                (int)each["block_bits"]!, (double)each["target_rate"]!, (int)each["modulation_order"]!, (int)each["coded_bits"]!, (int)each["layers"]!, (int?)each["n_ref"] ?? 0);
            JsonNode expected = each["expected"]!;
            Assert.Equal((new LdpcCode((int)expected["base_graph"]!, (int)expected["lifting"]!), (int)expected["code_blocks"]!), (format.Code, format.CodeBlocks));

            (byte[] block, byte[] coded, byte[] decoded) = (Hex(each["block"]), new byte[(format.CodedBits + 7) / 8], new byte[format.BlockBits / 8]);
            (sbyte[] soft, bool passed) = (new sbyte[format.SoftLength], false);
            foreach (JsonNode? sent in each["transmissions"]!.AsArray())
            {
                encoder.Encode(format, block, (int)sent!["rv"]!, coded);
                Assert.Equal(Hex(sent["bits"]), coded);
                passed = decoder.Decode(format, Hex(sent["bits"]).Unpacked(format.CodedBits).Sure(), (int)sent["rv"]!, soft, decoded).Passed;
            }

            Assert.True(passed);
            Assert.Equal(block, decoded);
        });
    }

    [OutsideDataFact]
    public void Scrambling_matches() => Assert.Equal(3, Cases("nr-transport.json", 41).Count(each =>
    {
        (byte[] bits, int count) = (Hex(each["transmissions"]![0]!["bits"]), (int)each["coded_bits"]!);
        Scrambling.Apply((int?)each["scrambling"]?["c_init"] ?? 0, bits);
        return each["scrambling"] is { } scrambling && Hex(scrambling["bits"]).Unpacked(count).SequenceEqual(bits.Unpacked(count));
    }));

    private static JsonNode[] Cases(string file, int count)
    {
        JsonNode[] cases = [.. JsonNode.Parse(File.ReadAllText(TestData.Outside(file)))!["cases"]!.AsArray().OfType<JsonNode>()];
        Assert.Equal(count, cases.Length);
        return cases;
    }

    private static byte[] Hex(JsonNode? text) => Convert.FromHexString((string)text!);
}
