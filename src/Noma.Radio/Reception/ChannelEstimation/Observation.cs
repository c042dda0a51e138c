namespace Noma.Radio;

/// <summary>What the estimators read of a burst, and never change.</summary>
/// <param name="Pattern">Its user's preamble and pilots.</param>
/// <param name="Cells">Each antenna's cells.</param>
/// <param name="Symbols">What is known of the symbols that were sent.</param>
/// <param name="Noise">The variance of each cell.</param>
internal readonly record struct Observation(Pattern Pattern, Grid[] Cells, SoftSymbols Symbols, Noise Noise);
