using System.IO.Hashing;

namespace Noma.Radio.Tests;

/// <summary>A transmitter that follows docs/burst-format.md, and shares no code with the library.</summary>
internal static class Page
{
    public static Iq[] Burst(User user, int levels, byte version, byte[] payload, int number = 0)
    {
        int b = 2 * int.Log2(levels);
        (int[] c, int[] placed) = (Sequence(user), Bits(user, levels, version, payload, number));
        int[] used = [.. Enumerable.Range(-26, 53).Where(k => k != 0)];
        int[] pilots = [-21, -7, 7, 21];
        int[] data = [.. used.Except(pilots)];
        var samples = new Iq[7760];
        Write(user == User.One ? 0 : 352, 0, 320, [.. used.Select((k, j) => (k, new Complex(1 - (2 * c[2 * j]), 1 - (2 * c[(2 * j) + 1])) / Math.Sqrt(2)))]);
        for (int t = 0; t < 88; t++)
        {
            Write(704 + (80 * t), -16, 80,
            [
                .. data.Select((k, j) => (k, Point(placed.AsSpan(((48 * t) + j) * b, b)))),
                .. pilots.Select((k, p) => (k, (Complex)(t % 2 == (user == User.One ? 0 : 1) ? Math.Sqrt(2) * (1 - (2 * c[104 + (4 * t) + p])) : 0))),
            ]);
        }

        return samples;

        Complex Point(ReadOnlySpan<int> bits) => new Complex(Level(bits), Level(bits[1..])) / Math.Sqrt(2 * ((levels * levels) - 1) / 3.0);

        static int Level(ReadOnlySpan<int> bits) => (1 - (2 * bits[0])) * (bits.Length <= 2 ? 1 : (1 << ((bits.Length - 1) / 2)) - Level(bits[2..]));

        void Write(int start, int first, int count, (int K, Complex Value)[] values)
        {
            for (int n = 0; n < count; n++)
            {
                Complex sum = values.Aggregate(Complex.Zero, (total, each) => total + (each.Value * Complex.FromPolarCoordinates(1 / Math.Sqrt(52), Math.Tau * each.K * (first + n) / 64)));
                samples[start + n] = new((float)sum.Real, (float)sum.Imaginary);
            }
        }
    }

    /// <summary>Gives the bits of the cells, in order.</summary>
    public static int[] Bits(User user, int levels, byte version, byte[] payload, int number = 0)
    {
        (int b, int[] c) = (2 * int.Log2(levels), Sequence(user));
        byte[] block = [version, 1, .. BitConverter.GetBytes((ushort)payload.Length), .. BitConverter.GetBytes(number), .. new byte[4], .. payload, .. new byte[(264 * b) - 17 - payload.Length]];
        int[] u = [.. block.Concat(Crc32.Hash(block)).SelectMany(_ => Enumerable.Range(0, 8), (value, bit) => (value >> (7 - bit)) & 1).Select((bit, n) => bit ^ c[456 + n]), .. new int[8]];
        int[] placed = new int[4224 * b];
        for (int i = 0; i < placed.Length; i++)
        {
            int[] delays = i % 2 == 0 ? [0, 2, 3, 5, 6] : [0, 1, 2, 3, 6];
            placed[i * ((354 * b) + 1) % placed.Length] = delays.Sum(delay => i / 2 >= delay ? u[(i / 2) - delay] : 0) % 2;
        }

        return placed;
    }

    private static int[] Sequence(User user)
    {
        List<int> sequence = [.. Enumerable.Repeat(1, 15)];
        while (sequence.Count < 32_768)
        {
            sequence.Add(sequence[^14] ^ sequence[^15]);
        }

        return [.. sequence.Skip(user == User.One ? 3000 : 19_000)];
    }
}
