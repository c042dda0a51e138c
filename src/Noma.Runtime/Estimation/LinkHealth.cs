using System.Numerics;

namespace Noma;

/// <summary>How much distance is left when the gains are not the designed ones.</summary>
internal static class LinkHealth
{
    /// <summary>Finds the most that one user's gain error moves a point along an axis.</summary>
    public static double Drift(Complex gain, double designed, int levels) => (levels - 1) * (Math.Abs(gain.Real - designed) + Math.Abs(gain.Imaginary));

    /// <summary>Finds half the smallest gap in the sum: each difference of the small user against the large user's nearest.</summary>
    public static double Distance(Complex large, int largeLevels, Complex small, int smallLevels)
    {
        if (large == 0)
        {
            return 0;
        }

        // A quarter turn maps the differences onto themselves, so one quadrant is enough.
        Complex ratio = small / large;
        double least = 1;
        for (int i = 1; i < smallLevels; i++)
        {
            for (int q = 0; q < smallLevels; q++)
            {
                Complex difference = ratio * new Complex(i, q);
                double square = Rest(difference.Real) + Rest(difference.Imaginary);
                least = square < least ? square : least;
            }
        }

        return Channels.Magnitude(large) * Math.Sqrt(least);

        double Rest(double value)
        {
            double rest = Math.Abs(value) - Math.Min(Math.Round(Math.Abs(value)), largeLevels - 1);
            return rest * rest;
        }
    }
}
