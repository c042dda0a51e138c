namespace Noma.Runtime.Tests;

public sealed class LinkHealthTests
{
    public static TheoryData<int, int> Sizes => new() { { 2, 2 }, { 4, 2 }, { 2, 8 }, { 4, 4 }, { 8, 1 }, { 1, 4 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void The_joint_distance_is_half_the_smallest_gap(int m1, int m2)
    {
        var split = new Split(m1, m2);
        Random random = Signals.Seeded(split);
        foreach ((Complex gain1, Complex gain2) in Signals.Many(20, () => (random.Channel(12), random.Channel(12))).Append((0, 1)).Append((1, 0)).Append((1, 1)))
        {
            Complex[] points = Points(split, gain1, gain2);
            double gap = points.Index().Skip(1).Min(point => points.Take(point.Index).Min(other => (point.Item - other).Magnitude));
            Assert.Equal(gap / 2, new JointReceiver<AnyPair>(split, gain1, gain2).MinimumDistance(), 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void The_margin_is_the_distance_less_the_worst_shift_of_a_point(int m1, int m2)
    {
        var split = new Split(m1, m2);
        Random random = Signals.Seeded(split);
        foreach ((User coarse, double step1, double step2) in new[] { (User.One, 2.0 * m2, 2.0), (User.Two, 2.0, 2.0 * m1) })
        {
            (Complex error1, Complex error2) = (random.Channel(5) / 20, random.Channel(5) / 20);
            double worst = Points(split, error1, error2).Max(shift => Math.Max(Math.Abs(shift.Real), Math.Abs(shift.Imaginary)));
            Assert.Equal(2 - worst, new Receiver<AnyPair>(split, 2, coarse).Margin(step1 + error1, step2 + error2), 1e-12);
        }
    }

    [Fact]
    public void EVM_of_no_finite_sample_is_NaN() => Assert.Equal(double.NaN, new Receiver<Even>(1, User.One).Evm([new Iq(float.NaN, 0)]));

    [Theory]
    [InlineData(2, 2)]
    [InlineData(4, 2)]
    [InlineData(4, 4)]
    [InlineData(2, 8)]
    public void The_default_scale_uses_the_upper_half_but_rarely_saturates_at_working_SNR(int m1, int m2)
    {
        var split = new Split(m1, m2);
        Random random = Signals.Seeded(split);
        var plane = new SumPlane(split, m2, 1);
        const float Variance = 1 / 1.5f;
        Iq[] samples = Signals.Many(4000, () => (plane.Any(random) + (random.Channel(0) * Math.Sqrt(-Variance * Math.Log(1 - random.NextDouble())))).ToIq());
        (sbyte[] one, sbyte[] two) = Signals.Outputs<sbyte>(split, samples.Length, 0);
        new Receiver<AnyPair>(split, 1, User.One).Demap(samples, Variance, one, two);
        Assert.All([one, two], llrs =>
        {
            Assert.InRange(llrs.Count(llr => Math.Abs(llr) == 127) / (double)llrs.Length, 0, 0.03);
            Assert.InRange(llrs.Max(), 64, 127);
        });
    }

    [Fact]
    public void Default_scales_follow_the_documented_formula()
    {
        Assert.Equal(0.25f, new Receiver<Uplink>(1, User.Two).DefaultScale(User.Two));
        Assert.Equal(127 / 54.0, new Receiver<Uplink>(1, User.Two).DefaultScale(User.One), 1e-6);
        Assert.Equal(127 / 150.0, new JointReceiver<Uplink>(8, 1).DefaultScale(User.Two), 1e-6);
        Assert.Equal(8, new SubcarrierReceiver<Even>([], []).DefaultScale(User.Two), 1e-6);
    }

    private static Complex[] Points(Split split, Complex gain1, Complex gain2)
    {
        var plane = new SumPlane(split, gain1, gain2);
        return [.. Enumerable.Range(0, split.M1 * split.M1).SelectMany(_ => Enumerable.Range(0, split.M2 * split.M2), plane.Point)];
    }
}
