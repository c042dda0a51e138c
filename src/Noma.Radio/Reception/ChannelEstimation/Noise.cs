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

    /// <summary>The symbols on each side over which the pilots' errors are averaged. More is steadier, and blurs where another burst starts.</summary>
    private const int PilotReach = 4;

    /// <summary>About how many of the preamble's cells go into the taps, and so show no noise.</summary>
    private const int FittedCells = 12;

    /// <summary>The variance that the first fit assumes. It only sets how far that fit trusts its prior.</summary>
    private const float FirstGuess = 0.01f;

    private readonly Plane _sums = new(1, Pattern.Columns);

    public Plane OfTones { get; } = new(antennas, Tones);

    /// <summary>Gets the inverse of each column's factor. It is 0 for a column that is not used.</summary>
    public Plane Weights { get; } = new(1, Pattern.Columns);

    public void Reset(Pattern pattern)
    {
        Array.Fill(OfTones.Values, FirstGuess);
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

    /// <summary>Measures white noise on each antenna from the preamble, and each column's factor from the pilots around it.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void MeasureOnPilots(Pattern pattern, Grid[] cells, CellGains gains)
    {
        Grid known = pattern.Known.Means;
        Span<Vector<float>> sums = _sums[0], times = pattern.Times[0], mask = pattern.Mask[0];
        sums.Clear();
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            Vector<float> energy = default;
            for (int tone = 0; tone < Tones; tone++)
            {
                Span<Phasors> row = cells[antenna][tone], gain = gains[antenna][tone], sent = known[tone];
                for (int index = Symbols / Phasors.Count; index < sums.Length; index++)
                {
                    energy += (row[index] - (gain[index] * sent[index])).Energy * (mask[index] & Vector.AsVectorSingle(Vector.LessThan(times[index], new Vector<float>(DataStart))));
                }
            }

            float variance = Math.Max(Vector.Sum(energy) / (((Pattern.Used - Symbols) * Tones) - FittedCells), LeastOfTone);
            OfTones.Row(antenna).Fill(variance);
            foreach (int tone in PilotTone)
            {
                Span<Phasors> row = cells[antenna][tone], gain = gains[antenna][tone], sent = known[tone];
                for (int index = 0; index < sums.Length; index++)
                {
                    sums[index] += (row[index] - (gain[index] * sent[index])).Energy * sent[index].Energy / (2 * PilotTones * antennas * variance);
                }
            }
        }

        for (int column = 0; column < Pattern.Used; column++)
        {
            (float sum, int count) = (0, 0);
            for (int near = Math.Max(column - PilotReach, 0); near <= Math.Min(column + PilotReach, Symbols - 1); near++)
            {
                (sum, count) = (sum + _sums.Values[near], count + ((near & 1) == pattern.User ? 1 : 0));
            }

            Weights.Values[column] = column < Symbols ? 1 / Math.Max(sum / count, LeastOfColumn) : 1;
        }
    }
}
