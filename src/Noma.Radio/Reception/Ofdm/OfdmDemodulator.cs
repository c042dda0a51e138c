using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Turns the samples of a burst into its grid of cells.</summary>
internal sealed class OfdmDemodulator
{
    private readonly Fft _fft = new(Size);
    private readonly Grid _bins = new(Size, Pattern.Columns);
    private readonly Phasors[] _turns = new Phasors[Size / Phasors.Count];
    private readonly Phasors[] _window = new Phasors[Size / Phasors.Count];

    /// <summary>
    /// Takes off a carrier, whose phase counts from the start. A burst whose samples have the RMS <paramref name="unit"/> gets cells of power 1.
    /// </summary>
    public void Demodulate(Samples stream, long start, Pattern pattern, double carrier, double unit, Grid[] cells)
    {
        for (int antenna = 0; antenna < cells.Length; antenna++)
        {
            Demodulate(stream.From(antenna, start), pattern, carrier, unit, cells[antenna]);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Demodulate(ReadOnlyWave wave, Pattern pattern, double carrier, double unit, Grid cells)
    {
        Span<Phasors> turns = _turns, window = _window;
        var oscillator = new Oscillator(0, -carrier, Math.Sqrt(Tones) / Size / unit);
        foreach (ref Phasors turn in turns)
        {
            turn = oscillator.Next();
        }

        (Complex phase, Complex step) = (0, Turn(-carrier * Symbol));
        for (int column = 0; column < Pattern.Columns; column++)
        {
            phase = column is > 0 and < Symbols ? phase * step : Turn(-carrier * pattern.Window(column));
            (Phasors first, int from) = (Phasors.All(column < Pattern.Used ? (Iq)phase : default), pattern.Window(column));
            for (int index = 0; index < window.Length; index++)
            {
                window[index] = wave[from + (index * Phasors.Count)] * turns[index] * first;
            }

            _bins.SetColumn(column, window, _fft, Pattern.FirstSample(column));
        }

        _fft.Forward(_bins);
        for (int tone = 0; tone < Tones; tone++)
        {
            _bins[Bin(tone)].CopyTo(cells[tone]);
        }
    }
}
