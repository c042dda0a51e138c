using Noma.Radio;
using Xunit.Abstractions;

namespace Noma.Runtime.Tests;

public sealed class IterationTests(ITestOutputHelper output)
{
    private const int Bytes = 599;
    private const int Bits = 16 * (Bytes + 1);
    private const int Count = Bits / 4;

    [Fact]
    public void Feeding_the_decoders_back_saves_what_the_docs_say_at_equal_powers_on_one_antenna()
    {
        (double once, double iterated) = (Needed(rounds: 1), Needed(rounds: 8));
        output.WriteLine($"(4, 4) on Rayleigh subcarriers needs {once} dB for each user with one round, and {iterated} dB with eight.");
        Assert.Equal((22, 16.5), (once, iterated));
    }

    /// <summary>Finds the least SNR, in steps of 0.5 dB, at which the decoded bit error rate is at most 1e-3.</summary>
    private static double Needed(int rounds) => Enumerable.Range(24, 50).Select(halves => halves / 2.0)
        .First(snrDb => Enumerable.Range(0, 4).Sum(seed => Errors(new(seed), snrDb, rounds)) <= 1e-3 * 4 * 2 * 8 * Bytes);

    private static int Errors(Random random, double snrDb, int rounds)
    {
        (byte[][] data, int[] order) = (Signals.Many(2, () => random.Bytes(Bytes)), [.. Enumerable.Range(0, Bits)]);
        random.Shuffle(order);
        float variance = (float)Math.Pow(10, -snrDb / 10);
        (Iq[][] gains, Iq[] samples) = (Signals.Many(2, () => Signals.Many(Count, () => Gaussian(0.1))), Signals.Many(Count, () => Gaussian(variance)));
        for (int user = 0; user < 2; user++)
        {
            (byte[] coded, Iq[] points) = (new byte[Bits / 8], new Iq[Count]);
            ConvolutionalCode.Encode(data[user], coded);
            new SubcarrierTransmitter<Even>(Checks.Users[user], gains[user]).Modulate(Model.Pack([.. order.Select(bit => Model.BitAt(coded, bit))], 1), points);
            samples = [.. samples.Zip(points, (sum, point) => sum + point)];
        }

        (sbyte[][] priors, sbyte[][] llrs, byte[][] decoded) = (Signals.Many(2, () => new sbyte[Bits]), Signals.Many(2, () => new sbyte[Bits]), Signals.Many(2, () => new byte[Bytes]));
        var decoder = new SoftDecoder(Bytes);
        for (int round = 0; round < rounds; round++)
        {
            new MimoReceiver<Even>(gains[0], gains[1]).DemapExtrinsic(samples, variance, priors[0], priors[1], llrs[0], llrs[1]);
            for (int user = 0; user < 2; user++)
            {
                sbyte[] block = [.. llrs[user]];
                Array.Sort(order.ToArray(), block);
                decoder.Decode(block, decoded[user], block);
                priors[user] = Array.ConvertAll(order, bit => block[bit]);
            }
        }

        return OutsideUplink.Errors([.. decoded[0], .. decoded[1]], [.. data[0], .. data[1]]);

        Iq Gaussian(double power) => Complex.FromPolarCoordinates(Math.Sqrt(-power * Math.Log(1 - random.NextDouble())), random.Between(0, Math.Tau)).ToIq();
    }
}
