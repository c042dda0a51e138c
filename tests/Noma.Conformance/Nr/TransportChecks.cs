using Noma.Nr;

namespace Noma.Conformance;

internal static class TransportChecks
{
    private static readonly TransportModel[] Cases =
    [
        // The borders of Kb, of the graph, of the CRC and of segmentation. Kb is under the graph's width in the first five.
        new(24, 0.2, 2, 200), new(176, 0.3, 2, 640), new(184, 0.3, 4, 640), new(544, 0.5, 6, 1140), new(552, 0.5, 8, 1144), new(624, 0.5, 10, 1280), new(632, 0.5, 1, 1297),
        new(288, 0.8, 2, 400), new(296, 0.8, 2, 400), new(3824, 0.67, 4, 5800), new(3824, 0.68, 4, 5800), new(3840, 0.5, 6, 7680), new(3832, 0.25, 2, 15402),
        new(8424, 0.9, 8, 9600), new(8456, 0.75, 6, 11310), new(16824, 0.5, 10, 33660, Layers: 2), new(16848, 0.6, 1, 28001), new(25104, 0.8, 4, 32004, Layers: 3),

        // A limited buffer. Version 1 starts among the fillers of the second, and the third's buffer ends among them.
        new(8456, 0.4, 4, 21000, Nref: 6400), new(104, 0.3, 2, 620, Nref: 501), new(24, 0.2, 2, 200, Nref: 50),

        // A transmission that ends before the fillers, and two that wrap many times.
        new(1032, 0.5, 2, 700), new(24, 0.02, 2, 9000), new(552, 0.1, 6, 30000, Nref: 1000),
    ];

    public static void BlocksFollowTheClausesAndDecode()
    {
        (var random, var encoder, var decoder) = (new Random(3), new TransportEncoder(), new TransportDecoder());
        using var memory = new GuardedMemory { AtEnd = true };
        foreach (TransportModel model in Cases.OrderBy(_ => random.Next()))
        {
            var format = new TransportFormat(model.A, model.R, model.Qm, model.G, model.Layers, model.Nref);
            Expect.That(format.Code == new LdpcCode(model.Graph, model.Z) && format.CodeBlocks == model.C, () => $"{model} gives {format}");
            byte[] block = random.Bytes(model.A / 8);
            byte[][] codewords = model.Encode(model.AttachCrc(block.Unpacked(model.A)));
            sbyte[] soft = new sbyte[format.SoftLength];
            bool passed = false;
            foreach (int version in (int[])[1, 3, 2, 0])
            {
                byte[] sent = model.RateMatch(codewords, version);
                Span<byte> coded = memory.Output<byte>((model.G + 7) / 8);
                encoder.Encode(format, memory.Copy<byte>(block), version, coded);
                Expect.Same<byte>(sent.Packed(), coded, $"version {version} of {model}");

                Span<byte> decoded = memory.Output<byte>(block.Length);
                Span<sbyte> extrinsic = memory.Output<sbyte>(model.G);
                Span<sbyte> process = memory.Copy<sbyte>(soft);
                passed = decoder.Decode(format, memory.Copy<sbyte>(sent.Noisy(random, 9)), version, process, decoded, extrinsic: extrinsic).Passed;
                process.CopyTo(soft);
                if (passed)
                {
                    Expect.Same<byte>(block, decoded, $"the block of {model}");
                    Expect.Same<sbyte>(sent.Sure(127), extrinsic, $"the extrinsic LLRs of {model}");
                }
            }

            // A buffer that ends among the fillers holds no parity, so the punctured bits cannot come back.
            Expect.That(passed == (model.Nref != 50), () => $"{model}");
        }
    }

    public static void ScramblingFollowsTheGoldSequence()
    {
        var random = new Random(4);
        using var memory = new GuardedMemory { AtEnd = true };
        foreach ((int seed, int count) in Enumerable.Range(0, 140).Select(count => (random.Next(), count)).Append((0, 5000)).Append((int.MaxValue, 5000)))
        {
            (byte[] gold, byte[] bytes) = (TransportModel.Gold(seed, 8 * count), random.Bytes(count));
            Span<byte> bits = memory.Copy<byte>(bytes);
            Scrambling.Apply(seed, bits);
            Expect.Same<byte>([.. bytes.Zip(gold.Packed(), (one, other) => (byte)(one ^ other))], bits, $"{count} scrambled bytes");

            Span<sbyte> llrs = memory.Copy<sbyte>(Array.ConvertAll(bytes, each => (sbyte)each));
            Scrambling.Apply(seed, llrs);
            Expect.Same<sbyte>([.. bytes.Zip(gold, (llr, flip) => (sbyte)Math.Min((sbyte)llr * (1 - (2 * flip)), 127))], llrs, $"{count} descrambled LLRs");
        }
    }
}
