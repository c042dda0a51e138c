using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// What the air does to one user in one burst: a response on each antenna, measured at the preamble, which then turns steadily. Subcarrier k turns
/// by carrier + k·clock/64 cycles a sample.
/// </summary>
internal sealed class UserChannel(Signature signature, int antennas)
{
    /// <summary>The preamble's samples that are left out at each end, where paths begin and end.</summary>
    private const int Edge = Size / 2;

    private readonly Complex[] _response = new Complex[antennas * Tones];
    private readonly Complex[] _tones = new Complex[Tones];
    private readonly Complex[] _steps = new Complex[Tones];

    public Signature Signature => signature;

    public bool IsPresent { get; private set; }

    /// <summary>Gets the start of the burst within the decoder's samples.</summary>
    public int Start { get; private set; }

    public double Carrier { get; set; }

    public double Clock { get; set; }

    /// <summary>Gets the power of a sample on each antenna.</summary>
    public double[] Powers { get; } = new double[antennas];

    /// <summary>Gets the noise variance of a sample on each antenna.</summary>
    public double[] Noises { get; } = new double[antennas];

    public double TotalPower { get; private set; }

    public ReadOnlySpan<Complex> Response(int antenna) => _response.AsSpan(antenna * Tones, Tones);

    /// <summary>Starts a burst, whose samples begin at <paramref name="origin"/>.</summary>
    public void Begin(Arrival? arrival, int origin) =>
        (IsPresent, Start, Carrier, Clock, TotalPower) = (arrival is not null, (arrival?.Start ?? 0) - origin, arrival?.Carrier ?? 0, 0, 0);

    public void Measure(int antenna, ReadOnlySpan<Complex> samples, Ofdm ofdm, Smoother smoother)
    {
        (double power, Noises[antenna]) = Fold.Periods(samples.Slice(Start + signature.PreambleStart + Edge, Preamble - (2 * Edge)), Edge, Carrier, ofdm);
        TotalPower += Powers[antenna] = Math.Max(0, power - Noises[antenna]);
        for (int tone = 0; tone < Tones; tone++)
        {
            _tones[tone] = ofdm.Buffer[Bin(tone)] * Complex.Conjugate(signature.Preamble[tone]);
        }

        smoother.Apply(_tones, _response.AsSpan(antenna * Tones));
    }

    /// <summary>Gives the samples from the preamble's middle to that of a symbol's FFT. See <see cref="CellBuffer.Timing"/>.</summary>
    public double Elapsed(int timing, int symbol) =>
        timing - Start + DataStart + (symbol * Symbol) + (Prefix / 2) + Middle - signature.PreambleStart - ((Preamble - 1) / 2.0);

    /// <summary>Gives the turn of a tone's response in a symbol. An FFT that starts within the prefix adds a slope across the tones.</summary>
    public Complex Rotation(int timing, int symbol, int tone) =>
        Turn((Rate(tone) * Elapsed(timing, symbol)) + ((double)Subcarrier(tone) * (timing - Start - (Prefix / 2)) / Size));

    /// <summary>Writes the gain of each cell, times <paramref name="unit"/>.</summary>
    public void WriteGains(CellBuffer cells, double unit)
    {
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            Prepare(antenna, cells.Timing, unit * cells.Weights[antenna]);
            Span<Iq> gains = cells.Gains[signature.Index].AsSpan(antenna * Cells, Cells);
            for (int cell = 0; cell < Cells; cell += DataTones)
            {
                for (int index = 0; index < DataTones; index++)
                {
                    ref Complex gain = ref _tones[DataTone[index]];
                    gains[cell + index] = (Iq)gain;
                    gain *= _steps[DataTone[index]];
                }
            }
        }
    }

    /// <summary>Takes the symbols that carry these points, times a factor, off one antenna's samples.</summary>
    public void Cancel(int antenna, ReadOnlySpan<Iq> points, double factor, Span<Complex> samples, Ofdm ofdm)
    {
        Span<Complex> tones = stackalloc Complex[Tones], turns = stackalloc Complex[Symbol];
        for (int n = 0; n < Symbol; n++)
        {
            turns[n] = Turn(Carrier * (n - Prefix - Middle));
        }

        Prepare(antenna, Start + (Prefix / 2), factor);
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            signature.Lay(symbol, points, tones);
            for (int tone = 0; tone < Tones; tone++)
            {
                tones[tone] *= _tones[tone];
                _tones[tone] *= _steps[tone];
            }

            ofdm.Synthesise(tones);
            Span<Complex> received = samples.Slice(Start + DataStart + (symbol * Symbol), Symbol);
            for (int n = 0; n < Symbol; n++)
            {
                received[n] -= ofdm.Buffer[(n - Prefix) & (Size - 1)] * turns[n];
            }
        }
    }

    private double Rate(int tone) => Carrier + (Subcarrier(tone) * Clock / Size);

    /// <summary>Finds each tone's gain in symbol 0, and its turn from one symbol to the next.</summary>
    private void Prepare(int antenna, int timing, double factor)
    {
        for (int tone = 0; tone < Tones; tone++)
        {
            (_tones[tone], _steps[tone]) = (Response(antenna)[tone] * Rotation(timing, 0, tone) * factor, Turn(Rate(tone) * Symbol));
        }
    }
}
