namespace Noma.Benchmarks;

/// <summary>The same jobs as one would write them in plain C#: the baselines.</summary>
internal static class PlainLoops
{
    public static double Gaussian(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>Floors, clamps, splits by shifts, looks up the labels and packs them. User 1 is coarse.</summary>
    public static void Detect(ReadOnlySpan<Iq> samples, float distance, Labels one, Labels two, Span<byte> bits1, Span<byte> bits2)
    {
        float scale = 0.5f / distance;
        int levels = 1 << (one.Bits + two.Bits);
        int mask = (1 << two.Bits) - 1;
        var writer1 = new BitWriter(bits1);
        var writer2 = new BitWriter(bits2);
        foreach (Iq sample in samples)
        {
            int i = Math.Clamp((int)MathF.Floor(sample.I * scale) + (levels / 2), 0, levels - 1);
            int q = Math.Clamp((int)MathF.Floor(sample.Q * scale) + (levels / 2), 0, levels - 1);
            writer1.Write(one.Of(i >> two.Bits, q >> two.Bits), 2 * one.Bits);
            writer2.Write(two.Of(i & mask, q & mask), 2 * two.Bits);
        }
    }

    /// <summary>Lists the points of the sum, for <see cref="BruteForce"/>.</summary>
    public static Iq[] Points(Split split, Complex gain1, Complex gain2) =>
    [
        .. from one in Qam(split.M1)
           from two in Qam(split.M2)
           let point = (gain1 * one) + (gain2 * two)
           select new Iq((float)point.Real, (float)point.Imaginary),
    ];

    /// <summary>Tries every point, and writes the nearest one's number.</summary>
    public static void BruteForce(ReadOnlySpan<Iq> samples, ReadOnlySpan<Iq> points, Span<sbyte> nearest)
    {
        for (int index = 0; index < samples.Length; index++)
        {
            (Iq sample, float least, int best) = (samples[index], float.MaxValue, 0);
            for (int point = 0; point < points.Length; point++)
            {
                float i = sample.I - points[point].I;
                float q = sample.Q - points[point].Q;
                float square = (i * i) + (q * q);
                if (square < least)
                {
                    (least, best) = (square, point);
                }
            }

            nearest[index] = (sbyte)best;
        }
    }

    private static IEnumerable<Complex> Qam(int levels) =>
        Enumerable.Range(0, levels * levels).Select(point => new Complex((2 * (point / levels)) + 1 - levels, (2 * (point % levels)) + 1 - levels));

    /// <summary>One user's labels, with the bits of an axis on the even places.</summary>
    internal sealed class Labels(int levels)
    {
        private readonly int[] _spread = [.. Enumerable.Range(0, levels).Select(level =>
            Enumerable.Range(0, int.Log2(levels)).Sum(bit => ((~(level ^ (level >> 1)) >> bit) & 1) << (2 * bit)))];

        public int Bits { get; } = int.Log2(levels);

        public int Of(int i, int q) => (_spread[i] << 1) | _spread[q];
    }

    private ref struct BitWriter(Span<byte> bytes)
    {
        private readonly Span<byte> _bytes = bytes;
        private int _written;
        private int _pending;
        private int _count;

        public void Write(int value, int bits)
        {
            _pending = (_pending << bits) | value;
            _count += bits;
            while (_count >= 8)
            {
                _count -= 8;
                _bytes[_written++] = (byte)(_pending >> _count);
            }
        }
    }
}
