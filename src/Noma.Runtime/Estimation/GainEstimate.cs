using System.Numerics;

namespace Noma;

/// <summary>What pilots tell of a link: y = gain1·pilot1 + gain2·pilot2 + noise.</summary>
/// <param name="Gain1">User 1's gain, or 0 if it sent no pilots.</param>
/// <param name="Gain2">User 2's gain.</param>
/// <param name="NoiseVariance">N0, unbiased. It is never below the samples' own rounding, so <c>Demap</c> accepts it.</param>
public readonly record struct GainEstimate(Complex Gain1, Complex Gain2, float NoiseVariance);
