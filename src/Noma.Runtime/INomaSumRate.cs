namespace Noma;

/// <summary>Every compiled split of a sum size. A struct marked with <see cref="NomaSumRateAttribute"/> gains it.</summary>
public interface INomaSumRate : INomaScheme
{
    /// <summary>Gets the levels per axis of the sum, M1·M2.</summary>
    static abstract int M { get; }

    /// <summary>Finds the split with the largest distance, from the compiled table and without a branch.</summary>
    /// <param name="lambda">P2·|h2|² / P1·|h1|², from 0 to infinity.</param>
    /// <returns>The split.</returns>
    /// <exception cref="ArgumentException"><paramref name="lambda"/> is negative or NaN.</exception>
    static abstract Split BestSplit(double lambda);
}
