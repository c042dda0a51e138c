using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>A burst after the FFT, as <see cref="MimoReceiver{TScheme}"/> takes it: one antenna after the other, with equal noise.</summary>
internal sealed class CellBuffer(int antennas)
{
    public int Antennas => antennas;

    public Iq[] Samples { get; } = new Iq[antennas * Cells];

    /// <summary>Gets each user's gain on its odd levels.</summary>
    public Iq[][] Gains { get; } = [new Iq[antennas * Cells], new Iq[antennas * Cells]];

    /// <summary>Gets each antenna's factor on the received samples, which makes its noise variance 1 in a cell.</summary>
    public double[] Weights { get; } = new double[antennas];

    /// <summary>Gets or sets the start of a burst whose symbols have their FFTs in the middle of their prefixes.</summary>
    public int Timing { get; set; }

    private Complex[] PilotCells { get; } = new Complex[antennas * Symbols * PilotTones];

    public ref Complex Pilot(int antenna, int symbol, int pilot) => ref PilotCells[(((antenna * Symbols) + symbol) * PilotTones) + pilot];

    /// <summary>Transforms one antenna's symbols. The carrier's phase counts from the middle of each FFT.</summary>
    public void Load(int antenna, ReadOnlySpan<Complex> samples, double carrier, Ofdm ofdm)
    {
        Span<Complex> turns = stackalloc Complex[Size];
        for (int n = 0; n < Size; n++)
        {
            turns[n] = Turn(-carrier * (n - Middle)) * Weights[antenna];
        }

        Span<Complex> bins = ofdm.Buffer;
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            ReadOnlySpan<Complex> body = samples.Slice(Timing + DataStart + (symbol * Symbol) + (Prefix / 2), Size);
            for (int n = 0; n < Size; n++)
            {
                bins[n] = body[n] * turns[n];
            }

            ofdm.Analyse();
            Span<Iq> cells = Samples.AsSpan((antenna * Cells) + (symbol * DataTones), DataTones);
            for (int index = 0; index < DataTones; index++)
            {
                cells[index] = (Iq)bins[Bin(DataTone[index])];
            }

            for (int pilot = 0; pilot < PilotTones; pilot++)
            {
                Pilot(antenna, symbol, pilot) = bins[Bin(PilotTone[pilot])];
            }
        }
    }
}
