namespace Noma.Nr;

/// <summary>One of the 102 LDPC codes of TS 38.212 §5.3.2: a base graph at a lifting size.</summary>
public readonly record struct LdpcCode
{
    internal const int MaxLifting = 384;
    internal const int MaxCodewordBits = 66 * MaxLifting;

    /// <summary>The first two columns of the message are never sent.</summary>
    internal const int PuncturedColumns = 2;

    /// <summary>Chooses a code.</summary>
    /// <param name="baseGraph">1 or 2.</param>
    /// <param name="lifting">Z: 2, 3, 5, 7, 9, 11, 13 or 15 times a power of two, up to 384.</param>
    /// <exception cref="ArgumentException">The standard has no such code.</exception>
    public LdpcCode(int baseGraph, int lifting)
    {
        Require.That(baseGraph is 1 or 2, nameof(baseGraph), "The base graph must be 1 or 2.");
        Require.That(IsLifting(lifting), nameof(lifting), "The lifting size must be 2, 3, 5, 7, 9, 11, 13 or 15 times a power of two, up to 384.");
        (BaseGraph, Lifting) = (baseGraph, lifting);
    }

    /// <summary>Gets the base graph, 1 or 2.</summary>
    public int BaseGraph { get; }

    /// <summary>Gets the lifting size Z.</summary>
    public int Lifting { get; }

    /// <summary>Gets K, the bits of a message: 22·Z on graph 1, and 10·Z on graph 2.</summary>
    public int MessageBits => MessageColumns * Lifting;

    /// <summary>Gets N, the bits of a whole codeword without the 2·Z punctured ones: 66·Z on graph 1, and 50·Z on graph 2.</summary>
    public int CodewordBits => (BaseGraph == 1 ? 66 : 50) * Lifting;

    internal int MessageColumns => BaseGraph == 1 ? 22 : 10;

    internal static bool IsLifting(int size) => size is >= 2 and <= MaxLifting && OddPart(size) <= 15;

    /// <summary>Gets the factor that names a lifting size's set: 1 for set 0, 3 for set 1, and so on.</summary>
    internal static int OddPart(int size) => size >> int.TrailingZeroCount(size);

    internal void RequireConstructed(string name) => Require.That(BaseGraph != 0, name, "This is a default value. Get one from a constructor.");
}
