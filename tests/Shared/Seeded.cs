using CsCheck;

namespace Noma.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case, so each case
    /// gets a seed of its own here.
    /// </summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> property, int count = 200)
    {
        for (uint index = 0; index < count; index++)
        {
            cases.Sample(property, seed: new PCG(index, 0x9E3779B97F4A7C15 * (index + 1)).ToString(), iter: 1, threads: 1);
        }
    }
}
