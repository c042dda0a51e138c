using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>What tells one user from the other: its slot, and a pseudo-random preamble, pilots and scrambler.</summary>
internal sealed class Signature
{
    private const int PilotBits = 2 * Tones;
    private const int ScramblerBits = PilotBits + (Symbols * PilotTones);

    private readonly byte[] _bits;

    public Signature(User user)
    {
        Index = user == User.One ? 0 : 1;
        byte[] sequence = new byte[1 << 15];
        for (int n = 0; n < sequence.Length; n++)
        {
            sequence[n] = (byte)(n < 15 ? 1 : sequence[n - 14] ^ sequence[n - 15]);
        }

        _bits = sequence[(Index == 0 ? 3000 : 19_000)..];
        Preamble = [.. Enumerable.Range(0, Tones).Select(tone => new Complex(Sign(2 * tone), Sign((2 * tone) + 1)) / Math.Sqrt(2))];
    }

    /// <summary>Gets 0 for user 1 and 1 for user 2. It is also the first symbol that has this user's pilots; every second one does.</summary>
    public int Index { get; }

    public int PreambleStart => Index * Slot;

    /// <summary>Gets the preamble's value on each tone.</summary>
    public Complex[] Preamble { get; }

    /// <summary>Gives a pilot's value, which is 0 in the other user's symbols.</summary>
    public double Pilot(int symbol, int pilot) => (symbol & 1) == Index ? Math.Sqrt(2) * Sign(PilotBits + (symbol * PilotTones) + pilot) : 0;

    public byte[] Scrambler(int bytes) =>
        [.. _bits.Skip(ScramblerBits).Chunk(8).Take(bytes).Select(bits => (byte)bits.Aggregate(0, (packed, bit) => (2 * packed) + bit))];

    /// <summary>Lays one symbol's cells and pilots on the tones.</summary>
    public void Lay(int symbol, ReadOnlySpan<Iq> cells, Span<Complex> tones)
    {
        for (int index = 0; index < DataTones; index++)
        {
            tones[DataTone[index]] = cells[(symbol * DataTones) + index];
        }

        for (int pilot = 0; pilot < PilotTones; pilot++)
        {
            tones[PilotTone[pilot]] = Pilot(symbol, pilot);
        }
    }

    private int Sign(int bit) => 1 - (2 * _bits[bit]);
}
