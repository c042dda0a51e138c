using System.Numerics;

namespace Noma;

/// <summary>Measures noise and interference over several antennas, for a <see cref="Combiner"/>. No method allocates.</summary>
public static class Interference
{
    /// <summary>A pilot adds a direction if more than this share of its power lies outside the earlier ones. Less is rounding.</summary>
    private const double LeastNewShare = 1e-7;

    /// <summary>The degrees of freedom that fitting both users takes from a band's residuals.</summary>
    private const int FittedUsers = 2;

    /// <summary>Estimates each band's covariance from the residuals of a channel estimate, shrunk towards the receiver's own noise.</summary>
    /// <param name="residuals">
    /// The received pilots less both users' estimated part, one antenna after the other. They are in the order of their subcarriers:
    /// with several pilot symbols, all of one subcarrier's come before the next one's.
    /// </param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="bandWidth">One antenna's residuals in a band. The last band may have fewer.</param>
    /// <param name="noiseVariance">N0 of the receiver alone, without interference.</param>
    /// <param name="covariances">Receives exactly antennas² values for each band, by rows. A residual that is not finite spoils its own band only.</param>
    /// <remarks>
    /// With A antennas and K residuals e, R = (1 − ρ)·S + ρ·N0·I. S is the sum of e·eᴴ over K − 2, and ρ = A/(A + K − 2).
    /// </remarks>
    /// <exception cref="ArgumentException">The lengths do not fit each other, a number is out of range, or the spans overlap. Nothing is written.</exception>
    public static void Covariance(ReadOnlySpan<Iq> residuals, int antennas, int bandWidth, double noiseVariance, Span<Iq> covariances)
    {
        Require.Antennas(antennas);
        Require.That(residuals.Length > 0 && residuals.Length % antennas == 0, nameof(residuals), "Each antenna must have as many residuals, and at least one.");
        (int stride, int size) = (residuals.Length / antennas, antennas * antennas);
        Require.Exactly(covariances.Length, (long)CountBands(stride, bandWidth) * size, nameof(covariances));
        Require.Positive(noiseVariance);
        Require.Apart<Iq, Iq>(covariances, residuals, nameof(covariances));
        for (int band = 0; band * size < covariances.Length; band++)
        {
            int pilots = Math.Min(bandWidth, stride - (band * bandWidth));
            double share = 1.0 / (antennas + Math.Max(pilots - FittedUsers, 1));
            Sum(residuals[(band * bandWidth)..], stride, antennas, pilots, share, antennas * share * noiseVariance, covariances.Slice(band * size, size));
        }
    }

    /// <summary>Takes the plain mean of e·eᴴ over some residuals e. It needs several times as many as there are antennas.</summary>
    /// <param name="residuals">The received pilots less both users' part, one antenna after the other, in the order of their subcarriers.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="covariance">
    /// Receives antennas² values by rows: R[a, b] is the mean of e_a·conj(e_b). A span of several such matrices cuts each antenna's residuals
    /// into as many equal bands. A residual that is not finite spoils its own band only.
    /// </param>
    /// <remarks>
    /// <para>
    /// With twice as many pilots as antennas, a combiner's output is still 4 to 5 times as noisy as it claims.
    /// Prefer <see cref="Covariance(ReadOnlySpan{Iq}, int, int, double, Span{Iq})"/>, which takes the receiver's own noise.
    /// </para>
    /// <para>
    /// Too few residuals leave directions that seem free of noise. The diagonal then gains an estimate of that noise:
    /// the power that the last independent pilot has outside the earlier ones, for each direction.
    /// </para>
    /// </remarks>
    /// <exception cref="ArgumentException">The lengths do not make whole bands of at least one pilot, or the spans overlap. Nothing is written.</exception>
    public static void Covariance(ReadOnlySpan<Iq> residuals, int antennas, Span<Iq> covariance)
    {
        Require.Antennas(antennas);
        int size = antennas * antennas;
        Require.That(covariance.Length > 0 && covariance.Length % size == 0, nameof(covariance), "The span must hold one or more matrices of antennas × antennas values.");
        int bands = covariance.Length / size;
        Require.That(residuals.Length > 0 && residuals.Length % (antennas * bands) == 0, nameof(residuals), "Each antenna must have as many residuals in each band, and at least one.");
        Require.Apart<Iq, Iq>(covariance, residuals, nameof(covariance));
        int stride = residuals.Length / antennas;
        int pilots = stride / bands;
        for (int band = 0; band < bands; band++)
        {
            ReadOnlySpan<Iq> own = residuals[(band * pilots)..];
            Span<Iq> matrix = covariance.Slice(band * size, size);
            Sum(own, stride, antennas, pilots, 1.0 / pilots, pilots < antennas + FittedUsers ? UnseenNoise(own, stride, antennas, pilots, matrix) : 0, matrix);
        }
    }

    internal static int CountBands(int length, int bandWidth)
    {
        Require.That(bandWidth > 0, nameof(bandWidth), "A band must be at least 1 wide.");
        return ((length - 1) / bandWidth) + 1;
    }

    /// <summary>Writes share·Σ e·eᴴ + load·I.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    internal static void Sum(ReadOnlySpan<Iq> residuals, int stride, int antennas, int pilots, double share, double load, Span<Iq> matrix)
    {
        for (int row = 0; row < antennas; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Complex sum = Correlation.Of(residuals.Slice(row * stride, pilots), residuals.Slice(column * stride, pilots));
                var mean = new Iq((float)((sum.Real * share) + (column == row ? load : 0)), (float)(sum.Imaginary * share));
                matrix[(column * antennas) + row] = mean.Conjugate();
                matrix[(row * antennas) + column] = mean;
            }
        }
    }

    /// <summary>Estimates the noise in each direction that the residuals do not span, by Gram–Schmidt in the room. It is 0 if they span all.</summary>
    private static double UnseenNoise(ReadOnlySpan<Iq> residuals, int stride, int antennas, int pilots, Span<Iq> room)
    {
        (int rank, double noise) = (0, 0);
        for (int pilot = 0; pilot < pilots && rank < antennas; pilot++)
        {
            Span<Iq> rest = room.Slice(rank * antennas, antennas);
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                rest[antenna] = residuals[(antenna * stride) + pilot];
            }

            double whole = Correlation.Of(rest, rest).Real;
            for (int earlier = 0; earlier < rank; earlier++)
            {
                ReadOnlySpan<Iq> direction = room.Slice(earlier * antennas, antennas);
                var along = (Iq)(Correlation.Of(rest, direction) / Correlation.Of(direction, direction).Real);
                for (int antenna = 0; antenna < antennas; antenna++)
                {
                    rest[antenna] -= direction[antenna] * along;
                }
            }

            double power = Correlation.Of(rest, rest).Real;
            (rank, noise) = power > LeastNewShare * whole ? (rank + 1, power / (antennas - rank)) : (rank, noise);
        }

        return rank < antennas ? noise : 0;
    }
}
