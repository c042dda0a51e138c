namespace Noma.Conformance;

/// <summary>The sum at any complex gains, as a list of points.</summary>
public sealed class SumPlane(Split split, Complex gain1, Complex gain2)
{
    private readonly Complex[] _points1 = Points(split.Bits(User.One), gain1);
    private readonly Complex[] _points2 = Points(split.Bits(User.Two), gain2);

    /// <summary>Reads a symbol's label, which is its bits in order.</summary>
    public static int Label(byte[] packed, int symbol, int width) => Enumerable.Range(symbol * width, width).Aggregate(0, (label, place) => (2 * label) + Model.BitAt(packed, place));

    public Complex Point(int label1, int label2) => _points1[label1] + _points2[label2];

    public Complex Any(Random random) => Point(random.Next(_points1.Length), random.Next(_points2.Length));

    /// <summary>Finds, for each label of each user, the least squared distance over all labels of the other.</summary>
    public (double[] One, double[] Two) Squares(Complex y)
    {
        double[] one = Signals.Many(_points1.Length, () => double.PositiveInfinity);
        double[] two = Signals.Many(_points2.Length, () => double.PositiveInfinity);
        for (int label1 = 0; label1 < one.Length; label1++)
        {
            (double i, double q, double least) = (y.Real - _points1[label1].Real, y.Imaginary - _points1[label1].Imaginary, double.PositiveInfinity);
            for (int label2 = 0; label2 < two.Length; label2++)
            {
                (double di, double dq) = (i - _points2[label2].Real, q - _points2[label2].Imaginary);
                double square = (di * di) + (dq * dq);
                least = square < least ? square : least;
                two[label2] = square < two[label2] ? square : two[label2];
            }

            one[label1] = least;
        }

        return (one, two);
    }

    internal static Complex[] Points(int bits, Complex gain) =>
        [.. Enumerable.Range(0, 1 << (2 * bits)).Select(label => gain * new Complex(Model.Level(EvenBits(label >> 1), bits), Model.Level(EvenBits(label), bits)))];

    private static int EvenBits(int label) => label == 0 ? 0 : (label & 1) | (EvenBits(label >> 2) << 1);
}
