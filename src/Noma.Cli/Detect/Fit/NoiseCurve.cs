using System.Numerics.Tensors;
using MathNet.Numerics;
using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>
/// What white noise does to a link, found by simulation. A <i>miss</i> is the mean squared distance from a sample to the point that it is
/// decided as. It reads below N0 once decisions go wrong, so only such a curve turns it into error rates.
/// </summary>
internal sealed class NoiseCurve
{
    private const int Symbols = 4096;

    /// <summary>The fewest errors from which a rate is scaled down to weaker noise.</summary>
    private const int SureErrors = 40;

    private readonly Point[] _points;
    private readonly ReceivedLink _link;

    public NoiseCurve(ReceivedLink link)
    {
        (_link, Distance) = (link, link.Distance);
        (byte[] One, byte[] Two) sent = (new byte[link.Split.ByteCount(User.One, Symbols)], new byte[link.Split.ByteCount(User.Two, Symbols)]);
        Array.ForEach([sent.One, sent.Two], new Random(1).NextBytes);
        (Iq[] clean, Iq[] noise) = (link.Samples(link.LevelsOf(sent, Symbols)), new Iq[Symbols * link.Channels]);
        new RandomSource(1).FillGaussian(noise, 1);

        // Steps of 1.5 dB cover the fine user's errors, and steps of 6 dB go on until the noise is stronger than the sum.
        // They start lower where points of the sum lie closer than the fine user's own, by up to 30 dB.
        int closer = (int)Math.Clamp(2 * Math.Log2(link.Unit / (Distance * Distance)), 0, 20);
        IEnumerable<double> variances = Enumerable.Range(-8 - closer, 40 + closer).Select(step => link.Unit * Math.Pow(2, step < 6 ? step / 2.0 : (2 * step) - 9));
        _points = [.. variances.TakeWhile(variance => variance < 16).Select(variance =>
        {
            var samples = new Iq[clean.Length];
            TensorPrimitives.MultiplyAdd(Parts.Of(noise), (float)Math.Sqrt(variance), Parts.Of(clean), Parts.Of(samples));
            (byte[], byte[]) decided = link.Bits(samples);
            return new Point(variance, link.Mse(samples), [Difference(sent, decided, 0), Difference(sent, decided, 1)]);
        })];
    }

    public double Distance { get; }

    /// <summary>Gives the share of a user's bits that differ.</summary>
    public static double Difference((byte[] One, byte[] Two) first, (byte[] One, byte[] Two) second, int user) =>
        (user == 0 ? (first.One, second.One) : (first.Two, second.Two)) is ([_, ..] left, var right)
            ? TensorPrimitives.HammingBitDistance<byte>(left, right) / (8.0 * left.Length)
            : 0;

    /// <summary>Gives the error rate of user 1 (0) or user 2 (1) at a miss.</summary>
    public double Rate(int user, double miss)
    {
        int sure = Array.FindIndex(_points, point => point.Rates[user] * Symbols * _link.Split.BitsPerSymbol(user == 0 ? User.One : User.Two) >= SureErrors);
        if (sure < 0)
        {
            return 0;
        }

        // Below that the rate falls as the tail of the noise does.
        double variance = Variance(miss);
        return variance <= _points[sure].Variance ? _points[sure].Rates[user] * Tail(variance) / Tail(_points[sure].Variance)
            : miss > _points[^1].Mse ? 0.5
            : Between(variance, point => point.Variance, point => point.Rates[user]);
    }

    /// <summary>Gives the N0 behind a miss.</summary>
    private double Variance(double miss) =>
        miss < _points[0].Mse ? _points[0].Variance * miss / _points[0].Mse : Between(miss, point => point.Mse, point => point.Variance);

    private double Tail(double variance) => Distance == 0 ? 1 : SpecialFunctions.Erfc(Distance / Math.Sqrt(variance)) + double.Epsilon;

    /// <summary>Interpolates on logarithmic axes, and holds the value at each end.</summary>
    private double Between(double x, Func<Point, double> from, Func<Point, double> to)
    {
        int above = Array.FindIndex(_points, point => from(point) >= x);
        if (above <= 0 || from(_points[above - 1]) == 0)
        {
            return to(above < 0 ? _points[^1] : _points[above]);
        }

        (Point low, Point high) = (_points[above - 1], _points[above]);
        double share = Math.Log(x / from(low)) / Math.Log(from(high) / from(low));
        return Math.Pow(to(low), 1 - share) * Math.Pow(to(high), share);
    }

    /// <summary>One simulated N0, with its miss and both users' error rates.</summary>
    private sealed record Point(double Variance, double Mse, double[] Rates);
}
