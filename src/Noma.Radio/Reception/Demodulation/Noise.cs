using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// The variance of all that is not the burst, in a cell of power 1: a factor for the cell's column, which holds pulses and other users,
/// times one for its antenna and tone, which holds tones and coloured noise.
/// </summary>
internal sealed class Noise(int antennas)
{
    /// <summary>The least factors. They keep a clean file's LLRs finite.</summary>
    public const float LeastOfTone = 1e-6f;
    public const float LeastOfColumn = 1e-4f;

    public Plane OfTones { get; } = new(antennas, Tones);

    /// <summary>Gets the inverse of each column's factor. It is 0 for a column that is not used.</summary>
    public Plane Weights { get; } = new(1, Pattern.Columns);

    public void Reset(Pattern pattern)
    {
        Array.Fill(OfTones.Values, 0.01f);
        pattern.Mask.Values.CopyTo(Weights.Values, 0);
    }

    /// <summary>Averages the factors of some columns.</summary>
    public double OfColumns(int first, int count)
    {
        double sum = 0;
        foreach (float weight in Weights.Values.AsSpan(first, count))
        {
            sum += 1 / weight;
        }

        return sum / count;
    }

    /// <summary>Averages an antenna's variance over the data.</summary>
    public double Mean(int antenna)
    {
        double sum = 0;
        foreach (float factor in OfTones.Row(antenna))
        {
            sum += factor;
        }

        return sum / Tones * OfColumns(0, Symbols);
    }

    /// <summary>Finds an antenna's variance on a middling tone, in the preamble or, if one is clearly quieter, in a quarter of the data.</summary>
    public double Floor(int antenna)
    {
        Span<float> sorted = stackalloc float[Tones];
        OfTones.Row(antenna).CopyTo(sorted);
        sorted.Sort();
        double preamble = OfColumns(Symbols, Pattern.Used - Symbols), quietest = preamble;
        for (int first = 0; first < Symbols; first += Symbols / 4)
        {
            quietest = Math.Min(quietest, OfColumns(first, Symbols / 4));
        }

        return sorted[Tones / 2] * (quietest < preamble / 2 ? quietest : preamble);
    }
}
