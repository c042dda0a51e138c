using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// The Schmidl–Cox metric: how much of a preamble's length repeats after one period, and after two. Every measure is a ratio, so the level does not matter.
/// An antenna counts the more, the better it repeats.
/// </summary>
internal sealed class SchmidlCox(int antennas)
{
    /// <summary>The share that must repeat after one period. A preamble 4 dB below the rest has 0.28, and data has 0.2 from its prefixes.</summary>
    private const double LeastOnce = 0.25;

    /// <summary>The same after two, where data has nothing.</summary>
    private const double LeastTwice = 0.17;

    // For each antenna and period: its energy, and its product with the period before.
    private readonly (float Energy, Iq Once)[] _periods = new (float, Iq)[Periods * antennas];
    private long _last = long.MinValue;

    /// <summary>Gets each antenna's weight on powers. Those of the antennas' energies add up to 1.</summary>
    public double[] Weights { get; } = new double[antennas];

    /// <summary>Drops what it has measured, once the stream has changed.</summary>
    public void Forget() => _last = long.MinValue;

    /// <summary>Tells whether the samples from a position on repeat, and gives their CFO up to whole subcarriers. Going on by one period is cheap.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public bool At(Samples stream, long position, out double carrier)
    {
        (Complex once, double total) = (0, 0);
        for (int antenna = 0; antenna < Weights.Length; antenna++)
        {
            Span<(float Energy, Iq Once)> periods = _periods.AsSpan(antenna * Periods, Periods);
            (Iq product, float energy) = (default, 0);
            for (int period = 0; period < Periods; period++)
            {
                periods[period] = position == _last + Size && period < Periods - 1
                    ? periods[period + 1]
                    : Correlate(stream.From(antenna, position), period * Size, Size, Size);
                (product, energy) = (period > 0 ? product + periods[period].Once : default, energy + periods[period].Energy);
            }

            double share = energy > 0 ? Power(product) / ((double)energy * energy) : 0;
            Weights[antenna] = share > 0 ? share / energy : 0;
            (once, total) = (once + ((Complex)product * Weights[antenna]), total + share);
        }

        (_last, carrier) = (position, 0);
        if (!(Power(once) > Square(LeastOnce * total * (Periods - 1) / Periods)))
        {
            return false;
        }

        Complex twice = 0;
        for (int antenna = 0; antenna < Weights.Length; antenna++)
        {
            twice += (Complex)Correlate(stream.From(antenna, position), 2 * Size, Preamble - (2 * Size), 2 * Size).Product * Weights[antenna];
            Weights[antenna] /= total;
        }

        // Another user's prefixes pull the turn in one period, so that in two refines it.
        carrier = (once.Phase + ((twice * Complex.Conjugate(once * once)).Phase / 2)) / (Math.Tau * Size);
        return Power(twice) > Square(LeastTwice * total * (Periods - 2) / Periods);
    }

    private static double Square(double value) => value * value;

    [MethodImpl(AggressiveInlining)]
    private static (float Energy, Iq Product) Correlate(ReadOnlyWave wave, int start, int count, int lag)
    {
        (Vector<float> energy, Phasors product) = (default, default);
        for (int index = start; index < start + count; index += Phasors.Count)
        {
            Phasors sample = wave[index];
            energy += sample.Energy;
            product += wave[index - lag].Match(sample);
        }

        return (Vector.Sum(energy), product.Sum());
    }
}
