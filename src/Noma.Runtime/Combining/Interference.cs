using System.Numerics;

namespace Noma;

/// <summary>Measures noise and interference over several antennas, for a <see cref="Combiner"/>. No method allocates.</summary>
public static class Interference
{
    /// <summary>Estimates the covariance of what the pilots leave unexplained: R[a, b] is the mean of e_a·conj(e_b), stored by rows.</summary>
    /// <param name="residuals">The received pilots less both users' part, one antenna after the other.</param>
    /// <param name="antennas">The number of antennas, from 1 to 64.</param>
    /// <param name="covariance">
    /// Receives antennas² values. A span of several such matrices cuts each antenna's residuals into as many equal bands. A residual that is not
    /// finite spoils its own band only.
    /// </param>
    /// <remarks>
    /// With fewer pilots in a band than antennas, the mean would claim that some directions are free of noise. The diagonal then gains the
    /// power, for each such direction, of the part of the last pilot that the others do not span.
    /// </remarks>
    /// <exception cref="ArgumentException">The lengths do not make whole bands of at least one pilot, or the spans overlap. Nothing is written.</exception>
    [MethodImpl(NoInlining | AggressiveOptimization)]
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
        double share = 1.0 / pilots;
        for (int band = 0; band < bands; band++)
        {
            ReadOnlySpan<Iq> own = residuals[(band * pilots)..];
            Span<Iq> matrix = covariance.Slice(band * size, size);
            double load = pilots < antennas ? Unspanned(own, stride, antennas, pilots, matrix) : 0;
            for (int row = 0; row < antennas; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    Complex sum = Correlation.Of(own.Slice(row * stride, pilots), own.Slice(column * stride, pilots));
                    var mean = new Iq((float)((sum.Real * share) + (column == row ? load : 0)), (float)(sum.Imaginary * share));
                    matrix[(column * antennas) + row] = mean.Conjugate();
                    matrix[(row * antennas) + column] = mean;
                }
            }
        }
    }

    /// <summary>Makes the pilots orthogonal in the room, and shares what is left of the last among the directions that the others leave.</summary>
    private static double Unspanned(ReadOnlySpan<Iq> residuals, int stride, int antennas, int pilots, Span<Iq> room)
    {
        Span<Iq> rest = default;
        for (int pilot = 0; pilot < pilots; pilot++)
        {
            rest = room.Slice(pilot * antennas, antennas);
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                rest[antenna] = residuals[(antenna * stride) + pilot];
            }

            for (int earlier = 0; earlier < pilot; earlier++)
            {
                ReadOnlySpan<Iq> direction = room.Slice(earlier * antennas, antennas);
                double energy = Correlation.Of(direction, direction).Real;
                Iq along = energy == 0 ? default : (Iq)(Correlation.Of(rest, direction) / energy);
                for (int antenna = 0; antenna < antennas; antenna++)
                {
                    rest[antenna] -= direction[antenna] * along;
                }
            }
        }

        return Correlation.Of(rest, rest).Real / (antennas - pilots + 1);
    }
}
