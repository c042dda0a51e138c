using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Demaps two bursts that share their FFTs with the joint receiver, which needs no cancellation.</summary>
internal sealed class JointDemapper(Modem modem, int antennas)
{
    /// <summary>The most samples between two users that one FFT can serve. The rest of the cyclic prefix is left to their echoes.</summary>
    private const int MostApart = Prefix - 2;

    /// <summary>The most cycles a sample between them. At this, their subcarriers leak into each other at −13 dB.</summary>
    private const double MostOffset = 2e-3;

    private readonly OfdmDemodulator _demodulator = new();
    private readonly Grid[] _cells = Grid.Several(antennas, Tones, Pattern.Columns);
    private readonly CellGains _cellGains = new(antennas);
    private readonly Iq[] _samples = new Iq[antennas * Cells];
    private readonly Iq[][] _gains = [new Iq[antennas * Cells], new Iq[antennas * Cells]];
    private readonly float[] _weights = new float[antennas];
    private readonly Phasors[] _factors = new Phasors[Pattern.Columns / Phasors.Count];

    public static bool Serves(Arrival one, Arrival two) => Math.Abs(one.Start - two.Start) <= MostApart && Math.Abs(one.Carrier - two.Carrier) <= MostOffset;

    /// <summary>Writes both users' LLRs, in the order of their bits. Both must be in the stream, and their channels retuned.</summary>
    public void Demap(Samples stream, Split split, Estimate one, Estimate two, Span<sbyte> llrs1, Span<sbyte> llrs2)
    {
        // A carrier that is off leaks between tones in proportion to its user's power, so the mean by power leaks least.
        double ratio = Math.Pow(two.Channel.Unit / one.Channel.Unit, 2);
        (long start, double carrier) = ((one.Channel.Origin + two.Channel.Origin) / 2, double.Lerp(one.Channel.Carrier, two.Channel.Carrier, ratio / (1 + ratio)));
        _demodulator.Demodulate(stream, start, one.Pattern, carrier, one.Channel.Unit, _cells);
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            _weights[antenna] = (float)(1 / Math.Sqrt((one.Noise.Mean(antenna) + (two.Noise.Mean(antenna) * ratio)) / 2));
            Lay(_cells[antenna], antenna, 1, _samples);
        }

        foreach ((Pattern pattern, Channel channel, _) in (ReadOnlySpan<Estimate>)[one, two])
        {
            int later = (int)(start - channel.Origin);
            var first = Phasors.All((Iq)(Turn(channel.Carrier * later) * (channel.Unit / one.Channel.Unit)));
            for (int index = 0; index < _factors.Length; index++)
            {
                _factors[index] = channel.Gains[0][index] * first * Phasors.Turn(pattern.Times[0][index] * (float)(channel.Carrier - carrier));
            }

            _cellGains.SetTurns(channel, pattern, later, _factors);
            _cellGains.SetResponse(channel, pattern);
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                Lay(_cellGains[antenna], antenna, SoftMapper.Unit(split.BitsPerSymbol(User.One + (byte)pattern.User)), _gains[pattern.User]);
            }
        }

        modem.Demap(split, _samples, _gains[0], _gains[1], antennas, llrs1, llrs2);
    }

    /// <summary>Copies an antenna's data cells in the order in which they were sent, with noise of variance 1.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Lay(Grid grid, int antenna, float factor, Span<Iq> cells)
    {
        for (int tone = 0; tone < DataTones; tone++)
        {
            grid.CopyRow(DataTone[tone], _weights[antenna] * factor, cells[((antenna * Cells) + tone)..], DataTones, Symbols);
        }
    }

    /// <summary>What has been estimated of one user.</summary>
    internal readonly record struct Estimate(Pattern Pattern, Channel Channel, Noise Noise);
}
