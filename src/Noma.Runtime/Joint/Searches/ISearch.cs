namespace Noma;

/// <summary>
/// One way to find the nearest points of the sum. It holds its input, and reduces each vector of positions to a <i>block</i>
/// that no other type reads.
/// </summary>
internal interface ISearch
{
    /// <summary>Gets the vectors in a block.</summary>
    static abstract int BlockVectors { get; }

    /// <summary>Gets what <see cref="Factors"/> must be given: |unit|²/N0 times a user's scale, times this.</summary>
    static abstract float Share { get; }

    /// <summary>Fills one block for each vector of a tile. <paramref name="forDifferences"/> is a constant.</summary>
    void Reduce<T>(Tile tile, bool forDifferences, scoped ref T blocks)
        where T : struct, IAxisLanes<T>;

    /// <summary>Finds each bit's difference, as I and Q of each bit in turn, user 1's first.</summary>
    void Differences<T>(scoped ref T block, scoped ref T spare, scoped ref T differences)
        where T : struct, IAxisLanes<T>;

    /// <summary>Finds what turns the small and the large user's differences into LLRs. It is 0 where that user is absent or erased.</summary>
    static abstract Invariants<T> Factors<T>(ref T block, T small, T large)
        where T : struct, IAxisLanes<T>;

    /// <summary>Finds the small user's point of the nearest sum, on the half-integers.</summary>
    void Point<T>(scoped ref T block, scoped ref T spare, out T i, out T q)
        where T : struct, IAxisLanes<T>;

    /// <summary>Takes the small user's point off the sample.</summary>
    static abstract Rest<T> Subtract<T>(ref T block, Phasor<T> point)
        where T : struct, IAxisLanes<T>;
}

/// <summary>What is left for the large user, whose points lie on the half-integers, with masks of the positions that hold each user.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Rest<T>(Phasor<T> position, T hasSmall, T hasLarge)
    where T : struct, IAxisLanes<T>
{
    public readonly Phasor<T> Position = position;
    public readonly T HasSmall = hasSmall;
    public readonly T HasLarge = hasLarge;
}
