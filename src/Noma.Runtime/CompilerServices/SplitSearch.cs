using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>The argument check of a generated search for the best split.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SplitSearch
{
    /// <summary>Checks a ratio of received powers.</summary>
    /// <param name="lambda">The ratio.</param>
    /// <exception cref="ArgumentException">It is negative or NaN.</exception>
    [MethodImpl(AggressiveInlining)]
    public static void Check(double lambda)
    {
        if (!(lambda >= 0))
        {
            Refuse(nameof(lambda));
        }
    }

    private static void Refuse(string name) => throw new ArgumentException("The ratio of received powers must be from 0 to infinity.", name);
}
