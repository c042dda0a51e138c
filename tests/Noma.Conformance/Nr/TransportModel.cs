namespace Noma.Conformance;

/// <summary>The clauses of TS 38.212 for a shared channel, and the sequence of TS 38.211 §5.2.1, one bit at a time and in their own letters.</summary>
public sealed record TransportModel(int A, double R, int Qm, int G, int Layers = 1, int Nref = 0)
{
    private const byte Null = 2;

    public static byte[] Crc16 => Polynomial(16, 12, 5, 0);

    public static byte[] Crc24A => Polynomial(24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0);

    public static byte[] Crc24B => Polynomial(24, 23, 6, 5, 1, 0);

    public int Graph => A <= 292 || (A <= 3824 && R <= 0.67) || R <= 0.25 ? 2 : 1;

    public int B => A + (A > 3824 ? 24 : 16);

    public int C => B <= Kcb ? 1 : (int)Math.Ceiling(B / (Kcb - 24.0));

    public int Z => LdpcModel.Liftings.First(z => Kb * z >= (C == 1 ? B : (B / C) + 24));

    private int Kcb => Graph == 1 ? 8448 : 3840;

    private int Kb => Graph == 1 ? 22 : B switch { > 640 => 10, > 560 => 9, > 192 => 8, _ => 6 };

    public static byte[] WithCrc(byte[] bits, byte[] generator)
    {
        byte[] rest = [.. bits, .. new byte[generator.Length - 1]];
        for (int first = 0; first < bits.Length; first++)
        {
            for (int term = generator.Length - 1; term >= 0 && rest[first] == 1; term--)
            {
                rest[first + term] ^= generator[term];
            }
        }

        return [.. bits, .. rest[bits.Length..]];
    }

    public static byte[] Gold(int seed, int count)
    {
        (byte[] x1, byte[] x2) = (new byte[count + 1631], new byte[count + 1631]);
        for (int n = 0; n < x1.Length; n++)
        {
            x1[n] = (byte)(n < 31 ? n == 0 ? 1 : 0 : (x1[n - 28] + x1[n - 31]) % 2);
            x2[n] = (byte)(n < 31 ? (seed >> n) & 1 : (x2[n - 28] + x2[n - 29] + x2[n - 30] + x2[n - 31]) % 2);
        }

        return [.. Enumerable.Range(1600, count).Select(n => (byte)(x1[n] ^ x2[n]))];
    }

    public byte[] AttachCrc(byte[] a) => WithCrc(a, A > 3824 ? Crc24A : Crc16);

    /// <summary>Gives each code block's d, in which fillers are null.</summary>
    public byte[][] Encode(byte[] b)
    {
        var code = new LdpcModel(Graph, Z);
        return [.. b.Chunk(B / C).Select(part => C > 1 ? WithCrc(part, Crc24B) : part).Select(c =>
            code.Encode([.. c, .. new byte[code.K - c.Length]]).Select((bit, k) => k >= c.Length && k < code.K ? Null : bit).Skip(2 * Z).ToArray())];
    }

    public int E(int r) => Layers * Qm * (int)(r <= C - (G / (Layers * Qm) % C) - 1 ? Math.Floor(G / (double)(Layers * Qm * C)) : Math.Ceiling(G / (double)(Layers * Qm * C)));

    /// <summary>Gives the code block, and the place in its d, of each bit that is sent.</summary>
    public List<(int Block, int Place)> Places(byte[][] d, int rv)
    {
        List<(int, int)> g = [];
        int n = d[0].Length;
        int ncb = Nref == 0 ? n : Math.Min(n, Nref);
        int[] starts = Graph == 1 ? [0, 17, 33, 56] : [0, 13, 25, 43];
        int k0 = (int)Math.Floor(starts[rv] * (double)ncb / n) * Z;
        for (int r = 0; r < C; r++)
        {
            List<int> e = [];
            for (int j = 0, length = E(r); e.Count < length; j++)
            {
                if (d[r][(k0 + j) % ncb] != Null)
                {
                    e.Add((k0 + j) % ncb);
                }
            }

            g.AddRange(from j in Enumerable.Range(0, e.Count / Qm) from i in Enumerable.Range(0, Qm) select (r, e[(i * e.Count / Qm) + j]));
        }

        return g;
    }

    public byte[] RateMatch(byte[][] d, int rv) => [.. Places(d, rv).Select(each => d[each.Block][each.Place])];

    private static byte[] Polynomial(params int[] powers) => [.. Enumerable.Range(0, powers[0] + 1).Select(term => (byte)(powers.Contains(powers[0] - term) ? 1 : 0))];
}
