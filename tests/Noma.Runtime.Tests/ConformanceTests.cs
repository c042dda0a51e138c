namespace Noma.Runtime.Tests;

/// <summary>Every check on every allowed pair. The two classes halve the work, so that both run at once.</summary>
public abstract class ConformanceTests
{
    /// <summary>Lists the cases, with the vector path in each one's name.</summary>
    public static TheoryData<VectorPath, string, int, int> Cases(int half)
    {
        TheoryData<VectorPath, string, int, int> cases = [];
        foreach ((string check, Split split) in Checks.Cases.Where(each => (int.Log2(each.Split.M1) + int.Log2(each.Split.M2)) % 2 == half))
        {
            cases.Add(Vectorization.Path, check, split.M1, split.M2);
        }

        return cases;
    }

    public sealed class FirstHalf : ConformanceTests
    {
        [Theory]
        [MemberData(nameof(Cases), 0)]
        public void Holds(VectorPath path, string check, int m1, int m2) => Checks.Run(path.ToString(), check, m1, m2);
    }

    public sealed class SecondHalf : ConformanceTests
    {
        [Theory]
        [MemberData(nameof(Cases), 1)]
        public void Holds(VectorPath path, string check, int m1, int m2) => Checks.Run(path.ToString(), check, m1, m2);
    }
}
