namespace Noma.Generators.Tables;

/// <summary>
/// A tried point, Row + j·Column in odd levels, and both parts of the correlation times it. The constellations are square, so those take the same
/// few values up to their sign.
/// </summary>
internal readonly record struct MatchedCandidate(int Row, int Column)
{
    /// <summary>Gets the values that are worked out once for each sample.</summary>
    public static Product[] Products { get; } = [new(1, 1), new(1, -1), new(1, 3), new(1, -3), new(3, 1), new(3, -1), new(3, 3), new(3, -3)];

    public (int Sign, Product Of) RealPart => Signed(Row, -Column);

    public (int Sign, Product Of) ImaginaryPart => Signed(Column, Row);

    /// <summary>Finds the point in a row and a column, which count from the most negative.</summary>
    public static MatchedCandidate At(int row, int column, int levels) => new((2 * row) + 1 - levels, (2 * column) + 1 - levels);

    private static (int, Product) Signed(int i, int q) => i > 0 ? (1, new(i, q)) : (-1, new(-i, -q));

    /// <summary>I·CrossI + Q·CrossQ.</summary>
    internal readonly record struct Product(int I, int Q)
    {
        public string Name => $"I{I}{(Q < 0 ? "Minus" : "Plus")}Q{Math.Abs(Q)}";
    }
}
