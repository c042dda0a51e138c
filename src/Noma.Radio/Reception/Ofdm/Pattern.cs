using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>
/// A user's burst as a grid, with a row for each tone and a <i>column</i> for each FFT: the 88 symbols, then four periods of the preamble, then
/// four that are not used. A vector thus holds one tone over several symbols.
/// </summary>
internal sealed class Pattern
{
    public const int Columns = 96;
    public const int Used = Symbols + Periods - 1;

    public Pattern(Signature signature)
    {
        (Signature, Preamble) = (signature, [.. signature.Preamble.Select(value => (Iq)value)]);
        for (int column = 0; column < Used; column++)
        {
            Times.Values[column] = Window(column) + (float)Middle;
            Mask.Values[column] = 1;
            for (int tone = 0; tone < Tones; tone++)
            {
                int pilot = PilotTone.IndexOf((byte)tone);
                Iq known = column >= Symbols ? Preamble[tone] : pilot >= 0 ? new((float)signature.Pilot(column, pilot), 0) : default;
                (Known.Means[tone, column], Known.Powers.Row(tone)[column]) = (known, known.MagnitudeSquared());
            }
        }
    }

    public Signature Signature { get; }

    /// <inheritdoc cref="Signature.Index"/>
    public int User => Signature.Index;

    public int PreambleStart => Signature.PreambleStart;

    public Iq[] Preamble { get; }

    /// <summary>Gets the preamble and the pilots, with 0 for the data.</summary>
    public SoftSymbols Known { get; } = new();

    /// <summary>Gets the middle of each column's FFT, in samples from the burst's start.</summary>
    public Plane Times { get; } = new(1, Columns);

    /// <summary>Gets 1 for each column that is used.</summary>
    public Plane Mask { get; } = new(1, Columns);

    /// <summary>Gives the columns in the order of time.</summary>
    public static int InTime(int place) => (place + Symbols) % Used;

    /// <summary>Gives the place in its period of the first sample of a column's FFT. Each starts early, to leave room for paths on both sides.</summary>
    public static int FirstSample(int column) => column < Symbols ? -Prefix / 2 : Size / 2;

    /// <summary>Gives the first sample of a column's FFT, from the burst's start.</summary>
    public int Window(int column) =>
        FirstSample(column) + (column < Symbols ? DataStart + (column * Symbol) + Prefix : PreambleStart + ((column - Symbols) * Size));
}
