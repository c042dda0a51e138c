namespace Noma;

/// <summary>The paper's three Farey sequences, written into the caller's span. Bounds go up to 65,535.</summary>
public static class FareySequence
{
    /// <summary>Counts the terms of 𝔉, the reduced fractions from 0/1 to 1/1 with a denominator up to the order.</summary>
    /// <param name="order">The order, at least 1.</param>
    /// <returns>The number of terms.</returns>
    /// <exception cref="ArgumentException">The order is out of range, or the terms would not fit a span.</exception>
    public static int StandardLength(int order) => Fit((Count(Order(order), order) + 1) / 2, nameof(order));

    /// <summary>Counts the terms of 𝔖, the reduced fractions from 0/1 to 1/0 with both parts up to the order.</summary>
    /// <inheritdoc cref="StandardLength"/>
    public static int ExtendedLength(int order) => Fit(Count(Order(order), order), nameof(order));

    /// <summary>Counts the terms of 𝔓, the reduced fractions with a bound on each part.</summary>
    /// <param name="maxNumerator">The paper's L. A pair's table has M1 − 1.</param>
    /// <param name="maxDenominator">The paper's K. A pair's table has M2 − 1.</param>
    /// <returns>The number of terms.</returns>
    /// <exception cref="ArgumentException">A bound is out of range, both are 0, or the terms would not fit a span.</exception>
    public static int PunchedLength(int maxNumerator, int maxDenominator)
    {
        Fraction.RequirePart(maxNumerator);
        Fraction.RequirePart(maxDenominator);
        Require.That(maxNumerator + maxDenominator > 0, nameof(maxDenominator), "At most one bound may be 0.");
        return Fit(Count(maxNumerator, maxDenominator), nameof(maxDenominator));
    }

    /// <summary>Writes the Farey sequence 𝔉 of an order, ascending.</summary>
    /// <param name="order">The order, at least 1.</param>
    /// <param name="destination">Receives the terms.</param>
    /// <returns>The number of terms.</returns>
    /// <exception cref="ArgumentException">The order is out of range, or the span is too short. Nothing is written.</exception>
    public static int Standard(int order, Span<Fraction> destination) => Write(order, order, StandardLength(order), destination);

    /// <summary>Writes the extended Farey sequence 𝔖 of an order, ascending.</summary>
    /// <inheritdoc cref="Standard"/>
    public static int Extended(int order, Span<Fraction> destination) => Write(order, order, ExtendedLength(order), destination);

    /// <summary>Writes the punched Farey sequence 𝔓, ascending.</summary>
    /// <param name="maxNumerator">The paper's L. A pair's table has M1 − 1.</param>
    /// <param name="maxDenominator">The paper's K. A pair's table has M2 − 1.</param>
    /// <param name="destination">Receives the terms.</param>
    /// <returns>The number of terms.</returns>
    /// <exception cref="ArgumentException">A bound is out of range, both are 0, or the span is too short. Nothing is written.</exception>
    public static int Punched(int maxNumerator, int maxDenominator, Span<Fraction> destination) =>
        Write(maxNumerator, maxDenominator, PunchedLength(maxNumerator, maxDenominator), destination);

    private static int Order(int order)
    {
        Require.That(order is >= 1 and <= ushort.MaxValue, nameof(order), "The order must be from 1 to 65,535.");
        return order;
    }

    private static int Fit(long count, string name)
    {
        Require.That(count <= int.MaxValue, name, "The sequence must have at most 2^31 - 1 terms.");
        return (int)count;
    }

    /// <summary>Counts coprime pairs by Möbius inversion, then adds 0/1 and 1/0 where the bounds allow them.</summary>
    private static long Count(int maxNumerator, int maxDenominator)
    {
        long count = Math.Sign(maxNumerator) + Math.Sign(maxDenominator);
        for (int divisor = 1; divisor <= Math.Min(maxNumerator, maxDenominator); divisor++)
        {
            count += (long)Mobius(divisor) * (maxNumerator / divisor) * (maxDenominator / divisor);
        }

        return count;
    }

    private static int Mobius(int value)
    {
        int sign = 1;
        for (int prime = 2; prime * prime <= value; prime++)
        {
            if (value % prime == 0)
            {
                value /= prime;
                sign = value % prime == 0 ? 0 : -sign;
            }
        }

        return value > 1 ? -sign : sign;
    }

    private static int Write(int maxNumerator, int maxDenominator, int count, Span<Fraction> destination)
    {
        Require.Room<Fraction>(destination, count, nameof(destination));
        var walk = new FareyWalk(maxNumerator, maxDenominator);
        for (int index = 0; index < count && walk.MoveNext(); index++)
        {
            destination[index] = new(walk.Numerator, walk.Denominator);
        }

        return count;
    }
}
