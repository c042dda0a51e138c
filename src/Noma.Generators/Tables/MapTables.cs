namespace Noma.Generators.Tables;

/// <summary>
/// The way from eight packed symbols to their levels, for up to four of an axis's bits at a time. Each symbol gets a word with those bits on top.
/// An axis's bits then make a nibble, in the order [0 2 1 3], which is looked up.
/// </summary>
/// <param name="Bits">The user's bits per axis.</param>
/// <param name="FirstBit">The first of the four: 0 or 4.</param>
internal sealed record MapTables(int Bits, int FirstBit)
{
    public int Count => Math.Min(4, Bits - FirstBit);

    /// <summary>Gets a value indicating whether the tables hold (level − 1)/2, because a level does not fit a byte.</summary>
    public bool IsHalved => Bits == 8;

    /// <summary>Gets the packed byte for the low and the high byte of each word, or null where none is needed.</summary>
    public int?[] Windows => [.. Starts.SelectMany(start => new int?[] { (start % 8) + (2 * Count) > 8 ? (start / 8) + 1 : null, start / 8 })];

    /// <summary>Gets the factor that shifts each word's bits to its top.</summary>
    public int[] Shifts => [.. Starts.Select(static start => 1 << (start % 8))];

    /// <summary>Gets the level for each nibble. Undoing a Gray code is linear over exclusive or, so the second table is combined with the first by one.</summary>
    public int[] Levels => [.. Enumerable.Range(0, 16).Select(nibble => Level(Label(nibble)) ^ (FirstBit == 0 ? 0 : Level(0)))];

    private IEnumerable<int> Starts => Enumerable.Range(0, 8).Select(symbol => 2 * ((symbol * Bits) + FirstBit));

    /// <summary>Places a nibble's bits in the label of an axis. Those past its end belong to the next symbol.</summary>
    private int Label(int nibble) => (((nibble & 9) | ((nibble >> 1) & 2) | ((nibble << 1) & 4)) << (4 - FirstBit)) >> (8 - Bits);

    private int Level(int label)
    {
        int centred = LevelGroups.ByLabel(1 << Bits)[label] - (1 << (Bits - 1));
        return IsHalved ? centred : (2 * centred) + 1;
    }
}
