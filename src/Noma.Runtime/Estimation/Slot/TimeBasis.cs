namespace Noma;

/// <summary>
/// A channel's mean over the slot, its slope and its curvature, as far as the pilot symbols tell them. These polynomials are orthonormal over those symbols,
/// so each term gets the pilots' own noise, and can be smoothed apart.
/// </summary>
internal sealed class TimeBasis
{
    private const int MostTerms = 3;

    private readonly float[] _bySymbol;
    private readonly float[] _byTerm;
    private readonly int _pilotSymbols;

    public TimeBasis(int symbols, int[] pilotSymbols)
    {
        (Terms, _pilotSymbols) = (Math.Min(pilotSymbols.Length, MostTerms), pilotSymbols.Length);
        (_bySymbol, _byTerm) = (new float[symbols * Terms], new float[Terms * _pilotSymbols]);
        double[][] terms = new double[Terms][];
        for (int term = 0; term < Terms; term++)
        {
            double[] values = terms[term] = new double[symbols];
            for (int symbol = 0; symbol < symbols; symbol++)
            {
                values[symbol] = Math.Pow(symbol, term);
            }

            // Gram–Schmidt: the earlier terms are taken off, and the last step makes the length 1.
            for (int other = 0; other <= term; other++)
            {
                double overlap = 0;
                foreach (int symbol in pilotSymbols)
                {
                    overlap += values[symbol] * terms[other][symbol];
                }

                for (int symbol = 0; symbol < symbols; symbol++)
                {
                    values[symbol] = other < term ? values[symbol] - (overlap * terms[other][symbol]) : values[symbol] / Math.Sqrt(overlap);
                    _bySymbol[(symbol * Terms) + term] = (float)values[symbol];
                }
            }

            for (int index = 0; index < _pilotSymbols; index++)
            {
                _byTerm[(term * _pilotSymbols) + index] = (float)values[pilotSymbols[index]];
            }
        }
    }

    public int Terms { get; }

    /// <summary>Gets each term's weight in the channel at a symbol.</summary>
    public ReadOnlySpan<float> At(int symbol) => _bySymbol.AsSpan(symbol * Terms, Terms);

    /// <summary>Gets each pilot symbol's weight in a term.</summary>
    public ReadOnlySpan<float> Of(int term) => _byTerm.AsSpan(term * _pilotSymbols, _pilotSymbols);
}
