using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// What the air does to one burst. Each antenna has taps, which are polynomials in time. All antennas share a carrier, a clock that slides the
/// symbols, and a gain for each column, which holds phase noise and steps of the receiver's gain.
/// </summary>
internal sealed class Channel(int antennas)
{
    /// <summary>The taps of an antenna. A fit's time grows with their cube, so they are placed where the paths are.</summary>
    public const int Taps = 16;

    /// <summary>The most samples by which a tap may lie before or after the origin.</summary>
    public const int MostDelay = 15;

    /// <summary>The terms of a polynomial: 1, u and u² − 1/3, where u runs from −1 to 1 over the burst.</summary>
    public const int Terms = 3;

    private readonly int[] _delays = new int[Taps];
    private readonly Iq[] _taps = new Iq[antennas * Terms * Taps];
    private readonly Iq[] _responses = new Iq[antennas * Terms * Tones];

    /// <summary>Gets the position in the stream at which the burst would start on a path of delay 0.</summary>
    public long Origin { get; private set; }

    /// <summary>Gets each tap's delay in samples, in rising order.</summary>
    public ReadOnlySpan<int> Delays => _delays;

    /// <summary>Gets the RMS of the burst's samples in the stream. The taps are relative to it.</summary>
    public double Unit { get; private set; }

    /// <summary>Gets the CFO that is taken off before the FFT, in cycles a sample.</summary>
    public double Carrier { get; private set; }

    /// <summary>Gets or sets what the carrier has been found to lack since. The gains hold its turn.</summary>
    public double Drift { get; set; }

    /// <summary>Gets or sets the SFO: how much faster the user's clock is. At time t, the symbols come <see cref="Lead"/> + Clock·t samples early.</summary>
    public double Clock { get; set; }

    public double Lead { get; set; }

    public Grid Gains { get; } = new(1, Pattern.Columns);

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Linear(Vector<float> time) => (time * (2f / Length)) - Vector<float>.One;

    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Quadratic(Vector<float> linear) => (linear * linear) - new Vector<float>(1f / 3);

    /// <summary>Gives an antenna's taps, one term after the other.</summary>
    public Span<Iq> TapsOf(int antenna) => _taps.AsSpan(antenna * Terms * Taps, Terms * Taps);

    /// <summary>Gives the same terms for each tone.</summary>
    public Span<Iq> ResponseOf(int antenna) => _responses.AsSpan(antenna * Terms * Tones, Terms * Tones);

    public void Reset(Arrival arrival)
    {
        (Origin, Unit, Carrier, Drift, Clock, Lead) = (arrival.Start, Math.Sqrt(arrival.Power), arrival.Carrier, 0, 0, 0);
        Gains.All.Fill(Phasors.All(new(1, 0)));
        Array.Clear(_taps);
    }

    /// <summary>Moves the origin some samples on, and places the taps around it.</summary>
    public void Place(int later, ReadOnlySpan<int> delays)
    {
        Origin += later;
        delays.CopyTo(_delays);
    }

    /// <summary>Moves the drift from the gains to the carrier. Cells that were demodulated before no longer match it.</summary>
    public void Retune(Pattern pattern)
    {
        Span<Phasors> gains = Gains[0];
        for (int index = 0; index < gains.Length; index++)
        {
            gains[index] *= Phasors.Turn(pattern.Times[0][index] * (float)-Drift);
        }

        (Carrier, Drift) = (Carrier + Drift, 0);
    }

    /// <summary>Writes each tone's gain on an antenna in the middle of the preamble, times a factor, with delays counted from a start.</summary>
    public void WriteAtPreamble(Pattern pattern, int antenna, long start, double factor, Span<Iq> gains)
    {
        const int Column = Symbols + 2;
        ReadOnlySpan<Iq> response = ResponseOf(antenna);
        float time = pattern.Times.Values[Column], linear = Linear(new(time))[0], quadratic = Quadratic(new(linear))[0];
        for (int tone = 0; tone < Tones; tone++)
        {
            Iq gain = (response[tone] + (response[Tones + tone] * linear) + (response[(2 * Tones) + tone] * quadratic)) * Gains[0, Column];
            gains[tone] = (Iq)(gain * Turn((Subcarrier(tone) * (Lead + (Clock * time) + start - Origin) / Size) + (Carrier * (start - Origin))) * factor);
        }
    }

    /// <summary>Writes each cell's turn by the clock, in FFTs that start some samples later than the burst's own, times a factor for each column.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void WriteTurns(Pattern pattern, int later, ReadOnlySpan<Phasors> factors, Grid turns)
    {
        Span<Phasors> steps = stackalloc Phasors[factors.Length];
        for (int index = 0; index < steps.Length; index++)
        {
            steps[index] = Phasors.Turn((new Vector<float>((float)(Lead + later)) + (pattern.Times[0][index] * (float)Clock)) / Size);
        }

        for (int away = 0; away < Tones / 2; away++)
        {
            Span<Phasors> up = turns[(Tones / 2) + away], down = turns[(Tones / 2) - 1 - away];
            ReadOnlySpan<Phasors> below = away == 0 ? factors : turns[(Tones / 2) + away - 1], above = away == 0 ? factors : turns[(Tones / 2) - away];
            for (int index = 0; index < steps.Length; index++)
            {
                up[index] = below[index] * steps[index];
                down[index] = steps[index].Match(above[index]);
            }
        }
    }
}
