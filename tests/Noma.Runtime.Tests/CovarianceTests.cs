using Xunit.Abstractions;

namespace Noma.Runtime.Tests;

/// <summary>Covariances from the residuals of <see cref="Pilots.Estimate(ReadOnlySpan{Iq}, ReadOnlySpan{Iq}, ReadOnlySpan{Iq})"/>, judged by the true one.</summary>
public sealed class CovarianceTests(ITestOutputHelper output)
{
    private const int Draws = 60;

    public static TheoryData<int> Antennas => [4, 8, 16, 32, 64];

    [Theory]
    [MemberData(nameof(Antennas))]
    public void The_shrunk_covariance_keeps_the_variance_near_1_and_nearly_all_the_SINR(int antennas)
    {
        (double Variance, double LossDb)[] all =
        [
            .. from pilots in (int[])[6, 12, 24, antennas + 2, 2 * antennas, 4 * antennas]
               from db in (int[])[-100, 0, 10, 20, 40]
               select Judge(antennas, pilots, db, (residuals, matrix) => Interference.Covariance(residuals, antennas, pilots, 1, matrix)),
        ];
        output.WriteLine($"Variance {all.Min(each => each.Variance):F2} to {all.Max(each => each.Variance):F2}, loss up to {all.Max(each => each.LossDb):F2} dB");
        Assert.All(all, each => Assert.InRange(each.Variance, 1 / 2.5, 2.5));
        Assert.All(all, each => Assert.InRange(each.LossDb, 0, 2));
    }

    /// <summary>Without a load, these variances are from a million up.</summary>
    [Theory]
    [InlineData(16, 12)]
    [InlineData(16, 16)]
    [InlineData(16, 17)]
    [InlineData(64, 24)]
    [InlineData(8, 6)]
    public void The_plain_mean_is_loaded_where_fitted_residuals_are_too_few(int antennas, int pilots)
    {
        (double variance, double lossDb) = Judge(antennas, pilots, 20, (residuals, matrix) => Interference.Covariance(residuals, antennas, matrix));
        output.WriteLine($"Variance {variance:F2}, loss {lossDb:F2} dB");
        Assert.InRange(variance, 0.5, 5);
        Assert.InRange(lossDb, 0, 3);
    }

    /// <summary>Gives the mean true variance of user 1's output, and its mean SINR against that of the true covariance, I + g·gᴴ.</summary>
    private static (double Variance, double LossDb) Judge(int antennas, int pilots, double interferenceDb, Action<Iq[], Iq[]> estimate)
    {
        var random = new RandomSource((ulong)((antennas * 1000) + pilots));
        (Iq[] pilots1, Iq[] pilots2, Iq[] matrix, Iq[] combined) = (new Iq[pilots], new Iq[pilots], new Iq[antennas * antennas], new Iq[2 * antennas]);
        Pilots.Orthogonal(pilots1, pilots2);
        Iq[] identity = [.. Enumerable.Range(0, antennas * antennas).Select(place => new Iq(place % (antennas + 1) == 0 ? 1 : 0, 0))];
        (double variances, double shares) = (0, 0);
        for (int draw = 0; draw < Draws; draw++)
        {
            (Iq[] gains1, Iq[] gains2, Iq[] interferer, Iq[] symbols) = (Draw(antennas, 10), Draw(antennas, 10), Draw(antennas, Math.Pow(10, interferenceDb / 10)), Draw(pilots, 1));
            estimate([.. Enumerable.Range(0, antennas).SelectMany(antenna =>
            {
                Iq[] received = [.. Draw(pilots, 1).Select((noise, n) => (gains1[antenna] * pilots1[n]) + (gains2[antenna] * pilots2[n]) + (interferer[antenna] * symbols[n]) + noise)];
                GainEstimate fit = Pilots.Estimate(received, pilots1, pilots2);
                return received.Select((sample, n) => (Iq)(sample - (fit.Gain1 * pilots1[n]) - (fit.Gain2 * pilots2[n])));
            })], matrix);

            // Combining the identity gives the weights.
            new Combiner(gains1, gains2, antennas, matrix, new Iq[Combiner.RoomLength(antennas, 1)]).Combine(identity, combined);
            Iq[] weights = [.. combined.Take(antennas).Select(weight => weight.Conjugate())];
            double variance = Overlap(weights, weights, root: true) + Overlap(weights, interferer);
            double best = Overlap(gains1, gains1, root: true) - (Overlap(gains1, interferer) / (1 + Overlap(interferer, interferer, root: true)));
            (variances, shares) = (variances + variance, shares + (Overlap(weights, gains1) / variance / best));
        }

        return (variances / Draws, -10 * Math.Log10(shares / Draws));

        Iq[] Draw(int count, double variance)
        {
            var values = new Iq[count];
            random.FillGaussian(values, variance);
            return values;
        }
    }

    /// <summary>Gives |aᴴb|², or its root.</summary>
    private static double Overlap(Iq[] a, Iq[] b, bool root = false) => Math.Pow(a.Zip(b, (x, y) => (Complex)x.Conjugate() * (Complex)y).Aggregate(Complex.Add).Magnitude, root ? 1 : 2);
}
