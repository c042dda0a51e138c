using MathNet.Numerics.Distributions;

namespace Noma.Simulation.Sampling;

/// <summary>Sums independent batches, and bounds their mean.</summary>
/// <remarks>
/// Errors come in bursts, so the spread is measured between batches and not assumed binomial. The bounds are quantiles of
/// a gamma distribution with that mean and variance. The upper one adds a burst that was not seen, with half the bits of
/// one fade wrong, in the manner of Fay and Feuer's interval for weighted counts.
/// </remarks>
internal sealed class Tally
{
    private const double Tail = 0.025;

    private Counts _sum;
    private double _squares;

    public long Batches { get; private set; }

    public long Errors => _sum.Errors1 + _sum.Errors2;

    /// <summary>Gets the number of independent errors that would measure the rate as well: the squared count over its variance.</summary>
    public double EffectiveErrors => Errors == 0 ? 0 : (double)Errors * Errors / Math.Max(_squares - ((double)Errors * Errors / Batches), 1);

    public void Add(Counts batch)
    {
        _sum += batch;
        _squares += Math.Pow(batch.Errors1 + batch.Errors2, 2);
        Batches++;
    }

    public SimulatedBer Result(int fadesPerBatch, int symbolsPerFade)
    {
        double bits = _sum.Bits1 + _sum.Bits2;
        double burst = bits / Batches / fadesPerBatch / 2;
        double variance = _squares;
        if (Batches > 1)
        {
            // Few batches measure the spread badly, so widen it as Student's t does.
            double widening = StudentT.InvCDF(0, 1, Math.Min(Batches - 1, 1000), Tail) / Normal.InvCDF(0, 1, Tail);
            variance = Math.Max((_squares - ((double)Errors * Errors / Batches)) * Batches / (Batches - 1) * widening * widening, Errors / 2.0);
        }

        double lower = Errors == 0 ? 0 : Quantile(Errors, variance, Tail);
        double upper = Quantile(Errors + burst, variance + (burst * burst), 1 - Tail);
        return new(Batches * fadesPerBatch * symbolsPerFade, _sum.Bits1, _sum.Bits2, _sum.Errors1, _sum.Errors2, lower / bits, Math.Min(1, upper / bits));
    }

    private static double Quantile(double mean, double variance, double probability)
    {
        // For a large shape the library's search is slow, and the cube root is as good as normal (Wilson and Hilferty).
        double shape = mean * mean / variance;
        return shape < 100
            ? Gamma.InvCDF(shape, mean / variance, probability)
            : mean * Math.Pow(1 - (1 / (9 * shape)) + (Normal.InvCDF(0, 1, probability) / (3 * Math.Sqrt(shape))), 3);
    }
}
