using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Noma.Simulation.Tests;

public sealed class RandomSourceTests
{
    [Fact]
    public void Noise_has_Gaussian_tails_and_Rayleigh_fades()
    {
        const int Rounds = 10_000;
        double[] sigmas = [0.5, 1, 2, 3, 4, 5];
        double[] fades = [1e-6, 1e-4, 1e-2, 1];
        (long[] beyond, long[] below, long[] quadrants) = (new long[sigmas.Length], new long[fades.Length], new long[4]);
        var random = new RandomSource(3);
        Iq[] samples = new Iq[4099];
        for (int round = 0; round < Rounds; round++)
        {
            random.FillGaussian(samples, 2);
            foreach ((float i, float q) in samples)
            {
                quadrants[(i < 0 ? 1 : 0) + (q < 0 ? 2 : 0)]++;
                for (int index = 0; index < sigmas.Length; index++)
                {
                    beyond[index] += (Math.Abs(i) > sigmas[index] ? 1 : 0) + (Math.Abs(q) > sigmas[index] ? 1 : 0);
                    below[index % 4] += index < 4 && (i * i) + (q * q) < 2 * fades[index] ? 1 : 0;
                }
            }
        }

        double count = (double)Rounds * samples.Length;
        Assert.All(sigmas.Zip(beyond), tail => AssertCount(2 * count * SpecialFunctions.Erfc(tail.First / Math.Sqrt(2)), tail.Second));
        Assert.All(fades.Zip(below), fade => AssertCount(count * (1 - Math.Exp(-fade.First)), fade.Second));
        Assert.All(quadrants, seen => AssertCount(count / 4, seen));
    }

    [Theory]
    [InlineData(0u, 0u)]
    [InlineData(0u, 0x1234_5678u)]
    [InlineData(0x0000_1234u, 0xFFFF_FFFFu)]
    [InlineData(0x7FFF_FFF0u, 0u)]
    [InlineData(0xFFFF_FFFEu, 0xFFFF_FFFFu)]
    public void The_radius_is_precise_at_both_ends(uint high, uint low)
    {
        double v = ((high >> 1) + (((low >> 1) | 1) / Math.Pow(2, 31))) / Math.Pow(2, 32);
        TestData.AssertNear(-Math.Log(v), RandomSource.Exponential(Vector256.Create(high), Vector256.Create(low))[0], 5e-7);
        TestData.AssertNear(2 * Math.Atanh(v / (2 - v)), RandomSource.Exponential(Vector256.Create(high | 1), Vector256.Create(low))[0], 5e-7);
    }

    [Fact]
    public void Every_byte_value_is_equally_likely_in_every_place()
    {
        var random = new RandomSource(1);
        byte[] bytes = new byte[45];
        int[,] seen = new int[45, 256];
        for (int round = 0; round < 256 * 200; round++)
        {
            random.Fill(bytes);
            foreach ((int place, byte value) in bytes.Index())
            {
                seen[place, value]++;
            }
        }

        // Chi-squared with 45·255 degrees of freedom.
        Assert.Equal(45 * 255, seen.Cast<int>().Sum(count => Math.Pow(count - 200, 2) / 200), 4 * Math.Sqrt(2 * 45 * 255));
    }

    private static void AssertCount(double expected, long actual) => Assert.Equal(expected, actual, 4 * Math.Sqrt(expected));
}
