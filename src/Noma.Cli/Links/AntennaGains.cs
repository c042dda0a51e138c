using System.Numerics.Tensors;

namespace Noma.Cli.Links;

/// <summary>Both users' gains on each channel of a recording, and the weights that give all channels the same noise.</summary>
/// <param name="One">User 1's gains, with the weights in.</param>
/// <param name="Two">User 2's gains.</param>
/// <param name="Weights">The factor on each channel's samples.</param>
internal sealed record AntennaGains(Iq[] One, Iq[] Two, float[] Weights)
{
    /// <summary>The most antennas that the receivers take.</summary>
    public const int Most = 64;

    /// <summary>A few pilots measure a channel's noise badly, so each estimate leans towards the median as if from this many more.</summary>
    private const double Leaning = 8;

    public int Count => Weights.Length;

    /// <summary>Combines each channel's estimate from some pilots, and gives the noise variance that all then have.</summary>
    public static (AntennaGains Gains, double NoiseVariance) From(GainEstimate[] estimates, int pilots)
    {
        // A channel that holds only zeros has neither gains nor noise, and must not set the level for the others.
        double[] live = [.. estimates.Where(each => each.Gain1 != 0 || each.Gain2 != 0).Select(each => (double)each.NoiseVariance).DefaultIfEmpty(1).Order()];
        double median = live[(live.Length - 1) / 2];
        float[] weights = [.. estimates.Select(each => (float)Math.Sqrt(median * (pilots - 2 + Leaning) / (((pilots - 2.0) * each.NoiseVariance) + (Leaning * median))))];
        return (new(Weighted(each => each.Gain1), Weighted(each => each.Gain2), weights), median);

        Iq[] Weighted(Func<GainEstimate, Complex> gain) => [.. estimates.Zip(weights, (each, weight) => (Iq)(gain(each) * weight))];
    }

    /// <summary>Multiplies each channel's samples, which come one channel after the other, by its weight.</summary>
    public void Weigh(Span<Iq> samples)
    {
        for (int channel = 0, each = samples.Length / Count; channel < Count; channel++)
        {
            Span<float> parts = Parts.Of(samples.Slice(channel * each, each));
            TensorPrimitives.Multiply(parts, Weights[channel], parts);
        }
    }
}
