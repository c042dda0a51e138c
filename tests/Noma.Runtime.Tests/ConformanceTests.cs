namespace Noma.Runtime.Tests;

/// <summary>Every check on every allowed pair. The two classes halve the work, so that both run at once.</summary>
public abstract class ConformanceTests
{
    public static TheoryData<string, int, int> Cases(int half)
    {
        TheoryData<string, int, int> cases = [];
        foreach ((int index, Split split) in Checks.Splits.Index())
        {
            foreach (string check in Checks.All.Keys.Where(_ => index % 2 == half))
            {
                cases.Add(check, split.M1, split.M2);
            }
        }

        return cases;
    }

    public sealed class FirstHalf : ConformanceTests
    {
        [Theory]
        [MemberData(nameof(Cases), 0)]
        public void Holds(string check, int m1, int m2) => Checks.All[check](new(m1, m2));
    }

    public sealed class SecondHalf : ConformanceTests
    {
        [Theory]
        [MemberData(nameof(Cases), 1)]
        public void Holds(string check, int m1, int m2) => Checks.All[check](new(m1, m2));
    }
}
