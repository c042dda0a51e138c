using System.Numerics;
using System.Runtime.InteropServices;

namespace Noma;

/// <summary>The factor L of a covariance R = LLᴴ, in the caller's room. It is found in doubles, and kept in floats with its diagonal inverted.</summary>
internal readonly ref struct Cholesky(int antennas, Span<Iq> room)
{
    /// <summary>The share of each diagonal entry that is always added to it. It is above the rounding of a covariance's floats.</summary>
    private const double LeastLoad = 2e-7;

    private readonly Span<Complex> _exact = MemoryMarshal.Cast<Iq, Complex>(room.Slice(antennas * antennas, 2 * antennas * antennas));

    /// <summary>Gets L by rows. Only its lower triangle is set. All of that is NaN if the matrix was no covariance.</summary>
    public Span<Iq> Factor { get; } = room[..(antennas * antennas)];

    public static int RoomLength(int antennas) => 3 * antennas * antennas;

    /// <summary>Factors a covariance, with the least load on its diagonal that makes it positive definite, in steps of ten up to a fifth.</summary>
    /// <param name="covariance">The matrix by rows, of which the lower triangle is read. It may be <see cref="Factor"/> itself.</param>
    /// <param name="zero">What a variance of 0 counts as. An infinite one switches its antenna off.</param>
    public void Of(ReadOnlySpan<Iq> covariance, double zero)
    {
        double load = LeastLoad;
        while (!TryExact(covariance, load, zero))
        {
            load *= 10;
            if (load > 1)
            {
                Factor.Fill(new(float.NaN, float.NaN));
                return;
            }
        }

        for (int row = 0; row < antennas; row++)
        {
            for (int place = row * antennas; place <= row * (antennas + 1); place++)
            {
                Factor[place] = (Iq)_exact[place];
            }
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private bool TryExact(ReadOnlySpan<Iq> covariance, double load, double zero)
    {
        for (int row = 0; row < antennas; row++)
        {
            Span<Complex> own = _exact.Slice(row * antennas, row + 1);
            double variance = covariance[row * (antennas + 1)].I is var given and not 0 ? given : zero;
            if (double.IsPositiveInfinity(variance))
            {
                own.Clear();
                continue;
            }

            double pivot = variance * (1 + load);
            for (int column = 0; column < row; column++)
            {
                Span<Complex> above = _exact.Slice(column * antennas, column + 1);
                Complex sum = above[column].Real == 0 ? default : covariance[(row * antennas) + column];
                for (int inner = 0; inner < column; inner++)
                {
                    sum -= own[inner] * Complex.Conjugate(above[inner]);
                }

                (double real, double imaginary) = (sum.Real * above[column].Real, sum.Imaginary * above[column].Real);
                own[column] = new(real, imaginary);
                pivot -= (real * real) + (imaginary * imaginary);
            }

            if (!(pivot > variance * load / 2 && Require.IsPositive(pivot)))
            {
                return false;
            }

            own[row] = 1 / Math.Sqrt(pivot);
        }

        return true;
    }
}
