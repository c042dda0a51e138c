namespace Noma.Conformance;

/// <summary>One axis of the sum as a plain list of points: every label of user 1 with every label of user 2.</summary>
public sealed class SumAxis
{
    private readonly Split _split;

    public SumAxis(Split split, User coarse, double distance)
    {
        _split = split;
        Labels1 = [.. Enumerable.Range(0, split.M1 * split.M2).Select(point => point / split.M2)];
        Labels2 = [.. Enumerable.Range(0, split.M1 * split.M2).Select(point => point % split.M2)];
        (int step1, int step2) = coarse == User.One ? (split.M2, 1) : (1, split.M1);
        Points = [.. Labels1.Zip(Labels2, (one, two) => distance * ((step1 * Model.Level(one, split.Bits(User.One))) + (step2 * Model.Level(two, split.Bits(User.Two)))))];
        Edge = Points.Max();
    }

    public double[] Points { get; }

    public double Edge { get; }

    public int[] Labels1 { get; }

    public int[] Labels2 { get; }

    public int[] Labels(User user) => user == User.One ? Labels1 : Labels2;

    /// <summary>Finds the nearest point. A tie goes to the higher, NaN to the lowest, and a denormal float counts as 0.</summary>
    public int Nearest(double y)
    {
        y = double.IsNaN(y) ? -Edge : float.IsSubnormal((float)y) ? 0 : Math.Clamp(y, -Edge, Edge);
        int best = 0;
        for (int point = 1; point < Points.Length; point++)
        {
            double side = (Points[point] - Points[best]) * ((2 * y) - (Points[point] + Points[best]));
            best = side > 0 || (side == 0 && Points[point] > Points[best]) ? point : best;
        }

        return best;
    }

    /// <summary>Packs the bits of points, given as I, Q, I, Q.</summary>
    public byte[] Bits(IEnumerable<int> points, User user) => Model.Pack([.. points.Select(point => Labels(user)[point])], _split.Bits(user));

    /// <summary>Computes a user's LLRs of one axis.</summary>
    public double[] Llrs(double y, double variance, User user, bool exact)
    {
        // Less y², which is common to all points and would swamp them when y is far out.
        double[] squares = Array.ConvertAll(Points, point => point * (point - (2 * y)));
        int bits = _split.Bits(user);
        return [.. Enumerable.Range(0, bits).Select(bit => Model.Llr(squares, Labels(user), 1 << (bits - 1 - bit), variance, exact))];
    }
}
