namespace Noma.Runtime.Tests.Coding;

/// <summary>Both users' LLRs of a block of samples, as floats and as bytes at the default scales.</summary>
internal sealed record Demapped((float[], float[]) Floats, (sbyte[], sbyte[]) Bytes)
{
    public static Demapped By<TReceiver>(TReceiver receiver, Iq[] samples, float variance)
        where TReceiver : IReceiver, allows ref struct
    {
        (float[] One, float[] Two) floats = Signals.Outputs(receiver.Split, CodedLink.Symbols, float.NaN);
        (sbyte[] One, sbyte[] Two) bytes = Signals.Outputs(receiver.Split, CodedLink.Symbols, sbyte.MinValue);
        receiver.Demap(samples, variance, floats.One, floats.Two);
        receiver.Demap(samples, variance, bytes.One, bytes.Two);
        return new(floats, bytes);
    }
}

/// <summary>Measures what byte LLRs cost a decoder. Every run sees the same data, channels and noise.</summary>
/// <param name="split">The sizes.</param>
/// <param name="receive">Takes both users' PAM levels and N0 through a channel and a receiver.</param>
internal sealed class CodedLink(Split split, Func<Random, Iq[], Iq[], float, Demapped> receive)
{
    public const int Symbols = 1200;

    public static Complex Gaussian(Random random, double variance) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-variance * Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());

    /// <summary>Draws 12 Rayleigh taps of equal power, and gives their response on each subcarrier.</summary>
    public static Iq[] Response(Random random)
    {
        Complex[] taps = Signals.Many(12, () => Gaussian(random, 1.0 / 12));
        return [.. Enumerable.Range(0, Symbols).Select(n =>
        {
            var turn = Complex.FromPolarCoordinates(1, -Math.Tau * n / 256);
            return taps.Aggregate((sum, tap) => (sum * turn) + tap).ToIq();
        })];
    }

    /// <summary>Finds how many dB more bytes need than floats, where a user's decoded error rate is about 3e-3.</summary>
    public double LossDb(User user)
    {
        int blocks = 200 / split.Bits(user);
        (double low, double high) = (-10, 50);
        while (high - low > 0.1)
        {
            double middle = (low + high) / 2;
            (low, high) = Rates(user, middle, high - low > 4 ? 3 : blocks / 5).Floats > 3e-3 ? (middle, high) : (low, middle);
        }

        (double floats, double bytes) = Rates(user, low, blocks);
        double perDb = 2 * Math.Log(Rates(user, low - 0.5, blocks).Floats / floats);
        double loss = Math.Log(bytes / floats) / perDb;

        // The curve is straight over a short way only. So a large loss is measured again, from where it led.
        for (double rest = loss; Math.Abs(rest) > 0.1; loss += rest)
        {
            rest = 0.5 * Math.Log(Rates(user, low + loss, blocks).Bytes / floats) / perDb;
        }

        return loss;
    }

    private (double Floats, double Bytes) Rates(User user, double snrDb, int blocks)
    {
        (double floats, double bytes) = (0, 0);
        var random = new Random(1);
        for (int block = 0; block < blocks; block++)
        {
            (int[], int[]) data = (ReferenceCode.Data(random, 2 * split.Bits(User.One) * Symbols), ReferenceCode.Data(random, 2 * split.Bits(User.Two) * Symbols));
            Demapped llrs = receive(random, Levels(User.One, data.Item1), Levels(User.Two, data.Item2), (float)Math.Pow(10, -snrDb / 10));
            floats += ReferenceCode.Errors(llrs.Floats.Of(user), data.Of(user));
            bytes += ReferenceCode.Errors(Array.ConvertAll(llrs.Bytes.Of(user), llr => (float)llr), data.Of(user));
        }

        return (floats / (blocks * split.Bits(user) * Symbols), bytes / (blocks * split.Bits(user) * Symbols));
    }

    private Iq[] Levels(User user, int[] data)
    {
        var levels = new Iq[Symbols];
        new Transmitter<AnyPair>(split, user, 1).Modulate(ReferenceCode.Encode(data), levels);
        return levels;
    }
}
