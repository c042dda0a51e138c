using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>What Theorem 1 needs to know of a split. With uₖ = |hₖ|·√Pₖ·weightₖ, the thresholds apply to u2/u1.</summary>
/// <param name="m1">User 1's levels per axis.</param>
/// <param name="m2">User 2's levels per axis.</param>
/// <param name="weight1">User 1's weight at power 1, √(3 / 2(M1² − 1)), or 0 if silent.</param>
/// <param name="weight2">User 2's weight at power 1, √(3 / 2(M2² − 1)), or 0 if silent.</param>
/// <param name="lower">The threshold between cases 1 and 2, 1/M2.</param>
/// <param name="middle">The threshold between cases 2 and 3, M1/M2.</param>
/// <param name="upper">The threshold between cases 3 and 4, M1.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: MethodImpl(AggressiveInlining)]
public readonly struct DesignConstants(int m1, int m2, double weight1, double weight2, double lower, double middle, double upper)
{
    internal readonly int M1 = m1;
    internal readonly int M2 = m2;
    internal readonly double Weight1 = weight1;
    internal readonly double Weight2 = weight2;
    internal readonly double Lower = lower;
    internal readonly double Middle = middle;
    internal readonly double Upper = upper;

    internal static DesignConstants For(Split split) => new(
        split.M1, split.M2, Pam.UnitWeight(split.M1), Pam.UnitWeight(split.M2), 1.0 / split.M2, (double)split.M1 / split.M2, split.M1);
}
