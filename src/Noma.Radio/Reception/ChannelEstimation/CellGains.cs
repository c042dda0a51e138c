using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>A channel's gain on each cell of each antenna.</summary>
internal sealed class CellGains(int antennas)
{
    private readonly Grid[] _gains = Grid.Several(antennas, Tones, Pattern.Columns);

    /// <summary>Gets the part that all antennas share: each cell's turn by the clock, times its column's gain.</summary>
    public Grid Turns { get; } = new(Tones, Pattern.Columns);

    public Grid this[int antenna] => _gains[antenna];

    public void Set(Channel channel, Pattern pattern)
    {
        SetTurns(channel, pattern, 0, channel.Gains[0]);
        SetResponse(channel, pattern);
    }

    /// <inheritdoc cref="Channel.WriteTurns"/>
    public void SetTurns(Channel channel, Pattern pattern, int later, ReadOnlySpan<Phasors> factors) => channel.WriteTurns(pattern, later, factors, Turns);

    /// <summary>Multiplies the turns by the taps' response.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void SetResponse(Channel channel, Pattern pattern)
    {
        Span<Vector<float>> times = pattern.Times[0];
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            ReadOnlySpan<Iq> response = channel.ResponseOf(antenna);
            for (int tone = 0; tone < Tones; tone++)
            {
                (Phasors steady, Phasors slope, Phasors bend) =
                    (Phasors.All(response[tone]), Phasors.All(response[Tones + tone]), Phasors.All(response[(2 * Tones) + tone]));
                Span<Phasors> row = _gains[antenna][tone], turn = Turns[tone];
                for (int index = 0; index < row.Length; index++)
                {
                    Vector<float> linear = Channel.Linear(times[index]);
                    row[index] = (steady + (slope * linear) + (bend * Channel.Quadratic(linear))) * turn[index];
                }
            }
        }
    }
}
