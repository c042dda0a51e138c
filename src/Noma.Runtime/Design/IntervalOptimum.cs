namespace Noma;

/// <summary>The best weights within one Farey interval: Lemma 1.</summary>
/// <param name="Weight1">The factor on user 1's PAM levels.</param>
/// <param name="Weight2">The factor on user 2's PAM levels.</param>
/// <param name="Distance">Half the smallest gap in the sum.</param>
public readonly record struct IntervalOptimum(double Weight1, double Weight2, double Distance);
