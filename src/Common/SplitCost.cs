namespace Noma;

/// <summary>The paper's β. The generator and the runtime share this file.</summary>
internal static class SplitCost
{
    /// <summary>Computes 3·P1·|h1|² / 2d² as the better of user 1 coarse and user 2 coarse.</summary>
    public static double Beta(int m1, int m2, double lambda)
    {
        double square1 = (double)m1 * m1;
        double square2 = (double)m2 * m2;
        double one = square1 - 1;
        double two = m2 == 1 ? 0 : (square2 - 1) / lambda;
        return Math.Min(Math.Max(square2 * one, two), Math.Max(one, square1 * two));
    }
}
