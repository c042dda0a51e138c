// Built against a release, and then run on today's runtime and radio library.
using Noma;
using Noma.Radio;
using Noma.Radio.Tests;

bool[] results = [Arrives(new(2, 2), 1), Arrives(new(4, 2), 1), Arrives(new(4, 4), 2), Arrives(new(2, 8), 2), Decodes()];
Console.WriteLine($"{results.Count(passed => passed)} passed, {results.Count(passed => !passed)} failed");
return results.All(passed => passed) ? 0 : 1;

// Users who start together share each burst's position.
static bool Arrives(Split split, int antennas)
{
    (byte[] one, byte[] two) = (Air.Payload(1, 2 * BurstFormat.Capacity(split, User.One)), Air.Payload(2, 2 * BurstFormat.Capacity(split, User.Two)));
    Iq[] samples = new Air { SnrDb = 35, Antennas = antennas }.Carry(Air.Send(split, User.One, one), Air.Send(split, User.Two, two), seed: 1);
    List<Heard> heard = Heard.In(split, samples, antennas);
    return Heard.Bytes(heard, User.One).SequenceEqual(one) && Heard.Bytes(heard, User.Two).SequenceEqual(two) && heard.DistinctBy(each => each.Position).Count() == 2;
}

static bool Decodes()
{
    (byte[] data, byte[] coded, byte[] bits, byte[] decoded) = (Air.Payload(3, 100), new byte[202], new byte[8 * 202], new byte[100]);
    ConvolutionalCode.Encode(data, coded);
    BitPacking.Unpack(coded, bits);
    new ViterbiDecoder(100).Decode([.. bits.Select((bit, index) => (sbyte)(bit == 0 != (index % 23 == 0) ? 50 : -50))], decoded);
    return decoded.SequenceEqual(data);
}
