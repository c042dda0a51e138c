namespace Noma.Runtime.Tests;

/// <summary>The ends of each documented range.</summary>
public sealed class EdgeTests
{
    /// <summary>The point 5 − 13j is 4·(1 − 3j) + (1 − j): bits 0101 and 0100.</summary>
    [Theory]
    [InlineData(1e-37)]
    [InlineData(1e37)]
    public void The_smallest_and_largest_distances_work_in_every_receiver(double distance)
    {
        Iq[] samples = [(distance * new Complex(5, -13)).ToIq()];
        byte[][] expected = [[0b0101_0000], [0b0100_0000]];
        double step = Math.Min(distance, 2.5e36);
        Assert.Equal(expected, Both(Signals.Detect(new Receiver<Even>(distance, User.One), samples)));
        Assert.Equal(expected, Both(Signals.Detect(new SubcarrierReceiver<Even>([(float)distance], [User.One]), samples)));
        Assert.Equal(expected, Both(Signals.Detect(new JointReceiver<Even>(4 * step, step), [(step * new Complex(5, -13)).ToIq()])));

        static byte[][] Both((byte[] One, byte[] Two) bits) => [bits.One, bits.Two];
    }

    [Fact]
    public void The_limits_of_other_arguments_are_allowed()
    {
        Assert.Equal(new Iq(1e35f, -1e35f), new Transmitter<Even>(User.One, new(1e35, -1e35)).Modulate(new Levels(1, 0)));
        Assert.Equal(1e290, Alone.MinimumDistance(1e290, 0));
        Assert.Equal(1, Even.DesignStepped(1, 1e6, stepDb: 100).Steps2);
        TestData.AssertNear(Math.Sqrt(0.1) / 4, Even.DesignStepped(1, 1, stepDb: 0.001).Distance, 2e-4);
        Assert.Equal(63, RateAllocation.Beta(new(8, 1), 0));
        Assert.True(Sum64.TryDesign(1, 0, out Link<Sum64> link) && link.M2 == 1);
        Assert.Throws<ArgumentException>("h1", () => RateAllocation.Lambda(double.PositiveInfinity, 1));
        Assert.Throws<ArgumentException>("h1", () => RateAllocation.Lambda(1, 1, 0, 0));
        Assert.Throws<ArgumentException>("h2", () => RateAllocation.Lambda(1, double.PositiveInfinity));
        Assert.Throws<ArgumentException>("lower", () => PowerControl.OptimumBetween(new(4, 4), new(4, 1), new(1, 0), 1, 1));
    }

    [Fact]
    public void EVM_beyond_the_edge_is_measured_to_the_corner() =>
        TestData.AssertNear(5 / Math.Sqrt(170), new Receiver<Even>(1, User.One).Evm([new Iq(18, -19)]), 1e-5);

    [Fact]
    public void The_joint_receiver_takes_the_user_with_the_larger_gain_as_coarse() =>
        Assert.Equal(127 / 54.0, new JointReceiver<Uplink>(1, new(0, 4)).DefaultScale(User.One), 1e-6);

    [Fact]
    public void Short_spans_get_their_coarse_users() => Assert.All(Enumerable.Range(1, 9), count =>
    {
        Iq[] h2 = [.. Enumerable.Range(0, count).Select(index => new Iq(index % 3 == 0 ? 9 : 0.1f, 0))];
        var coarse = new User[count];
        Even.Design(Signals.Many(count, () => new Iq(0, 1)), h2, new Iq[count], new Iq[count], new float[count], coarse);
        Assert.Equal(h2.Select(channel => channel.I > 1 ? User.Two : User.One), coarse);
    });

    [Theory]
    [InlineData(1e-6f)]
    [InlineData(1e6f)]
    public void Three_pilots_of_any_size_are_enough_unless_they_are_nearly_alike(float size)
    {
        Iq[] one = [new(size, 0), new(size, 0), new(size, 0)];
        Iq[] two = [new(size, 0), new(-size, 0), new(0, size)];
        Iq[] received = [new(2 * size, 0), new(-2 * size, 0), new(0, 2 * size)];
        foreach (Iq[] first in new[] { one, [] })
        {
            // There is no noise, so the variance is its floor: 1e-15 of the samples' power.
            GainEstimate estimate = Pilots.Estimate(received, first, two);
            Assert.InRange(estimate.Gain1.Magnitude + (estimate.Gain2 - 2).Magnitude, 0, 1e-9);
            TestData.AssertNear(4e-15 * size * size, estimate.NoiseVariance, 1e-3);
        }

        Assert.False(Pilots.TryEstimate(received, one, [.. one[..2], new(1.0001f * size, 0)], out _));
    }

    [Fact]
    public void User_2_s_pilots_of_odd_length_turn_as_documented()
    {
        (Iq[] one, Iq[] two) = (new Iq[5], new Iq[5]);
        Pilots.Orthogonal(one, two);
        Assert.Equal(Math.Tau * 2 / 5, (two[1].ToComplex() / one[1].ToComplex()).Phase, 1e-6);
    }
}
