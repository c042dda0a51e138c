namespace Noma.Conformance;

/// <summary>The conventions and the paper, written the slow and obvious way. It shares no code with the product.</summary>
public static class Model
{
    public static int Size(this Split split, User user) => user == User.One ? split.M1 : split.M2;

    /// <summary>Counts a user's bits per axis.</summary>
    public static int Bits(this Split split, User user) => (int)Math.Round(Math.Log2(split.Size(user)));

    /// <summary>TS 38.211 §5.1 on one axis, with the first bit on top of the label: s0(4 − s2(2 − s4)).</summary>
    public static int Level(int label, int bits) => bits == 0 ? 0 : (1 - (2 * ((label >> (bits - 1)) & 1))) * ((1 << (bits - 1)) - Level(label, bits - 1));

    /// <summary>Packs labels of axes, given as I, Q, I, Q, one bit at a time.</summary>
    public static byte[] Pack(IReadOnlyList<int> labels, int bits)
    {
        byte[] packed = new byte[((labels.Count * bits) + 7) / 8];
        for (int place = 0; place < labels.Count * bits; place++)
        {
            (int axis, int bit) = Locate(place, bits);
            packed[place / 8] |= (byte)(((labels[axis] >> (bits - 1 - bit)) & 1) << (7 - (place % 8)));
        }

        return packed;
    }

    /// <summary>Finds which axis, counted I, Q, I, Q, and which of its bits stands at a place in a user's stream.</summary>
    public static (int Axis, int Bit) Locate(int place, int bits) => ((place / (2 * bits) * 2) + (place % 2), place % (2 * bits) / 2);

    public static int BitAt(byte[] packed, int place) => (packed[place / 8] >> (7 - (place % 8))) & 1;

    /// <summary>Theorem 1 case by case, as printed, with Remark 2 for silent users.</summary>
    public static (double Weight1, double Weight2, double Distance, int Case) Theorem1(Split split, double h1, double h2, double p1 = 1, double p2 = 1)
    {
        double a = (double)split.M1 * split.M1;
        double b = (double)split.M2 * split.M2;
        double full1 = Math.Sqrt(3 * p1 / (2 * (a - 1)));
        double full2 = Math.Sqrt(3 * p2 / (2 * (b - 1)));
        double ratio = h2 / h1;
        return b == 1 ? (full1, 0, full1 * h1, 2)
            : a == 1 ? (0, full2, full2 * h2, 3)
            : ratio <= Math.Sqrt(p1 * (b - 1) / (p2 * b * (a - 1))) ? (full2 * split.M2 * ratio, full2, full2 * h2, 1)
            : ratio <= Math.Sqrt(p1 * a * (b - 1) / (p2 * b * (a - 1))) ? (full1, full1 / split.M2 / ratio, full1 * h1 / split.M2, 2)
            : ratio <= Math.Sqrt(p1 * a * (b - 1) / (p2 * (a - 1))) ? (full2 / split.M1 * ratio, full2, full2 * h2 / split.M1, 3)
            : (full1, full1 * split.M1 / ratio, full1 * h1, 4);
    }

    /// <summary>Problem 2 by trying every difference of two points.</summary>
    public static double MinimumDistance(Split split, double step1, double step2)
    {
        double least = double.PositiveInfinity;
        for (int n = 0; n < split.M1; n++)
        {
            for (int m = n == 0 ? 1 : 0; m < split.M2; m++)
            {
                least = Math.Min(least, Math.Abs((step1 * n) - (step2 * m)));
            }
        }

        return least;
    }

    /// <summary>Computes the LLR of one bit from the squared distance to every point.</summary>
    public static double Llr(ReadOnlySpan<double> squares, ReadOnlySpan<int> labels, int mask, double variance, bool exact)
    {
        Span<double> least = [double.PositiveInfinity, double.PositiveInfinity];
        for (int point = 0; point < squares.Length; point++)
        {
            int bit = (labels[point] & mask) == 0 ? 0 : 1;
            least[bit] = squares[point] < least[bit] ? squares[point] : least[bit];
        }

        Span<double> sums = [0, 0];
        for (int point = 0; exact && point < squares.Length; point++)
        {
            int bit = (labels[point] & mask) == 0 ? 0 : 1;
            double exponent = (squares[point] - least[bit]) / variance;
            sums[bit] += exponent < 40 ? Math.Exp(-exponent) : 0;
        }

        return ((least[1] - least[0]) / variance) + (exact ? Math.Log(sums[0] / sums[1]) : 0);
    }
}
