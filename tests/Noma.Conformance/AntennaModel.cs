namespace Noma.Conformance;

/// <summary>One position on several antennas, searched in doubles over every point of the sum.</summary>
public sealed class AntennaModel
{
    private readonly Complex[] _points1;
    private readonly Complex[] _points2;
    private readonly (Complex Y, Complex Gain1, Complex Gain2)[] _antennas;

    public AntennaModel(Split split, IEnumerable<(Iq Y, Iq Gain1, Iq Gain2)> antennas)
    {
        (_points1, _points2) = (SumPlane.Points(split.Bits(User.One), 1), SumPlane.Points(split.Bits(User.Two), 1));
        _antennas = [.. antennas.Select(each => (each.Y.ToComplex(), split.M1 == 1 ? 0 : each.Gain1.ToComplex(), split.M2 == 1 ? 0 : each.Gain2.ToComplex()))];
        (Size1, Size2, Length) = (Norm(each => each.Gain1) * split.M1, Norm(each => each.Gain2) * split.M2, Norm(each => each.Y));
    }

    /// <summary>Gets the norm of user 1's gains times its levels.</summary>
    public double Size1 { get; }

    public double Size2 { get; }

    /// <summary>Gets the norm of the samples.</summary>
    public double Length { get; }

    public double Square(int label1, int label2) => Math.Pow(Norm(each => each.Y - (each.Gain1 * _points1[label1]) - (each.Gain2 * _points2[label2])), 2);

    /// <summary>Finds, for each label of each user, the least squared distance over all labels of the other.</summary>
    public (double[] One, double[] Two) Squares() => Squares(new double[_points1.Length], new double[_points2.Length]);

    /// <summary>Finds the same with a cost for each label of the other user.</summary>
    public (double[] One, double[] Two) Squares(double[] costs1, double[] costs2)
    {
        // |r − g·s|² = |r|² − 2·Re(s*·gᴴr) + |g|²·|s|², which doubles hold closely enough.
        double[] one = new double[_points1.Length];
        double[] two = Signals.Many(_points2.Length, () => double.PositiveInfinity);
        double[] energies = Array.ConvertAll(_points2, point => Math.Pow(Norm(each => each.Gain2) * point.Magnitude, 2));
        for (int label1 = 0; label1 < one.Length; label1++)
        {
            (double rest, Complex match, double least) = (0, 0, double.PositiveInfinity);
            foreach ((Complex y, Complex gain1, Complex gain2) in _antennas)
            {
                Complex left = y - (gain1 * _points1[label1]);
                (rest, match) = (rest + (left.Real * left.Real) + (left.Imaginary * left.Imaginary), match + (2 * Complex.Conjugate(gain2) * left));
            }

            for (int label2 = 0; label2 < two.Length; label2++)
            {
                double square = rest + energies[label2] - (_points2[label2].Real * match.Real) - (_points2[label2].Imaginary * match.Imaginary);
                (double with2, double with1) = (square + costs2[label2], square + costs1[label1]);
                least = with2 < least ? with2 : least;
                two[label2] = with1 < two[label2] ? with1 : two[label2];
            }

            one[label1] = least;
        }

        return (one, two);
    }

    private double Norm(Func<(Complex Y, Complex Gain1, Complex Gain2), Complex> part) => Math.Sqrt(_antennas.Sum(each => Math.Pow(part(each).Magnitude, 2)));
}
