using Noma.Generators.Model;

namespace Noma.Generators.Tests;

/// <summary>The mapping of TS 38.211 §5.1, and the sum of two users who follow it.</summary>
internal static class Standard
{
    public static IEnumerable<Pair> Pairs => from one in Enumerable.Range(0, 9) from two in Enumerable.Range(0, 9) where one + two is > 0 and <= 12 select new Pair(one, two);

    /// <summary>Gives the odd level of an axis's bits, of which the first is the highest.</summary>
    public static int Level(int label, int bits) => bits == 0 ? 0 : (1 - (2 * ((label >> (bits - 1)) & 1))) * ((1 << (bits - 1)) - Level(label, bits - 1));

    /// <summary>Lists the sum's points on the half-integers, ascending, with both users' labels.</summary>
    public static (double Position, int[] Labels)[] Sum(Pair pair, int coarse) =>
    [
        .. from one in Enumerable.Range(0, pair.M1)
           from two in Enumerable.Range(0, pair.M2)
           let position = ((Level(one, pair.Bits1) * (coarse == 1 ? pair.M2 : 1)) + (Level(two, pair.Bits2) * (coarse == 2 ? pair.M1 : 1))) / 2.0
           orderby position
           select (position, new[] { one, two }),
    ];

    /// <summary>Gives a max-log LLR over the factor 16·d²/N0.</summary>
    public static double Llr(Pair pair, int coarse, SumBit bit, double position)
    {
        ILookup<int, double> squares = Sum(pair, coarse).ToLookup(point => (point.Labels[bit.User - 1] >> (pair.BitsOf(bit.User) - 1 - bit.Place)) & 1, point => Math.Pow(point.Position - position, 2));
        return (squares[1].Min() - squares[0].Min()) / 4;
    }
}
