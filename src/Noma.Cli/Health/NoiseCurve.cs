using MathNet.Numerics;

namespace Noma.Cli.Health;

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
    private readonly double _distance;

    public NoiseCurve(ReceivedLink link)
    {
        (_link, _distance) = (link, link.Distance);
        (byte[] One, byte[] Two) sent = (Bits(User.One), Bits(User.Two));
        (Iq[] clean, Iq[] noise) = (link.Samples(link.LevelsOf(sent, Symbols)), new Iq[Symbols * link.Channels]);
        new RandomSource(1).FillGaussian(noise, 1);
        _points = [.. Enumerable.Range(-8, 20).Select(step => Math.Pow(link.Spacing, 2) * Math.Pow(2, step / 2.0)).Select(variance =>
        {
            (Iq[] samples, float size) = (new Iq[clean.Length], (float)Math.Sqrt(variance));
            for (int index = 0; index < samples.Length; index++)
            {
                samples[index] = clean[index] + (size * noise[index]);
            }

            (byte[] one, byte[] two) = link.Bits(samples);
            return new Point(variance, link.Miss(samples), [Difference(sent.One, one), Difference(sent.Two, two)]);
        })];

        byte[] Bits(User user)
        {
            byte[] bits = new byte[link.Split.ByteCount(user, Symbols)];
            new Random((int)user).NextBytes(bits);
            return bits;
        }
    }

    /// <summary>Gives the share of bits that differ.</summary>
    public static double Difference(byte[] first, byte[] second)
    {
        long count = 0;
        for (int index = 0; index < first.Length; index++)
        {
            count += int.PopCount(first[index] ^ second[index]);
        }

        return count / Math.Max(8.0 * first.Length, 1);
    }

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
            : miss > _points[^1].Miss ? 0.5
            : Between(variance, point => point.Variance, point => point.Rates[user]);
    }

    /// <summary>Gives the miss at which a user's rate reaches a limit.</summary>
    public double MissAt(int user, double rate) => _points[0].Rates[user] > rate && Rate(user, 0) > rate ? 0 : Between(rate, point => point.Rates[user], point => point.Miss);

    /// <summary>Gives the N0 behind a miss.</summary>
    public double Variance(double miss) => miss < _points[0].Miss ? _points[0].Variance * miss / _points[0].Miss : Between(miss, point => point.Miss, point => point.Variance);

    private double Tail(double variance) => _distance == 0 ? 1 : SpecialFunctions.Erfc(_distance / Math.Sqrt(variance)) + double.Epsilon;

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
    private sealed record Point(double Variance, double Miss, double[] Rates);
}
