namespace Noma;

/// <summary>
/// The LMMSE smoother for a run of one user's pilots, when its paths are spread evenly over a window of delays around 0. Its taps are real.
/// Delays count in symbols, without the cyclic prefix.
/// </summary>
internal sealed class WienerFilter
{
    private readonly float[] _taps;

    /// <param name="length">The pilots in a run, which lie two subcarriers apart.</param>
    /// <param name="pilots">The pilots of the whole comb.</param>
    /// <param name="width">The window's width.</param>
    /// <param name="density">The paths' power within the window, over the noise's there.</param>
    public WienerFilter(int length, int pilots, double width, double density)
    {
        (Length, Width) = (length, width);
        double[,] inverse = new double[length, length];
        for (int row = 0; row < length; row++)
        {
            for (int column = 0; column < length; column++)
            {
                inverse[row, column] = Correlation(2 * (row - column)) + (row == column ? 1 : 0);
            }
        }

        Invert(inverse);
        double[] correlations = new double[(2 * length) + 1];
        for (int gap = 0; gap < correlations.Length; gap++)
        {
            correlations[gap] = Correlation(gap);
        }

        (_taps, ResidualWeights) = (new float[length * Stride], new double[Autocorrelation.Lags(length)]);
        for (int pilot = 0; pilot < length; pilot++)
        {
            // A row of the inverse turns the run into one pilot's residual. The middle row also serves all the comb between the two edges.
            double share = (pilot == length / 2 ? pilots - length + 1.0 : 1) / pilots;
            Leverage += share * (1 - inverse[pilot, pilot]);
            for (int place = 0; place < length * length; place++)
            {
                ResidualWeights[Math.Abs((place / length) - (place % length))] += share * inverse[pilot, place / length] * inverse[pilot, place % length];
            }

            for (int place = -1; place < 2 * length; place++)
            {
                double tap = 0;
                for (int other = 0; other < length; other++)
                {
                    tap += inverse[pilot, other] * correlations[Math.Abs(place - (2 * other))];
                }

                _taps[(pilot * Stride) + (2 * (place + 1))] = _taps[(pilot * Stride) + (2 * (place + 1)) + 1] = (float)tap;
            }
        }

        // Of the channel at two subcarriers some apart, in units of the noise. The comb sees half a symbol of delays.
        double Correlation(int gap) => 2 * width * density * (gap == 0 ? 1 : double.SinPi(gap * width) / (Math.PI * gap * width));
    }

    public int Length { get; }

    public double Width { get; }

    /// <summary>Gets the mean weight of a pilot in its own estimate.</summary>
    public double Leverage { get; }

    /// <summary>Gets a weight for the pilots' autocorrelation at each lag, whose sum is the power of this filter's residuals.</summary>
    public double[] ResidualWeights { get; }

    private int Stride => 2 * ((2 * Length) + 1 + (2 * (int)Rows.Width));

    /// <summary>
    /// Gets one pilot's weight in the estimate at a place, in subcarriers from the run's first pilot, from −1 on.
    /// Each stands twice, for I and Q.
    /// </summary>
    public ref float Tap(int pilot, int place) => ref _taps[(pilot * Stride) + (2 * (place + 1))];

    /// <summary>Inverts a positive definite matrix in place by Gauss–Jordan elimination.</summary>
    private static void Invert(double[,] matrix)
    {
        int size = matrix.GetLength(0);
        for (int pivot = 0; pivot < size; pivot++)
        {
            double value = matrix[pivot, pivot];
            matrix[pivot, pivot] = 1;
            for (int column = 0; column < size; column++)
            {
                matrix[pivot, column] /= value;
            }

            for (int row = 0; row < size; row++)
            {
                double factor = row == pivot ? 0 : matrix[row, pivot];
                matrix[row, pivot] -= factor;
                for (int column = 0; column < size; column++)
                {
                    matrix[row, column] -= factor * matrix[pivot, column];
                }
            }
        }
    }
}
