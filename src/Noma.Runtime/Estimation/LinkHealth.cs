using System.Numerics;

namespace Noma;

/// <summary>How much distance is left when the gains are not the designed ones.</summary>
internal static class LinkHealth
{
    /// <summary>Finds the most that one user's gain error moves a point along an axis.</summary>
    public static double Drift(Complex gain, double designed, int levels) => (levels - 1) * (Math.Abs(gain.Real - designed) + Math.Abs(gain.Imaginary));

    /// <summary>
    /// Finds half the smallest gap in the sum, in units of the large user's gain: each difference of the small user against the
    /// large user's nearest.
    /// </summary>
    /// <param name="along">The small user's gain along the large user's.</param>
    /// <param name="across">The energy of the rest of it, which only several antennas can have.</param>
    /// <param name="largeLevels">The large user's levels per axis.</param>
    /// <param name="smallLevels">The small user's.</param>
    public static double Distance(Complex along, double across, int largeLevels, int smallLevels)
    {
        // A quarter turn maps the differences onto themselves, so one quadrant is enough.
        double least = 1;
        for (int i = 1; i < smallLevels; i++)
        {
            for (int q = 0; q < smallLevels; q++)
            {
                Complex difference = along * new Complex(i, q);
                double square = Rest(difference.Real) + Rest(difference.Imaginary) + (across * (((double)i * i) + ((double)q * q)));
                least = square < least ? square : least;
            }
        }

        return Math.Sqrt(least);

        double Rest(double value)
        {
            double rest = Math.Abs(value) - Math.Min(Math.Round(Math.Abs(value)), largeLevels - 1);
            return rest * rest;
        }
    }
}
