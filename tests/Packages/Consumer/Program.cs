using System;
using System.Linq;
using Noma;
using Noma.Radio;
using Noma.Simulation;
using RadioLibrary;
using ReleasedLibrary;

// The reference rate of (8, 8) at 40 dB is 2.2095e-3.
double ber = new ExactBer(new(Scheme.Noma, new(8, 8), Channel.Rayleigh(2, 2))).At(40).Total;
bool works = RoundTrips(Uplink.Design(1, 0.5)) && RoundTrips(Adaptive.Design(1, 0.5)) && RoundTrips(ReleasedPair.Design(1, 0.5)) && Math.Abs(ber - 2.2095e-3) < 1e-5 && BurstArrives();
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
    Iq[] y = [.. x1.Zip(x2, (one, two) => new Iq(one.I + (two.I / 2), one.Q + (two.Q / 2)))];
    float[] distances = [.. y.Select(_ => (float)link.Distance)];
    return Receives(link.Receiver)
        && Receives(new SubcarrierReceiver<TScheme>(link.Split, distances, [.. y.Select(_ => link.Coarse)]))
        && Receives(new MimoReceiver<TScheme>(link.Split, [new((float)link.Weight1, 0)], [new((float)link.Weight2 / 2, 0)]))
        && Receives(new JointReceiver<TScheme>(link.Split, link.Precoder1, link.Precoder2 / 2));

    bool Receives<TReceiver>(TReceiver receiver)
        where TReceiver : IReceiver, allows ref struct
    {
        (sbyte[] llr1, sbyte[] llr2) = (new sbyte[8 * sent1.Length], new sbyte[8 * sent2.Length]);
        receiver.Detect(y, bits1, bits2);
        receiver.Demap(y, distances[0] * distances[0] / 10, llr1, llr2);
        return sent1.SequenceEqual(bits1) && sent2.SequenceEqual(bits2) && Agree(llr1, sent1) && Agree(llr2, sent2);
    }
}

static bool BurstArrives()
{
    (Iq[] samples, bool arrived) = (new Iq[BurstFormat.Samples], false);
    new BurstTransmitter<Adaptive>(new(4, 4), User.Two).Write("hello"u8, isLast: true, samples);
    var receiver = new BurstReceiver<Adaptive>(new(4, 4), burst => arrived = burst.Of(User.Two).Payload.Span.SequenceEqual("hello"u8));
    receiver.Push(samples);
    receiver.Finish();
    return arrived;
}

static bool Agree(sbyte[] llrs, byte[] bits) => llrs.Index().All(llr => Math.Sign(llr.Item) == 1 - (2 * ((bits[llr.Index / 8] >> (7 - (llr.Index % 8))) & 1)));

[NomaSumRate(16)]
internal readonly partial struct Adaptive;
