namespace Noma;

/// <summary>The best weights for two sizes: Theorem 1.</summary>
/// <param name="Weight1">The factor on user 1's PAM levels, or 0 if it is silent.</param>
/// <param name="Weight2">The factor on user 2's PAM levels, or 0 if it is silent.</param>
/// <param name="Distance">Half the gap between neighbouring points of the sum.</param>
/// <param name="Case">
/// The theorem's case, 1 to 4, in order of growing |h2|/|h1|. User 2 is at full power in cases 1 and 3, and user 1 in
/// cases 2 and 4. A silent user 2 gives case 2, and a silent user 1 gives case 3.
/// </param>
public readonly record struct PowerDesign(double Weight1, double Weight2, double Distance, int Case)
{
    /// <summary>Gets the user whose received step is the larger: user 1 in cases 1 and 2.</summary>
    public User Coarse => Case <= 2 ? User.One : User.Two;
}
