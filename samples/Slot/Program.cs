// Decodes slots of 16-bit samples from four antennas, beside an interferer, with sizes that change from slot to slot.
using Noma;
using Samples;
using static Samples.Slot;

var air = new Air(seed: 1);
(Iq[] covariances, Iq[] combined) = (new Iq[Subcarriers / Band * Antennas * Antennas], new Iq[2 * Subcarriers]);
var room = new Iq[Combiner.RoomLength(Antennas, Subcarriers)];
int[] totals = new int[3];

Console.WriteLine("Wrong bytes after decoding\nSizes   SNR (dB)  as white noise  with covariances  after 4 rounds");
foreach ((Split split, double snrDb) in new (Split, double)[] { (new(2, 2), 0), (new(4, 2), 5), (new(4, 4), 6), (new(8, 1), 9), (new(2, 8), 9), (new(8, 8), 12) })
{
    var slot = new Slot(air, split, snrDb);
    (sbyte[] llr1, sbyte[] llr2) = (new sbyte[slot.CodedBits(User.One)], new sbyte[slot.CodedBits(User.Two)]);
    (int width1, int width2) = (llr1.Length / DataSymbols, llr2.Length / DataSymbols);

    // A receiver that takes the interferer for white noise.
    for (int symbol = 0; symbol < DataSymbols; symbol++)
    {
        new MimoReceiver<Uplink>(split, slot.Gains1, slot.Gains2, Antennas)
            .Demap(slot.Symbol(symbol), slot.Residuals.Average(residual => residual.MagnitudeSquared()), llr1.AsSpan(symbol * width1), llr2.AsSpan(symbol * width2));
    }

    List<int> wrong = [slot.Decode(llr1, llr2, out _, out _)];

    // Once a slot: a covariance for each band, and from those the weights.
    Interference.Covariance(slot.Residuals, Antennas, covariances);
    var combiner = new Combiner(slot.Gains1, slot.Gains2, Antennas, covariances, room);
    var receiver = new MimoReceiver<Uplink>(split, combiner.Gains1, combiner.Gains2, antennas: 2);

    // Each round gives the receiver what the decoders have learnt. The first has no priors.
    (sbyte[] prior1, sbyte[] prior2) = (new sbyte[llr1.Length], new sbyte[llr2.Length]);
    for (int round = 0; round < 4; round++)
    {
        for (int symbol = 0; symbol < DataSymbols; symbol++)
        {
            combiner.Combine(slot.Grid.AsSpan(symbol * Subcarriers), stride: Symbols * Subcarriers, combined);
            receiver.DemapExtrinsic(combined, 1f, prior1.AsSpan(symbol * width1), prior2.AsSpan(symbol * width2), llr1.AsSpan(symbol * width1), llr2.AsSpan(symbol * width2));
        }

        wrong.Add(slot.Decode(llr1, llr2, out prior1, out prior2));
    }

    Console.WriteLine($"{split,-6}{snrDb,10}{wrong[0],16}{wrong[1],18}{wrong[^1],16}");
    totals = [totals[0] + wrong[0], totals[1] + wrong[1], totals[2] + wrong[^1]];
}

return totals[0] > 10 * totals[1] && totals[1] > totals[2] ? 0 : 1;

[NomaSizes(1, 2, 4, 8)]
internal readonly partial struct Uplink;
