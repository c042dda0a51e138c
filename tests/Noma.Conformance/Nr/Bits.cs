namespace Noma.Conformance;

/// <summary>Bits with a byte for each, and their LLRs.</summary>
public static class Bits
{
    public static byte[] Draw(Random random, int count) => Signals.Many(count, () => (byte)random.Next(2));

    public static byte[] Packed(this byte[] bits) => [.. bits.Chunk(8).Select(eight => (byte)eight.Select((bit, index) => bit << (7 - index)).Sum())];

    public static byte[] Unpacked(this byte[] packed, int count) => [.. Enumerable.Range(0, count).Select(bit => (byte)((packed[bit / 8] >> (7 - (bit % 8))) & 1))];

    public static sbyte[] Sure(this byte[] bits, int magnitude = 60) => Array.ConvertAll(bits, bit => (sbyte)(bit == 0 ? magnitude : -magnitude));

    /// <summary>Gives the LLRs of QPSK in white noise at an Es/N0, times a scale.</summary>
    public static sbyte[] Noisy(this byte[] bits, Random random, double db, double scale = 8)
    {
        double mean = 2 * Math.Pow(10, db / 10);
        return Array.ConvertAll(bits, bit =>
        {
            double noise = Math.Sqrt(-4 * mean * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
            return (sbyte)Math.Clamp(Math.Round(scale * ((bit == 0 ? mean : -mean) + noise)), -127, 127);
        });
    }
}
