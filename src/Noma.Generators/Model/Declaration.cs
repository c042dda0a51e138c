namespace Noma.Generators.Model;

/// <summary>What a marked type declares.</summary>
internal enum Scheme
{
    Pair,
    SumRate,
    Sizes,
}

/// <summary>All that the emitters know of one marked type. It holds no symbol and no syntax.</summary>
/// <param name="Type">The type.</param>
/// <param name="Scheme">The kind of its attribute.</param>
/// <param name="Pair">The declared pair; for a sum size M, the split (1, M).</param>
/// <param name="SizeSet">The sum of the declared sizes, which are distinct powers of two.</param>
/// <param name="UsesSharedName">Whether the type has the name <c>DesignShared</c> in use. Earlier releases allowed that, so the generator then leaves it alone.</param>
internal sealed record Declaration(TypeName Type, Scheme Scheme, Pair Pair, int SizeSet, bool UsesSharedName)
{
    /// <summary>Gets the splits to compile, by rising M1.</summary>
    public IEnumerable<Pair> Splits => Scheme switch
    {
        Scheme.Pair => [Pair],
        Scheme.SumRate => Pair.Splits,
        _ => Pair.Among(SizeSet),
    };
}
