using Noma.Nr;

namespace Noma.Benchmarks;

/// <summary>Prints the tables of docs/nr.md: thresholds against the peer, error floors, and the cost of a wrong scale.</summary>
internal static class LdpcStrength
{
    /// <summary>The scale of OCUDU's own demapper for QPSK.</summary>
    private const double PeerScale = 5;

    public static void Run()
    {
        Console.WriteLine("| Es/N0 for 10 % failed blocks | 10 iterations | Peer | 20 | Peer |");
        foreach (LdpcCase each in (LdpcCase[])[new(1, 384, 25), new(1, 384, 44), new(1, 384, 66), new(2, 384, 50), new(2, 52, 50), new(2, 52, 20), new(2, 16, 30), new(2, 4, 50), new(2, 4, 20)])
        {
            Console.WriteLine($"| {each} | {Threshold(each, 10):F2} | {Peer(10)} | {Threshold(each, 20):F2} | {Peer(20)} |");

            string Peer(int iterations) => Peers.IsAvailable(Peers.LdpcDecode) ? $"{Threshold(each, iterations, PeerScale, peer: true):F2}" : "";
        }

        double[] scales = [0.25, 1, 2, 4, 16, 32];
        Console.WriteLine($"\n| Loss in dB at a scale of | {string.Join(" | ", scales)} |");
        foreach (LdpcCase each in (LdpcCase[])[new(1, 384, 25), new(1, 384, 44), new(2, 384, 50)])
        {
            double right = Threshold(each, 10);
            Console.WriteLine($"| {each} | {string.Join(" | ", scales.Select(scale => $"{Threshold(each, 10, scale) - right:F1}"))} |");
        }

        Console.WriteLine("\n| Failed of 100,000 blocks, 15 iterations | Es/N0 | +0.5 dB | +1 dB | +3 dB | +10 dB |");
        foreach (LdpcCase each in (LdpcCase[])[new(1, 384, 25), new(1, 384, 44), new(2, 384, 50)])
        {
            double start = Threshold(each, 15);
            Console.WriteLine($"| {each} | {start:F2} | {string.Join(" | ", ((double[])[0.5, 1, 3, 10]).Select(more => Failures(each, 15, start + more, 100_000)))} |");
        }
    }

    private static double Threshold(LdpcCase each, int iterations, double scale = LdpcDecoder.LlrScale, bool peer = false)
    {
        (double low, double high) = (-8, 24);
        while (high - low > 0.005)
        {
            (double middle, int blocks) = ((low + high) / 2, (high - low > 0.5 ? 100 : 1000) * (each.Lifting < 100 ? 20 : 1));
            (low, high) = 10 * Failures(each, iterations, middle, blocks, scale, peer) > blocks ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>Both decoders get the same messages and noise. The peer runs all its iterations, on one thread.</summary>
    private static int Failures(LdpcCase each, int iterations, double db, int blocks, double scale = LdpcDecoder.LlrScale, bool peer = false) =>
        Enumerable.Range(0, 10).AsParallel().WithDegreeOfParallelism(peer ? 1 : Environment.ProcessorCount).Sum(seed =>
        {
            (var random, var decoder, byte[] message) = (new Random(seed), new LdpcDecoder(), new byte[each.Code.MessageBits / 8]);
            (AlignedBuffer<sbyte> llrs, AlignedBuffer<byte> decoded) = (new(each.CodedBits), new(each.Code.MessageBits));
            Action decode = peer ? Peers.BindDecoder(each.Code, llrs, decoded, iterations) : () => decoder.Decode(each.Code, llrs.Span, decoded.Span, iterations);
            return Enumerable.Range(0, blocks / 10).Count(_ =>
            {
                each.Send(random, db, message, llrs.Span, scale);
                decode();
                return !decoded.Span.StartsWith(message);
            });
        });
}
