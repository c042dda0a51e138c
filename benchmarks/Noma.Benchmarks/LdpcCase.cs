using System.Runtime.InteropServices;
using Noma.Nr;

namespace Noma.Benchmarks;

/// <summary>A code, with so many of its columns sent.</summary>
public readonly record struct LdpcCase(int Graph, int Lifting, int Columns)
{
    private static readonly ThreadLocal<LdpcEncoder> Encoder = new(() => new());

    public LdpcCode Code => new(Graph, Lifting);

    public int CodedBits => Columns * Lifting;

    /// <summary>Writes the LLRs of packed bits after QPSK in white noise, at an Es/N0.</summary>
    public static void Receive(Random random, double db, ReadOnlySpan<byte> bits, Span<sbyte> llrs, double scale = LdpcDecoder.LlrScale)
    {
        (double mean, Iq[] noise) = (2 * Math.Pow(10, db / 10), new Iq[(llrs.Length + 1) / 2]);
        new RandomSource((ulong)random.NextInt64()).FillGaussian(noise, 4 * mean);
        ReadOnlySpan<float> axes = MemoryMarshal.Cast<Iq, float>(noise);
        for (int bit = 0; bit < llrs.Length; bit++)
        {
            llrs[bit] = (sbyte)Math.Clamp(Math.Round(scale * (axes[bit] + (mean * (1 - (2 * ((bits[bit / 8] >> (~bit & 7)) & 1)))))), -120, 120);
        }
    }

    /// <summary>Draws a message, and writes its LLRs.</summary>
    public void Send(Random random, double db, Span<byte> message, Span<sbyte> llrs, double scale = LdpcDecoder.LlrScale)
    {
        byte[] coded = new byte[(CodedBits + 7) / 8];
        random.NextBytes(message[..(Code.MessageBits / 8)]);
        Encoder.Value!.Encode(Code, message, coded, CodedBits);
        Receive(random, db, coded, llrs, scale);
    }

    public override string ToString() => $"graph {Graph}, Z = {Lifting}, rate {Code.MessageBits / Lifting}/{Columns}";
}
