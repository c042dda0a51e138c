using System.Collections.Concurrent;
using MathNet.Numerics;

namespace Noma.Simulation.Exact;

/// <summary>The mean bit errors of one user on one axis, Σ cₖ·Q((2k + 1)·d/σ), as a function of γ = d²/N0.</summary>
internal sealed class ErrorSeries
{
    // The faded series is tabulated over ln γ, which keeps a curve quick even with 65,536 terms.
    private const double TableStart = -70;
    private const double TableEnd = 25;
    private const int PerUnit = 8;

    private static readonly ConcurrentDictionary<(int, int, int), ErrorSeries> Made = [];

    private readonly double[] _weights;
    private readonly Lazy<double[]> _logFaded;

    private ErrorSeries(int sumBits, int lowestBit, int bits)
    {
        // Every bit is a square wave over the levels. Noise that passes the boundary k + 1/2 levels away makes or mends an
        // error, by the parity of the whole runs between; so cₖ counts the boundaries with a level that far below them.
        int levels = 1 << sumBits;
        _weights = new double[levels - 1];
        for (int height = lowestBit; height < lowestBit + bits; height++)
        {
            (int first, int run) = BitWave.At(height, isUsersFirst: height == lowestBit + bits - 1);
            for (int k = 0; k < levels - first; k++)
            {
                _weights[k] += (k / run % 2 == 0 ? 2.0 : -2.0) * (((levels - first - k - 1) / run) + 1) / levels;
            }
        }

        _logFaded = new(() => [.. Enumerable.Range(0, (int)(TableEnd - TableStart) * PerUnit).Select(index => Math.Log(SumFaded(Math.Exp(TableStart + ((double)index / PerUnit)))))]);
    }

    /// <summary>Gets the series of a user whose index is a run of bits within a level, Gray-coded on its own.</summary>
    public static ErrorSeries Of(int sumBits, int lowestBit, int bits) => Made.GetOrAdd((sumBits, lowestBit, bits), _ => new(sumBits, lowestBit, bits));

    /// <summary>Evaluates the series in white noise.</summary>
    public double Unfaded(double gamma)
    {
        double root = Math.Sqrt(gamma);
        double sum = 0;
        for (int k = 0; k < _weights.Length && (2 * k * root) < 27; k++)
        {
            sum += _weights[k] * SpecialFunctions.Erfc(((2 * k) + 1) * root) / 2;
        }

        return sum;
    }

    /// <summary>Averages the series over γ·R, where R is the sum of two unit exponentials.</summary>
    public double Faded(double logGamma)
    {
        // Below the table the rate is flat, and above it falls as 1/γ².
        double[] table = _logFaded.Value;
        double place = (logGamma - TableStart) * PerUnit;
        double inside = Math.Clamp(place, 1, table.Length - 3);
        int index = (int)inside;
        double x = inside - index;
        double cubic = (table[index - 1] * x * (x - 1) * (2 - x) / 6) + (table[index] * (x + 1) * (x - 1) * (x - 2) / 2)
            + (table[index + 1] * (x + 1) * x * (2 - x) / 2) + (table[index + 2] * (x + 1) * x * (x - 1) / 6);
        return Math.Exp(cubic - (2 * Math.Max(place - inside, 0) / PerUnit));
    }

    private double SumFaded(double gamma)
    {
        // The error rate of BPSK with two-branch diversity, ((1 − μ)/2)²·(2 + μ), with 1 − μ in a form that does not cancel.
        double sum = 0;
        for (int k = 0; k < _weights.Length; k++)
        {
            double snr = (2.0 * k + 1) * (2.0 * k + 1) * gamma;
            double mu = Math.Sqrt(snr / (1 + snr));
            double rest = (1 + snr) * (1 + mu);
            sum += _weights[k] * (2 + mu) / (4 * rest * rest);
        }

        return sum;
    }
}
