namespace Noma.Simulation;

/// <summary>How the users' sizes are chosen.</summary>
public enum Rates
{
    /// <summary>The sizes are as given.</summary>
    Fixed,

    /// <summary>For each fade, the split of M1·M2 with the largest distance under the scheme.</summary>
    Optimal,

    /// <summary>For each fade, the split of M1·M2 from Theorem 3. For <see cref="Scheme.Noma"/> only.</summary>
    Asymptotic,
}
