using System.Numerics;

namespace Noma;

/// <summary>Known symbols that both users send at once, and the least-squares estimate from them.</summary>
/// <remarks>Pilots sent as they are measure the channels. Pilots sent times the precoders measure the link's gains.
/// The channels must be flat over the samples. Across subcarriers they are not, and the strong user leaks into the weak one:
/// use a <see cref="ChannelEstimator"/>.</remarks>
public static class Pilots
{
    /// <summary>Makes two orthogonal sequences of power 1. They are QPSK when the length is even.</summary>
    /// <remarks>
    /// User 1's takes its signs, I then Q, from the register x¹⁵ + x¹⁴ + 1 that starts at 0x4A80. User 2's is that times
    /// exp(2πj·n·⌊N/2⌋/N). The sequences will not change.
    /// </remarks>
    /// <param name="pilots1">Receives user 1's pilots, at least 3.</param>
    /// <param name="pilots2">Receives as many of user 2's.</param>
    /// <exception cref="ArgumentException">The lengths differ or are below 3, or the spans overlap.</exception>
    public static void Orthogonal(Span<Iq> pilots1, Span<Iq> pilots2)
    {
        int count = pilots1.Length;
        Require.Room<Iq>(pilots1, 3, nameof(pilots1));
        Require.Exactly(pilots2.Length, count, nameof(pilots2));
        Require.Apart<Iq, Iq>(pilots2, pilots1, nameof(pilots2));
        int register = 0x4A80;
        for (int index = 0; index < count; index++)
        {
            var pilot = new Complex(Next(), Next());
            (double sin, double cos) = double.SinCosPi(2.0 * ((long)index * (count / 2) % count) / count);
            pilots1[index] = (Iq)pilot;
            pilots2[index] = (Iq)(pilot * new Complex(cos, sin));
        }

        double Next()
        {
            int bit = ((register >> 14) ^ (register >> 13)) & 1;
            register = ((register << 1) | bit) & 0x7FFF;
            return (1 - (2 * bit)) * Math.Sqrt(0.5);
        }
    }

    /// <summary>
    /// Makes QPSK pilots of power 1 for one comb of one symbol, from the Gold sequence of TS 38.211 §5.2.1.
    /// They are NR's DM-RS, for the same seed.
    /// </summary>
    /// <param name="seed">c_init, from 0 to 2³¹ − 1.</param>
    /// <param name="pilots">Receives the first pilots of the sequence, as many as it holds.</param>
    /// <exception cref="ArgumentException">The seed is negative.</exception>
    public static void Gold(int seed, Span<Iq> pilots)
    {
        (var sequence, ulong bits, float size) = (new GoldSequence(seed), 0, MathF.Sqrt(0.5f));
        for (int index = 0; index < pilots.Length; index++, bits <<= 2)
        {
            bits = index % 32 == 0 ? sequence.Next() : bits;
            pilots[index] = new(size * (1 - (int)((bits >> 62) & 2)), size * (1 - (int)((bits >> 61) & 2)));
        }
    }

    /// <summary>Estimates both gains and the noise. Samples that are not finite are left out.</summary>
    /// <param name="received">The samples, at least 3.</param>
    /// <param name="pilots1">What user 1 sent, one for each sample, or nothing if it is silent.</param>
    /// <param name="pilots2">What user 2 sent.</param>
    /// <returns>The estimate.</returns>
    /// <exception cref="ArgumentException">The lengths differ, too few samples are finite, or the pilots cannot tell the users apart.</exception>
    public static GainEstimate Estimate(ReadOnlySpan<Iq> received, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2) => Checked(received, pilots1, pilots2);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{Iq}, ReadOnlySpan{Iq}, ReadOnlySpan{Iq})"/>
    public static GainEstimate Estimate(ReadOnlySpan<Iq16> received, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2) => Checked(received, pilots1, pilots2);

    /// <summary>Estimates both gains and the noise, for callers who cannot throw.</summary>
    /// <param name="received">The samples, at least 3.</param>
    /// <param name="pilots1">What user 1 sent, one for each sample, or nothing if it is silent.</param>
    /// <param name="pilots2">What user 2 sent.</param>
    /// <param name="estimate">The estimate, or a default value.</param>
    /// <returns><see langword="false"/> where <c>Estimate</c> would throw.</returns>
    public static bool TryEstimate(ReadOnlySpan<Iq> received, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2, out GainEstimate estimate) =>
        Solve(received, pilots1, pilots2, out estimate) is null;

    /// <inheritdoc cref="TryEstimate(ReadOnlySpan{Iq}, ReadOnlySpan{Iq}, ReadOnlySpan{Iq}, out GainEstimate)"/>
    public static bool TryEstimate(ReadOnlySpan<Iq16> received, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2, out GainEstimate estimate) =>
        Solve(received, pilots1, pilots2, out estimate) is null;

    private static GainEstimate Checked<TSample>(ReadOnlySpan<TSample> received, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2)
    {
        if (Solve(received, pilots1, pilots2, out GainEstimate estimate) is (string name, string needed))
        {
            Require.Throw(name, needed);
        }

        return estimate;
    }

    /// <summary>Solves the 2 × 2 normal equations, or names the argument at fault.</summary>
    private static (string Name, string Needed)? Solve<TSample>(ReadOnlySpan<TSample> received, ReadOnlySpan<Iq> pilots1, ReadOnlySpan<Iq> pilots2, out GainEstimate estimate)
    {
        estimate = default;
        bool fits1 = pilots1.Length == received.Length || (pilots1.IsEmpty && !pilots2.IsEmpty);
        if (!fits1 || (pilots2.Length != received.Length && !pilots2.IsEmpty))
        {
            return (fits1 ? nameof(pilots2) : nameof(pilots1), "There must be one pilot for each sample, or none for a silent user.");
        }

        // A silent user gets an equation of its own, whose answer is 0.
        (double energy1, double energy2, int count) = (pilots1.IsEmpty ? 1 : 0, pilots2.IsEmpty ? 1 : 0, 0);
        (Complex cross, Complex match1, Complex match2) = (0, 0, 0);
        for (int index = 0; index < received.Length; index++)
        {
            (Complex y, Complex p1, Complex p2) = (At(received, index), At(pilots1, index), At(pilots2, index));
            if (Complex.IsFinite(y))
            {
                count++;
                energy1 += Energy(p1);
                energy2 += Energy(p2);
                cross += Complex.Conjugate(p1) * p2;
                match1 += Complex.Conjugate(p1) * y;
                match2 += Complex.Conjugate(p2) * y;
            }
        }

        double determinant = (energy1 * energy2) - Energy(cross);
        (string, string)? fault = count < 3 ? (nameof(received), "At least 3 samples must be finite: two for the gains and one for the noise.")
            : !Require.IsPositive(energy1) || !Require.IsPositive(energy2)
                ? (Require.IsPositive(energy1) ? nameof(pilots2) : nameof(pilots1), "The pilots cannot tell the users apart: they must be finite and not all zero.")
            : determinant < 1e-6 * energy1 * energy2 ? (nameof(pilots2), "The pilots cannot tell the users apart: pilots2 is a multiple of pilots1, or nearly so.")
            : null;
        if (fault is null)
        {
            Complex gain1 = ((energy2 * match1) - (cross * match2)) / determinant;
            Complex gain2 = ((energy1 * match2) - (Complex.Conjugate(cross) * match1)) / determinant;
            (double residual, double total) = (0, 0);
            for (int index = 0; index < received.Length; index++)
            {
                Complex y = At(received, index);
                residual += Complex.IsFinite(y) ? Energy(y - (gain1 * At(pilots1, index)) - (gain2 * At(pilots2, index))) : 0;
                total += Complex.IsFinite(y) ? Energy(y) : 0;
            }

            double variance = Math.Max(residual / (count - (pilots1.IsEmpty || pilots2.IsEmpty ? 1 : 2)), 1e-15 * total / count);
            estimate = new(gain1, gain2, (float)Math.Clamp(variance, float.Epsilon, float.MaxValue));
        }

        return fault;
    }

    private static Complex At<TSample>(ReadOnlySpan<TSample> samples, int index)
    {
        OneSample sample = samples.IsEmpty ? default : LaneMaths.Load<OneSample, TSample>(samples, (uint)index);
        return new(sample.I, sample.Q);
    }

    private static double Energy(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
