// Sends coded data from both users over a frequency-selective OFDM channel, and decodes it from hard and from soft decisions.
using System.Numerics;
using Noma;
using Samples;

const int Subcarriers = 1200;
const int Frames = 100;
const int Taps = 12;

var air = new Air(seed: 1);
(Iq[] precoders1, Iq[] precoders2, Iq[] x1, Iq[] x2) = (new Iq[Subcarriers], new Iq[Subcarriers], new Iq[Subcarriers], new Iq[Subcarriers]);
(float[] distances, User[] coarse) = (new float[Subcarriers], new User[Subcarriers]);
(int coded1, int coded2) = (Subcarriers * Uplink.Split.BitsPerSymbol(User.One), Subcarriers * Uplink.Split.BitsPerSymbol(User.Two));
(byte[] bits1, byte[] bits2, sbyte[] llr1, sbyte[] llr2) = (new byte[coded1 / 8], new byte[coded2 / 8], new sbyte[coded1], new sbyte[coded2]);

Console.WriteLine("Bit error rate after decoding\nSNR (dB)  user 1 hard  user 1 soft  user 2 hard  user 2 soft");
for (int snrDb = 12; snrDb <= 20; snrDb += 2)
{
    float noiseVariance = MathF.Pow(10, -snrDb / 10f);
    double[] rates = new double[4];
    for (int frame = 0; frame < Frames; frame++)
    {
        // Each subcarrier gets its own precoders, distance and coarse user.
        (Iq[] h1, Iq[] h2) = (Response(), Response());
        Uplink.Design(h1, h2, precoders1, precoders2, distances, coarse);

        (byte[] data1, byte[] data2) = (air.Bytes(Coding.DataBytes(coded1)), air.Bytes(Coding.DataBytes(coded2)));
        new SubcarrierTransmitter<Uplink>(User.One, precoders1).Modulate(Coding.Encode(data1), x1);
        new SubcarrierTransmitter<Uplink>(User.Two, precoders2).Modulate(Coding.Encode(data2), x2);
        Iq[] y = air.Receive(n => h1[n], x1, n => h2[n], x2, noiseVariance);

        var receiver = new SubcarrierReceiver<Uplink>(distances, coarse);
        receiver.Detect(y, bits1, bits2);
        receiver.Demap(y, noiseVariance, llr1, llr2);
        foreach ((int column, (sbyte[] llrs, byte[] data)) in new[] { (Signs(bits1), data1), (llr1, data1), (Signs(bits2), data2), (llr2, data2) }.Index())
        {
            rates[column] += Coding.ErrorRate(llrs, data) / Frames;
        }
    }

    Console.WriteLine($"{snrDb,8}{string.Concat(rates.Select(rate => rate == 0 ? "    no errors" : $"{rate,13:0.0e+0}"))}");
    if (rates[1] >= rates[0] || rates[3] >= rates[2])
    {
        return 1;
    }
}

return 0;

// Rayleigh taps of equal mean power, seen through a 2,048-point FFT.
Iq[] Response()
{
    Complex[] taps = [.. Enumerable.Range(0, Taps).Select(_ => air.Gaussian(1.0 / Taps))];
    return [.. Enumerable.Range(0, Subcarriers).Select(n => (Iq)taps.Select((tap, index) => tap * Complex.FromPolarCoordinates(1, -Math.Tau * n * 8 * index / 2048)).Aggregate(Complex.Add))];
}

static sbyte[] Signs(byte[] bits) => [.. Air.Unpacked(bits).Select(bit => (sbyte)(1 - (2 * bit)))];

[NomaPair(4, 2)]
internal readonly partial struct Uplink;
