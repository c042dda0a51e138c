namespace Noma.Generators.Model;

/// <summary>All that the emitters know of one marked type. It holds no symbol and no syntax.</summary>
/// <param name="Type">The type.</param>
/// <param name="IsSumRate">Whether every split of the sum is wanted, or this one alone.</param>
/// <param name="Pair">The declared pair; for a sum size M, the split (1, M).</param>
internal sealed record Declaration(TypeName Type, bool IsSumRate, Pair Pair)
{
    /// <summary>Gets the splits to compile, by rising M1.</summary>
    public IEnumerable<Pair> Splits => IsSumRate ? Pair.Splits : [Pair];
}
