using Noma.Nr;

namespace Noma.Conformance;

/// <summary>All 102 codes, through one encoder and one decoder, so that what an earlier code left behind would show.</summary>
internal static class LdpcChecks
{
    public static void CodewordsHoldEveryParityEquation()
    {
        (var random, var encoder) = (new Random(1), new LdpcEncoder());
        using var memory = new GuardedMemory { AtEnd = true };
        foreach (LdpcModel model in LdpcModel.All.OrderBy(_ => random.Next()))
        {
            (var code, byte[] message) = (new LdpcCode(model.Graph, model.Z), Bits.Draw(random, model.K));
            int length = model.Length - (2 * model.Z);

            // The spare bits of the message are ones, which must not count.
            Span<byte> input = memory.Copy<byte>(((byte[])[.. message, .. Enumerable.Repeat((byte)1, -model.K & 7)]).Packed());
            Span<byte> output = memory.Output<byte>((length + 7) / 8);
            encoder.Encode(code, input, output);
            byte[] word = [.. message[..(2 * model.Z)], .. output.ToArray().Unpacked(length)];
            Expect.Same<byte>(message, word.AsSpan(0, model.K), $"the systematic bits of {code}");
            Expect.That(model.Holds(word), () => $"{code}");

            int count = random.Next(1, length);
            output = memory.Output<byte>((count + 7) / 8);
            encoder.Encode(code, input, output, count);
            Expect.Same<byte>(word[(2 * model.Z)..][..count].Packed(), output, $"the first {count} bits of {code}");
        }
    }

    public static void TheDecoderEqualsItsScalarModel()
    {
        (var random, var encoder, var decoder, int passed) = (new Random(2), new LdpcEncoder(), new LdpcDecoder(), 0);
        using var memory = new GuardedMemory { AtEnd = true };
        foreach (LdpcModel model in LdpcModel.All.OrderBy(_ => random.Next()))
        {
            var code = new LdpcCode(model.Graph, model.Z);
            byte[] coded = new byte[(code.CodewordBits + 7) / 8];
            encoder.Encode(code, random.Bytes((model.K + 7) / 8), coded);

            // Any rate, from a weak signal to a saturated one, with a run of erasures and a few extreme values.
            sbyte[] llrs = coded.Unpacked(random.Next(model.K, code.CodewordBits + 1)).Noisy(random, random.Between(-1, 12));
            llrs.AsSpan(model.K + ((llrs.Length - model.K) / 2), (llrs.Length - model.K) / 4).Clear();
            (llrs[random.Next(llrs.Length)], llrs[random.Next(llrs.Length)]) = (-128, 127);

            (var expected, bool stopEarly, int iterations) = (new MinSumModel(model, llrs), random.Next(4) > 0, 0);
            do
            {
                expected.Iterate();
            }
            while (++iterations < 3 && !(stopEarly && expected.Holds()));

            Span<byte> message = memory.Output<byte>((model.K + 7) / 8);
            Span<sbyte> extrinsic = memory.Output<sbyte>(llrs.Length);
            LdpcResult result = decoder.Decode(code, memory.Copy<sbyte>(llrs), message, 3, stopEarly, extrinsic);
            Expect.That(result == new LdpcResult(expected.Holds(), iterations), () => $"{code} gives {result}");
            Expect.Same<byte>(expected.Message.Packed(), message, $"the message of {code}");
            Expect.Same<sbyte>(expected.Extrinsic(llrs.Length), extrinsic, $"the extrinsic LLRs of {code}");
            passed += result.Passed ? 1 : 0;
        }

        Expect.That(passed is > 20 and < 90, () => $"{passed} codewords pass, which leaves one outcome nearly untried");
    }
}
