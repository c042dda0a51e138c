using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Measures one burst's SNR and SINR for its report. Decoding uses neither.</summary>
internal sealed class SnrMeter(int antennas)
{
    /// <summary>The power over the median's from which a tone holds interference, and not noise.</summary>
    private const float Outlier = 4;

    /// <summary>How much lower another measure of the noise must be to replace the preamble's. The least of several would read too low.</summary>
    private const float ClearlyQuieter = 2;

    private const double MostDb = 60;

    private readonly float[] _scatters = new float[antennas];
    private readonly float[] _gaps = new float[antennas];
    private readonly float[] _pilotErrors = new float[antennas];

    /// <summary>Looks at a burst that is in the stream.</summary>
    public void Measure(Samples stream, in Observation seen, Channel channel, CellGains gains)
    {
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            MeasureCells(antenna, seen.Pattern, seen.Cells[antenna], gains[antenna]);
            MeasureGaps(antenna, stream.From(antenna, channel.Origin), channel.Unit * channel.Unit);
        }
    }

    /// <summary>Gives the burst's power and both ratios, in dB. The noise of a burst that failed was measured against guessed symbols.</summary>
    public (double PowerDb, double SnrDb, double SinrDb) Read(Channel channel, Noise noise, ReadOnlySpan<NoiseFloor> floors, bool isGuessed)
    {
        (double total, double overNoise, double overAll, double gains) = (0, 0, 0, 0);
        for (int column = 0; column < Pattern.Used; column++)
        {
            gains += channel.Gains[0, column].MagnitudeSquared() / Pattern.Used;
        }

        for (int antenna = 0; antenna < antennas; antenna++)
        {
            // White noise fills all 64 subcarriers, and the signal 52.
            double power = 0;
            foreach (Iq gain in channel.ResponseOf(antenna)[..Tones])
            {
                power += gain.MagnitudeSquared() * gains / (Size * antennas);
            }

            double floor = Floor(antenna, noise, floors[antenna].Power / (channel.Unit * channel.Unit) * Tones / Size);
            (total, overNoise, overAll) = (total + power, overNoise + (power / floor), overAll + (power / Disturbance(antenna, noise, isGuessed)));
        }

        return (10 * Math.Log10(total * channel.Unit * channel.Unit * Size / Tones), Math.Min(10 * Math.Log10(overNoise), MostDb), Math.Min(10 * Math.Log10(Math.Min(overAll, overNoise)), MostDb));
    }

    /// <summary>
    /// Measures the error of an antenna's pilots, and what does not repeat in its preamble. The second leaves out a few
    /// tones far above the rest.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void MeasureCells(int antenna, Pattern pattern, Grid cells, Grid gains)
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

            scatters[tone] = Math.Max((energy - (sum.MagnitudeSquared() / weight)) / (Count - 1), Noise.LeastOfTone);
        }

        float limit = Outlier * Median(scatters);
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
                Phasors known = pattern.Known.Means[tone][index];
                errors += (cells[tone][index] - (gains[tone][index] * known)).Energy & Vector.AsVectorSingle(Vector.GreaterThan(known.Energy, new Vector<float>(1.5f)));
            }
        }

        (_scatters[antenna], _pilotErrors[antenna]) = (total / kept, Vector.Sum(errors) / (PilotTones * Symbols / 2));
    }

    /// <summary>
    /// Finds the variance of all that disturbs an antenna, with the symbols averaged in dB. Dense points that are guessed hide some of it,
    /// which the pilots then show.
    /// </summary>
    private double Disturbance(int antenna, Noise noise, bool isGuessed)
    {
        double logs = 0;
        foreach (float weight in noise.Weights.Values.AsSpan(0, Symbols))
        {
            logs -= MathF.Log(weight);
        }

        return Math.Max(noise.Mean(antenna) / noise.OfColumns(0, Symbols) * Math.Exp(logs / Symbols), isGuessed ? _pilotErrors[antenna] : 0);
    }

    /// <summary>Measures an antenna's power in the silence after each preamble, less DC. Not even clipping reaches there.</summary>
    private void MeasureGaps(int antenna, ReadOnlyWave wave, double power)
    {
        const int Count = 16;
        float most = 0;
        for (int gap = (Preamble + Slot - Count) / 2; gap < DataStart; gap += Slot)
        {
            (Vector<float> energy, Phasors sum) = (default, default);
            for (int index = gap; index < gap + Count; index += Phasors.Count)
            {
                (energy, sum) = (energy + wave[index].Energy, sum + wave[index]);
            }

            most = Math.Max(most, (Vector.Sum(energy) - (sum.Sum().MagnitudeSquared() / Count)) / (Count - 1));
        }

        _gaps[antenna] = Math.Max((float)(most / power * Tones / Size), Noise.LeastOfTone);
    }

    /// <summary>
    /// Finds an antenna's noise alone.
    /// That is the preamble's, unless the gaps, the stream's pauses or a middling tone in a quarter of the data are clearly quieter.
    /// </summary>
    private double Floor(int antenna, Noise noise, double inPauses)
    {
        Span<float> tones = stackalloc float[Tones];
        noise.OfTones.Row(antenna).CopyTo(tones);
        (double tone, double quietest) = (Median(tones), Math.Min(_gaps[antenna], inPauses));
        for (int first = 0; first < Symbols; first += Symbols / 4)
        {
            quietest = Math.Min(quietest, tone * noise.OfColumns(first, Symbols / 4));
        }

        return quietest < _scatters[antenna] / ClearlyQuieter ? quietest : _scatters[antenna];
    }

    private static float Median(Span<float> values)
    {
        values.Sort();
        return values[values.Length / 2];
    }
}
