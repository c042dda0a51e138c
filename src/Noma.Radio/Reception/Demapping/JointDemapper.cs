using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Decodes two bursts that share their FFTs with the joint receiver, which needs no cancellation.</summary>
internal sealed class JointDemapper(Modem modem, ChannelEstimator demodulator, BlockDecoder decoder)
{
    /// <summary>The most samples and cycles a sample between two users that one FFT can serve.</summary>
    private const int MostApart = Prefix - 2;
    private const double MostOffset = 2e-3;

    private readonly Iq[] _samples = new Iq[demodulator.Cells.Length * Cells];
    private readonly Iq[][] _gains = [new Iq[demodulator.Cells.Length * Cells], new Iq[demodulator.Cells.Length * Cells]];
    private readonly sbyte[][] _llrs = [new sbyte[Cells * SoftMapper.MostBits], new sbyte[Cells * SoftMapper.MostBits]];
    private readonly float[] _weights = new float[demodulator.Cells.Length];
    private readonly Phasors[] _factors = new Phasors[Pattern.Columns / Phasors.Count];

    public static bool Serves(BurstContext one, BurstContext two) => Math.Abs(one.Start - two.Start) <= MostApart && Math.Abs(one.Arrival.Carrier - two.Arrival.Carrier) <= MostOffset;

    /// <summary>Decodes two bursts that are locked and still in the stream, at their present sizes.</summary>
    public void Decode(BurstContext one, BurstContext two)
    {
        // A carrier that is off leaks between tones in proportion to its user's power, so the mean by power leaks least.
        one.Channel.Retune(one.Pattern);
        two.Channel.Retune(two.Pattern);
        double share = two.Arrival.Power / (one.Arrival.Power + two.Arrival.Power);
        (long start, double carrier) = ((one.Start + two.Start) / 2, double.Lerp(one.Channel.Carrier, two.Channel.Carrier, share));
        demodulator.Analyse(one.Pattern, start, carrier, one.Unit);
        for (int antenna = 0; antenna < _weights.Length; antenna++)
        {
            _weights[antenna] = (float)(1 / Math.Sqrt((one.Noise.Mean(antenna) + (two.Noise.Mean(antenna) * two.Arrival.Power / one.Arrival.Power)) / 2));
        }

        Lay(demodulator.Cells, 1, _samples);
        foreach (BurstContext flight in (ReadOnlySpan<BurstContext>)[one, two])
        {
            int later = (int)(start - flight.Start);
            var first = Phasors.All((Iq)(Turn(flight.Channel.Carrier * later) * (flight.Unit / one.Unit)));
            for (int index = 0; index < _factors.Length; index++)
            {
                _factors[index] = flight.Channel.Gains[0][index] * first * Phasors.Turn(flight.Pattern.Times[0][index] * (float)(flight.Channel.Carrier - carrier));
            }

            demodulator.WriteGains(flight, later, _factors);
            Lay(demodulator.Gains, SoftMapper.Unit(flight.BitsPerCell), _gains[flight.Pattern.User]);
        }

        modem.Demap(new(one.Levels, two.Levels), _samples, _gains[0], _gains[1], _weights.Length, _llrs[0], _llrs[1]);
        decoder.Decode(one, _llrs[0]);
        decoder.Decode(two, _llrs[1]);
    }

    /// <summary>Copies the data's cells in the order in which they were sent, one antenna after the other, with noise of variance 1.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Lay(Grid[] grids, float factor, Span<Iq> cells)
    {
        for (int antenna = 0; antenna < grids.Length; antenna++)
        {
            (Grid grid, float weight) = (grids[antenna], _weights[antenna] * factor);
            for (int tone = 0; tone < DataTones; tone++)
            {
                grid.CopyRow(DataTone[tone], weight, cells[((antenna * Cells) + tone)..], DataTones, Symbols);
            }
        }
    }
}
