using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>The Wiener filter across tones for a channel whose paths lie within about half a prefix of delay 0. It removes two thirds of the noise.</summary>
internal sealed class Smoother
{
    private const double Delays = Prefix + 2;

    /// <summary>The noise that the filter assumes, over the channel's power. It is low, so that the filter's own error suits 64-QAM.</summary>
    private const double Noise = 1e-4;

    private readonly double[] _weights = new double[Tones * Tones];

    public Smoother()
    {
        // The weights W solve (R + noise·I)·W = R. The matrix is positive definite, so elimination needs no pivoting.
        double[][] rows = [.. Enumerable.Range(0, Tones).Select(row =>
            Enumerable.Range(0, 2 * Tones).Select(column => Correlation(row, column % Tones) + (row == column ? Noise : 0)).ToArray())];
        for (int pivot = 0; pivot < Tones; pivot++)
        {
            for (int row = 0; row < Tones; row++)
            {
                double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
                for (int column = pivot; column < 2 * Tones; column++)
                {
                    rows[row][column] -= factor * rows[pivot][column];
                }
            }
        }

        for (int index = 0; index < _weights.Length; index++)
        {
            _weights[index] = rows[index / Tones][Tones + (index % Tones)] / rows[index / Tones][index / Tones];
        }
    }

    public void Apply(ReadOnlySpan<Complex> raw, Span<Complex> smooth)
    {
        for (int row = 0; row < Tones; row++)
        {
            (double real, double imaginary) = (0, 0);
            for (int column = 0; column < Tones; column++)
            {
                double weight = _weights[(row * Tones) + column];
                (real, imaginary) = (real + (weight * raw[column].Real), imaginary + (weight * raw[column].Imaginary));
            }

            smooth[row] = new(real, imaginary);
        }
    }

    private static double Correlation(int first, int second)
    {
        double angle = Math.PI * (Subcarrier(first) - Subcarrier(second)) * Delays / Size;
        return first == second ? 1 : Math.Sin(angle) / angle;
    }
}
