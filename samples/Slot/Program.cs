// Decodes slots of 16-bit samples from four antennas, beside an interferer, with sizes that change from slot to slot.
// The receiver estimates its channels and its covariances from the pilots.
using Noma;
using Noma.Nr;
using Samples;
using static Samples.Slot;

const int Band = 24;
const int Bands = (Subcarriers + Band - 1) / Band;

(var estimator, var decoder) = (new ChannelEstimator(Antennas, Subcarriers, Symbols, PilotSymbols), new TransportDecoder());
(Iq[] gains1, Iq[] gains2, Iq[] combined) = (new Iq[Antennas * Subcarriers], new Iq[Antennas * Subcarriers], new Iq[2 * Subcarriers]);
(Iq[] covariances, Iq[] room) = (new Iq[Bands * Antennas * Antennas], new Iq[Combiner.RoomLength(Antennas, Subcarriers)]);
(int white, int nulled) = (0, 0);

Console.WriteLine("Transport blocks that pass, of 2\nSizes   SNR (dB)  as white noise  with covariances");
foreach ((int number, (Split split, double snrDb)) in new (Split, double)[] { (new(2, 2), 4), (new(4, 2), 9), (new(4, 4), 12), (new(2, 8), 15), (new(8, 8), 21) }.Index())
{
    var slot = new Slot(number, split, snrDb);
    estimator.Estimate(slot.Grid, slot.One.Pilots, slot.Two.Pilots);

    // One variance on every antenna takes the interferer for white noise.
    int asWhite = Receive(slot, split, [.. covariances.Select((_, place) => new Iq(place % (Antennas * Antennas) % (Antennas + 1) == 0 ? estimator.NoiseVariance : 0, 0))]);
    Interference.Covariance(estimator.Residuals, Antennas, Band * PilotSymbols.Length, slot.NoiseVariance, covariances);
    int withCovariances = Receive(slot, split, covariances);
    Console.WriteLine($"{split,-6}{snrDb,10}{asWhite,16}{withCovariances,18}");
    (white, nulled) = (white + asWhite, nulled + withCovariances);
}

return white == 0 && nulled == 10 ? 0 : 1;

int Receive(Slot slot, Split split, Iq[] matrices)
{
    (sbyte[] llr1, sbyte[] llr2) = (new sbyte[slot.One.Format.CodedBits], new sbyte[slot.Two.Format.CodedBits]);
    foreach ((int row, int symbol) in DataSymbols.Index())
    {
        // The users move, so each symbol has its own gains and weights.
        estimator.GetChannels(User.One, symbol, gains1, [slot.One.Precoder]);
        estimator.GetChannels(User.Two, symbol, gains2, [slot.Two.Precoder]);
        var combiner = new Combiner(gains1, gains2, Antennas, matrices, Band, room);
        combiner.Combine(slot.Grid.AsSpan(symbol * Subcarriers), stride: Symbols * Subcarriers, combined);
        new MimoReceiver<Uplink>(split, combiner.Gains1, combiner.Gains2, antennas: 2)
            .DemapForLdpc(combined, 1, llr1.AsSpan(row * llr1.Length / DataSymbols.Length), llr2.AsSpan(row * llr2.Length / DataSymbols.Length));
    }

    return Decode(slot.One, llr1) + Decode(slot.Two, llr2);
}

int Decode(Grant grant, sbyte[] llrs)
{
    byte[] block = new byte[grant.Block.Length];
    return decoder.Decode(grant.Format, llrs, redundancyVersion: 0, new sbyte[grant.Format.SoftLength], block).Passed && block.SequenceEqual(grant.Block) ? 1 : 0;
}

[NomaSizes(1, 2, 4, 8)]
internal readonly partial struct Uplink;
