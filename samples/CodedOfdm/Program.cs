// Sends coded data from both users over a frequency-selective OFDM channel, and decodes it from hard and from soft decisions, with Theorem 1's
// design and with shared power.
using System.Numerics;
using Noma;
using Samples;

const int Subcarriers = 1200;
const int Frames = 200;
const int Taps = 12;

var air = new Air(seed: 1);
(Iq[] precoders1, Iq[] precoders2, Iq[] x1, Iq[] x2) = (new Iq[Subcarriers], new Iq[Subcarriers], new Iq[Subcarriers], new Iq[Subcarriers]);
(float[] distances, User[] coarse) = (new float[Subcarriers], new User[Subcarriers]);
(int coded1, int coded2) = (Subcarriers * Uplink.Split.BitsPerSymbol(User.One), Subcarriers * Uplink.Split.BitsPerSymbol(User.Two));
(byte[] bits1, byte[] bits2, sbyte[] llr1, sbyte[] llr2) = (new byte[coded1 / 8], new byte[coded2 / 8], new sbyte[coded1], new sbyte[coded2]);

(Iq[] H1, Iq[] H2)[] channels = [.. Enumerable.Range(0, Frames).Select(_ => (Response(), Response()))];
List<double[]> table = [];
Console.WriteLine("Bit error rate after decoding\n          Theorem 1, hard           Theorem 1, soft           shared power, soft\nSNR (dB)" + string.Concat(Enumerable.Repeat("       user 1       user 2", 3)));
for (int snrDb = 10; snrDb <= 20; snrDb++)
{
    double[] rates = new double[6];
    foreach ((Iq[] h1, Iq[] h2) in channels)
    {
        // Each subcarrier gets its own precoders, distance and coarse user.
        Uplink.Design(h1, h2, precoders1, precoders2, distances, coarse);
        double[] plain = Send(h1, h2, snrDb, alsoHard: true);
        Uplink.DesignShared(h1, h2, precoders1, precoders2, distances, coarse);
        rates = [.. rates.Zip([.. plain, .. Send(h1, h2, snrDb, alsoHard: false)], (sum, rate) => sum + (rate / Frames))];
    }

    table.Add(rates);
    Console.WriteLine($"{snrDb,8}{string.Concat(rates.Select(rate => rate == 0 ? "    no errors" : $"{rate,13:0.0e+0}"))}");
}

double[] gains = [.. Enumerable.Range(0, 4).Select(column => Crossing(column) - Crossing(column + 2))];
Console.WriteLine($"At a rate of 1e-2, soft decisions gain the users {gains[0]:F1} and {gains[1]:F1} dB. Shared power gains them {gains[2]:F1} and {gains[3]:F1} dB more.");
return gains.All(gain => gain > 0) ? 0 : 1;

// Sends one frame with the last design, and gives both users' rates: from hard decisions if asked, and then from soft ones.
double[] Send(Iq[] h1, Iq[] h2, int snrDb, bool alsoHard)
{
    float noiseVariance = MathF.Pow(10, -snrDb / 10f);
    (byte[] data1, byte[] data2) = (air.Bytes(Coding.DataBytes(coded1)), air.Bytes(Coding.DataBytes(coded2)));
    new SubcarrierTransmitter<Uplink>(User.One, precoders1).Modulate(Coding.Encode(data1), x1);
    new SubcarrierTransmitter<Uplink>(User.Two, precoders2).Modulate(Coding.Encode(data2), x2);
    Iq[] y = air.Receive(n => h1[n], x1, n => h2[n], x2, noiseVariance);

    var receiver = new SubcarrierReceiver<Uplink>(distances, coarse);
    receiver.Detect(y, bits1, bits2);
    receiver.Demap(y, noiseVariance, llr1, llr2);
    double[] soft = [Coding.ErrorRate(llr1, data1), Coding.ErrorRate(llr2, data2)];
    return alsoHard ? [Coding.ErrorRate(Signs(bits1), data1), Coding.ErrorRate(Signs(bits2), data2), .. soft] : soft;
}

// Finds the row, with a fraction, at which a column falls through 1e-2.
double Crossing(int column)
{
    int row = Math.Min(table.FindLastIndex(rates => rates[column] > 1e-2), table.Count - 2);
    return row + (Math.Log(table[row][column] / 1e-2) / Math.Log(table[row][column] / table[row + 1][column]));
}

// Rayleigh taps of equal mean power, seen through a 2,048-point FFT.
Iq[] Response()
{
    Complex[] taps = [.. Enumerable.Range(0, Taps).Select(_ => air.Gaussian(1.0 / Taps))];
    return [.. Enumerable.Range(0, Subcarriers).Select(n => (Iq)taps.Select((tap, index) => tap * Complex.FromPolarCoordinates(1, -Math.Tau * n * 8 * index / 2048)).Aggregate(Complex.Add))];
}

static sbyte[] Signs(byte[] bits) => [.. Air.Unpacked(bits).Select(bit => (sbyte)(1 - (2 * bit)))];

[NomaPair(4, 2)]
internal readonly partial struct Uplink;
