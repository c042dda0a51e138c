namespace Noma.Radio.Tests;

public sealed class DemappingTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    public void LLRs_and_soft_points_equal_those_of_all_points(int bits)
    {
        var random = new Random(bits);
        (Equalized cells, Noise noise, Plane llrs, SoftSymbols points) = (new(), new(1), SoftMapper.NewPlane(), new());
        noise.Reset(Bench.Patterns[0]);
        Array.Fill(cells.Precisions.Values, 5);
        Enumerable.Range(0, 88).ToList().ForEach(symbol => cells.Estimates[0, symbol] = new((3 * random.NextSingle()) - 1.5f, (3 * random.NextSingle()) - 1.5f));
        SoftMapper.Demap(cells, noise, bits, llrs);
        SoftMapper.Map(llrs, 1, SoftMapper.NewPlane(), bits, Bench.Patterns[0], points);
        int[] labels = [.. Enumerable.Range(0, 1 << bits)];
        Assert.All(Enumerable.Range(0, 88), symbol =>
        {
            double[] expected = [.. Enumerable.Range(0, bits).Select(bit => 5 * (Least(bit, -1) - Least(bit, 1)))];
            Assert.All(expected.Index(), llr => Assert.Equal(llr.Item, llrs.Values[SoftMapper.PlaceOf((48 * symbol * bits) + llr.Index, bits)], 1e-3));
            double[] chances = [.. labels.Select(label => expected.Select((llr, bit) => 1 / (1 + Math.Exp(-llr * Sign(label, bit)))).Aggregate((product, chance) => product * chance))];
            Assert.InRange((labels.Aggregate(Complex.Zero, (sum, label) => sum + (chances[label] * Point(label))) - points.Means[0, symbol]).Magnitude, 0, 0.05);
            Assert.Equal(labels.Sum(label => chances[label] * Math.Pow(Point(label).Magnitude, 2)), points.Powers.Row(0)[symbol], 0.05);

            double Least(int bit, int sign) => labels.Where(label => Sign(label, bit) == sign).Min(label => Math.Pow((cells.Estimates[0, symbol] - Point(label)).Magnitude, 2));
        });

        int Sign(int label, int bit) => 1 - (2 * ((label >> (bits - 1 - bit)) & 1));

        int Agc(int label, int bit) => Sign(label, bit) * (bit + 2 >= bits ? 1 : (1 << ((bits - 1 - bit) / 2)) - Agc(label, bit + 2));

        Complex Point(int label) => new Complex(Agc(label, 0), Agc(label, 1)) / Math.Sqrt(2 * ((1 << bits) - 1) / 3.0);
    }

    [Fact]
    public void The_joint_demapper_separates_users_of_equal_power_on_two_antennas()
    {
        Iq[][] sent = [Page.Burst(User.One, 4, 1, [1]), Page.Burst(User.Two, 2, 1, [2])];
        Iq[][] gains = [[new(1, 0), new(0, 1)], [new(1, 0), new(0, -1)]];
        Wave[] waves = Wave.Several(2, 8000);
        foreach ((int antenna, int n) in from antenna in Enumerable.Range(0, 2) from n in Enumerable.Range(0, 7760) select (antenna, n))
        {
            (waves[antenna].I[n], waves[antenna].Q[n]) = (sent[0][n] * gains[0][antenna]) + (sent[1][n] * gains[1][antenna]);
        }

        var noise = new Noise(2);
        noise.Reset(Bench.Patterns[0]);
        sbyte[][] llrs = [new sbyte[4 * 4224], new sbyte[2 * 4224]];
        new JointDemapper(new Modem<AnyPair>(), 2).Demap(
            new(waves, 0), new(4, 2), new(Bench.Patterns[0], Bench.OnePath(0, gains[0]), noise), new(Bench.Patterns[1], Bench.OnePath(0, gains[1]), noise), llrs[0], llrs[1]);
        Assert.Equal(Page.Bits(User.One, 4, 1, [1]), llrs[0].Select(llr => llr < 0 ? 1 : 0));
        Assert.Equal(Page.Bits(User.Two, 2, 1, [2]), llrs[1].Select(llr => llr < 0 ? 1 : 0));
    }
}
