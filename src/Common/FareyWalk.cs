namespace Noma;

/// <summary>
/// Walks a punched Farey sequence in ascending order: the reduced fractions with a bounded numerator and
/// denominator. The generator and the runtime share this file.
/// </summary>
internal struct FareyWalk(int maxNumerator, int maxDenominator)
{
    private long _nextNumerator = maxDenominator == 0 ? 1 : 0;
    private long _nextDenominator = maxDenominator == 0 ? 0 : 1;

    // The walk starts from -1/0, the neighbour below 0/1, so the first step needs no case of its own.
    private long _numerator = -1;
    private long _denominator;

    public readonly int Numerator => (int)_numerator;

    public readonly int Denominator => (int)_denominator;

    public bool MoveNext()
    {
        if (_numerator >= 0 && (_denominator == 0 || maxNumerator == 0))
        {
            return false;
        }

        // Property 2: a term is the mediant of its neighbours, so the one after is k * term - before,
        // with the largest k that both bounds allow.
        long k = Math.Min(
            _nextNumerator == 0 ? long.MaxValue : (maxNumerator + _numerator) / _nextNumerator,
            _nextDenominator == 0 ? long.MaxValue : (maxDenominator + _denominator) / _nextDenominator);
        (_numerator, _nextNumerator) = (_nextNumerator, (k * _nextNumerator) - _numerator);
        (_denominator, _nextDenominator) = (_nextDenominator, (k * _nextDenominator) - _denominator);
        return true;
    }
}
