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

    private readonly float[] _scatters = new float[antennas];
    private readonly float[] _gaps = new float[antennas];
    private readonly float[] _pilotErrors = new float[antennas];

    public Plane OfTones { get; } = new(antennas, Tones);

    /// <summary>Gets the inverse of each column's factor. It is 0 for a column that is not used.</summary>
    public Plane Weights { get; } = new(1, Pattern.Columns);

    public void Reset(Pattern pattern)
    {
        Array.Fill(OfTones.Values, 0.01f);
        pattern.Mask.Values.CopyTo(Weights.Values, 0);
    }

    /// <summary>Averages the factors of some columns.</summary>
    private double OfColumns(int first, int count)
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

    /// <summary>
    /// Measures the error of an antenna's pilots, and what does not repeat in its preamble. The second leaves out a few
    /// tones far above the rest.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void MeasureForReport(int antenna, Pattern pattern, Grid cells, Grid gains)
    {
        const int Count = Pattern.Used - Symbols;
        Span<float> scatters = stackalloc float[Tones];
        for (int tone = 0; tone < Tones; tone++)
        {
            (Iq sum, float energy, float weight) = (default, 0, float.Epsilon);
            for (int column = Symbols; column < Pattern.Used; column++)
            {
                (Iq cell, Iq gain) = (cells[tone, column], gains[tone, column]);
                (sum, energy, weight) = (sum + (cell * gain.Conjugate()), energy + cell.MagnitudeSquared(), weight + gain.MagnitudeSquared());
            }

            scatters[tone] = Math.Max((energy - (sum.MagnitudeSquared() / weight)) / (Count - 1), LeastOfTone);
        }

        float limit = 4 * Median(scatters);
        (float total, int kept) = (0, 0);
        foreach (float scatter in scatters)
        {
            (total, kept) = scatter <= limit ? (total + scatter, kept + 1) : (total, kept);
        }

        Vector<float> errors = default;
        foreach (int tone in PilotTone)
        {
            for (int index = 0; index < cells.Width; index++)
            {
                Phasors known = pattern.Known[tone][index];
                errors += (cells[tone][index] - (gains[tone][index] * known)).Energy & Vector.AsVectorSingle(Vector.GreaterThan(known.Energy, new Vector<float>(1.5f)));
            }
        }

        (_scatters[antenna], _pilotErrors[antenna]) = (total / kept, Vector.Sum(errors) / (PilotTones * Symbols / 2));
    }

    /// <summary>
    /// Finds the variance of all that disturbs an antenna, with the symbols averaged in dB. Dense points that are guessed hide some of it,
    /// which the pilots then show.
    /// </summary>
    public double Disturbance(int antenna, bool isGuessed)
    {
        double logs = 0;
        foreach (float weight in Weights.Values.AsSpan(0, Symbols))
        {
            logs -= MathF.Log(weight);
        }

        return Math.Max(Mean(antenna) / OfColumns(0, Symbols) * Math.Exp(logs / Symbols), isGuessed ? _pilotErrors[antenna] : 0);
    }

    /// <summary>Measures an antenna's power in the silence after each preamble, less DC. Not even clipping reaches there.</summary>
    public void MeasureGaps(int antenna, Wave wave, int start, double power)
    {
        const int Count = 16;
        float most = 0;
        for (int gap = start + ((Preamble + Slot - Count) / 2); gap < start + DataStart; gap += Slot)
        {
            (Vector<float> energy, Phasors sum) = (default, default);
            for (int index = gap; index < gap + Count; index += Phasors.Count)
            {
                (energy, sum) = (energy + wave[index].Energy, sum + wave[index]);
            }

            most = Math.Max(most, (Vector.Sum(energy) - (sum.Sum().MagnitudeSquared() / Count)) / (Count - 1));
        }

        _gaps[antenna] = Math.Max((float)(most / power * Tones / Size), LeastOfTone);
    }

    /// <summary>Finds an antenna's noise alone. That is the preamble's, unless the gaps are clearly quieter, or a middling tone in a quarter of the data.</summary>
    public double Floor(int antenna)
    {
        Span<float> tones = stackalloc float[Tones];
        OfTones.Row(antenna).CopyTo(tones);
        (double tone, double quietest) = (Median(tones), _gaps[antenna]);
        for (int first = 0; first < Symbols; first += Symbols / 4)
        {
            quietest = Math.Min(quietest, tone * OfColumns(first, Symbols / 4));
        }

        return quietest < _scatters[antenna] / 2 ? quietest : _scatters[antenna];
    }

    private static float Median(Span<float> values)
    {
        values.Sort();
        return values[values.Length / 2];
    }
}
