namespace Noma.Radio;

/// <summary>Where things lie in a burst, in samples and in subcarriers.</summary>
/// <remarks>A <i>tone</i> is one of the 52 subcarriers in use, counted from the lowest. A <i>cell</i> is one data tone of one symbol.</remarks>
internal static class Layout
{
    public const int Size = 64;
    public const int Prefix = 16;
    public const int Symbol = Prefix + Size;
    public const int Symbols = 88;

    public const int Tones = 52;
    public const int PilotTones = 4;
    public const int DataTones = Tones - PilotTones;
    public const int Cells = Symbols * DataTones;

    public const int Periods = 5;
    public const int Preamble = Periods * Size;
    public const int Slot = Preamble + 32;
    public const int DataStart = 2 * Slot;
    public const int Length = DataStart + (Symbols * Symbol) + Prefix;

    /// <summary>The middle of an FFT's samples, from the first.</summary>
    public const double Middle = (Size - 1) / 2.0;

    /// <summary>Gets the tones of subcarriers −21, −7, 7 and 21.</summary>
    public static ReadOnlySpan<byte> PilotTone => [5, 19, 32, 46];

    /// <summary>Gets the other tones.</summary>
    public static ReadOnlySpan<byte> DataTone =>
        [0, 1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 47, 48, 49, 50, 51];

    /// <summary>Gives a tone's subcarrier, from −26 to 26 without 0.</summary>
    public static int Subcarrier(int tone) => tone - (Tones / 2) + (tone >= Tones / 2 ? 1 : 0);

    /// <summary>Gives a tone's place in an FFT.</summary>
    public static int Bin(int tone) => Subcarrier(tone) & (Size - 1);

    /// <summary>Gives the unit phasor of an angle in cycles.</summary>
    public static Complex Turn(double cycles)
    {
        (double sin, double cos) = Math.SinCos(Math.Tau * cycles);
        return new(cos, sin);
    }

    public static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
