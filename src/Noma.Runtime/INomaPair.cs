namespace Noma;

/// <summary>A compiled pair of sizes. A struct marked with <see cref="NomaPairAttribute"/> gains it.</summary>
public interface INomaPair : INomaScheme
{
    /// <summary>Gets user 1's levels per axis.</summary>
    static abstract int M1 { get; }

    /// <summary>Gets user 2's levels per axis.</summary>
    static abstract int M2 { get; }

    /// <summary>Gets the punched Farey table: the reduced n/m with n &lt; M1 and m &lt; M2, ascending.</summary>
    static abstract ReadOnlySpan<Fraction> Farey { get; }

    /// <summary>Finds half the smallest gap in the sum of the two constellations, by a search of <see cref="Farey"/>.</summary>
    /// <param name="step1">User 1's received step, |h1|·w1.</param>
    /// <param name="step2">User 2's received step, |h2|·w2.</param>
    /// <returns>The distance, which is 0 when two points coincide.</returns>
    /// <exception cref="ArgumentException">The step of a user who is not silent is not from 0 to 1e290.</exception>
    static abstract double MinimumDistance(double step1, double step2);
}
