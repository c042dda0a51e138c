using System;
using System.Linq;
using Noma;
using Noma.Simulation;
using RadioLibrary;

// The reference rate of (8, 8) at 40 dB is 2.2095e-3.
double ber = new ExactBer(new(Scheme.Noma, new(8, 8), Channel.Rayleigh(2, 2))).At(40).Total;
bool works = RoundTrips(Uplink.Design(1, 0.5)) && RoundTrips(Adaptive.Design(1, 0.5)) && Math.Abs(ber - 2.2095e-3) < 1e-5;
Console.WriteLine($"{Vectorization.Path}: {(works ? "works" : "wrong")}");
return works ? 0 : 1;

static bool RoundTrips<TScheme>(Link<TScheme> link)
    where TScheme : struct, INomaScheme
{
    const int Count = 100;
    byte[] sent1 = [.. Enumerable.Range(0, link.Split.ByteCount(User.One, Count)).Select(index => (byte)(index * 37 % 256))];
    byte[] sent2 = [.. Enumerable.Range(0, link.Split.ByteCount(User.Two, Count)).Select(index => (byte)(index * 91 % 256))];
    (Iq[] x1, Iq[] x2, byte[] bits1, byte[] bits2) = (new Iq[Count], new Iq[Count], new byte[sent1.Length], new byte[sent2.Length]);
    link.Transmitter1.Modulate(sent1, x1);
    link.Transmitter2.Modulate(sent2, x2);
    link.Receiver.Detect(x1.Zip(x2, (one, two) => new Iq(one.I + (two.I / 2), one.Q + (two.Q / 2))).ToArray(), bits1, bits2);
    return sent1.SequenceEqual(bits1) && sent2.SequenceEqual(bits2);
}

[NomaSumRate(16)]
internal readonly partial struct Adaptive;
