using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>A channel's gain on each cell of each antenna.</summary>
internal sealed class CellGains(int antennas)
{
    private readonly Grid[] _gains = Grid.Several(antennas, Tones, Pattern.Columns);
    private readonly Grid _turns = new(Tones, Pattern.Columns);

    public Grid this[int antenna] => _gains[antenna];

    public void Set(Channel channel, Pattern pattern) => Set(channel, pattern, 0, channel.Gains[0]);

    /// <summary>Sets the gains in FFTs that start some samples later, with other factors in place of the columns' gains.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Set(Channel channel, Pattern pattern, int later, ReadOnlySpan<Phasors> factors)
    {
        channel.WriteTurns(pattern, later, factors, _turns);
        Span<Vector<float>> times = pattern.Times[0];
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            ReadOnlySpan<Iq> response = channel.ResponseOf(antenna);
            for (int tone = 0; tone < Tones; tone++)
            {
                (Phasors steady, Phasors slope, Phasors bend) = (Phasors.All(response[tone]), Phasors.All(response[Tones + tone]), Phasors.All(response[(2 * Tones) + tone]));
                Span<Phasors> row = _gains[antenna][tone], turn = _turns[tone];
                for (int index = 0; index < row.Length; index++)
                {
                    Vector<float> linear = Channel.Linear(times[index]);
                    row[index] = (steady + (slope * linear) + (bend * Channel.Quadratic(linear))) * turn[index];
                }
            }
        }
    }
}
