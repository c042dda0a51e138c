using Noma.Generators.Model;

namespace Noma.Generators.Tables;

/// <summary>A pair's punched Farey sequence, and the binary search through it.</summary>
internal static class FareyTable
{
    public static List<(int N, int M)> Terms(Pair pair)
    {
        List<(int N, int M)> terms = [];
        for (var walk = new FareyWalk(pair.M1 - 1, pair.M2 - 1); walk.MoveNext();)
        {
            terms.Add((walk.Numerator, walk.Denominator));
        }

        return terms;
    }

    /// <summary>Lists how far each step of the search may advance, so that it can end in any interval between the terms.</summary>
    public static IEnumerable<int> Strides(int terms)
    {
        for (int intervals = terms - 1; intervals > 1; intervals -= intervals / 2)
        {
            yield return intervals / 2;
        }
    }
}
