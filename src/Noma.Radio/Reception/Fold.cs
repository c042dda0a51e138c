using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Averages the periods of a preamble.</summary>
internal static class Fold
{
    /// <summary>Takes off a carrier, whose phase counts from the samples' middle, and leaves the spectrum of their mean period in the buffer.</summary>
    /// <param name="samples">Whole periods.</param>
    /// <param name="skipped">The samples of the preamble that come before them.</param>
    /// <param name="carrier">The offset in cycles a sample.</param>
    /// <param name="ofdm">The transform.</param>
    /// <returns>The samples' mean power, and the part of it that does not repeat.</returns>
    public static (double Power, double Noise) Periods(ReadOnlySpan<Complex> samples, int skipped, double carrier, Ofdm ofdm)
    {
        Span<Complex> period = ofdm.Buffer;
        period.Clear();
        double periods = samples.Length / Size, energy = 0, repeated = 0;
        (Complex turn, Complex step) = (Turn(carrier * (samples.Length - 1) / 2) / periods, Turn(-carrier));
        for (int n = 0; n < samples.Length; n++, turn *= step)
        {
            period[(skipped + n) & (Size - 1)] += samples[n] * turn;
            energy += Power(samples[n]);
        }

        foreach (Complex sample in period)
        {
            repeated += Power(sample) / Size;
        }

        ofdm.Analyse();
        return (energy / samples.Length, Math.Max(0, (energy / samples.Length) - repeated) * periods / (periods - 1));
    }

    /// <summary>Sums each sample times the conjugate of the one a period before. Its phase is the carrier's turn in a period.</summary>
    public static Complex Repetition(ReadOnlySpan<Complex> samples)
    {
        Complex sum = 0;
        for (int n = Size; n < samples.Length; n++)
        {
            sum += samples[n] * Complex.Conjugate(samples[n - Size]);
        }

        return sum;
    }
}
