using Noma.Cli.Links;

namespace Noma.Cli.Throughput;

/// <summary>The equal rates of capacity, FDMA and TDMA. The last two get the designs' code and margin, and up to 4096-QAM.</summary>
internal sealed class Rivals(Iq[] h1, Iq[] h2, CodedGoal goal)
{
    private const int Bisections = 16;

    private static readonly int[] Sizes = [2, 4, 8, 16, 32, 64];

    private readonly float[][] _magnitudes = [.. new[] { h1, h2 }.Select(channels => Array.ConvertAll(channels, h => MathF.Sqrt(h.MagnitudeSquared())))];
    private readonly User[] _coarse = [.. h1.Select(_ => User.One)];

    /// <summary>Gives the rate of Gaussian inputs at constant powers, with no margin.</summary>
    public Offer Capacity()
    {
        double Mean(Func<float, float, double> snr) => _magnitudes[0].Zip(_magnitudes[1], snr).Average(each => Math.Log2(1 + each));
        return new(Math.Min(Math.Min(Mean((one, _) => one * one), Mean((_, two) => two * two)), Mean((one, two) => (one * one) + (two * two)) / 2));
    }

    /// <summary>
    /// Finds the split of the band or of the time that gives equal rates.
    /// A user's whole power goes into its part of the band, but a turn in time adds none.
    /// </summary>
    public Offer Orthogonal(bool splitsBand)
    {
        (double low, double high, Offer best) = (0, 1, new(-1));
        for (int step = 0; step < Bisections; step++)
        {
            double share = (low + high) / 2;
            ((double Bits, int Size) one, (double Bits, int Size) two) = (Alone(0, splitsBand ? share : 1), Alone(1, splitsBand ? 1 - share : 1));
            (double rate1, double rate2) = (share * one.Bits, (1 - share) * two.Bits);
            (low, high) = rate1 < rate2 ? (share, high) : (low, share);
            best = Math.Min(rate1, rate2) > best.Rate
                ? new(Math.Min(rate1, rate2)) { Share1 = share, Sizes = new(one.Size, two.Size), Powers = (1, 1), CodeRates = (one.Bits / Bits(one.Size), two.Bits / Bits(two.Size)) }
                : best;
        }

        return best;
    }

    private static int Bits(int size) => new Split(size, 1).BitsPerSymbol(User.One);

    private (double Bits, int Size) Alone(int user, double band) => Sizes.Select(size =>
    {
        // The magnitudes stand for the distances, so the noise takes on the QAM's mean power.
        double bits = new SubcarrierReceiver<AnyPair>(new(size, 1), _magnitudes[user], _coarse).AchievableRates(band * Qam.MeanPower(size)).Rate1;
        return (Bits: Bits(size) * goal.CodeRateFor(bits / Bits(size)), Size: size);
    }).MaxBy(each => each.Bits);
}
