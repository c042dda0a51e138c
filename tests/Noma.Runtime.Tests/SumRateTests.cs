namespace Noma.Runtime.Tests;

public sealed class SumRateTests
{
    [Fact]
    public void Every_split_carries_both_users_bits_with_each_end_built_alone()
    {
        const int Count = 100;
        var random = new Random(1);
        HashSet<Split> seen = [];
        for (double db = -50; db <= 50; db += 1.3)
        {
            (Complex h1, Complex h2) = (random.Channel(0), random.Channel(0) * Math.Pow(10, db / 20));
            Link<Sum64> link = Sum64.Design(h1, h2, 2, 0.5);
            seen.Add(new(link.M1, link.M2));
            TestData.AssertNear(Checks.Splits.Where(split => split.M1 * split.M2 == 64).Max(split => Model.Theorem1(split, 1, h2.Magnitude, 2, 0.5).Distance), link.Distance, 1e-12);

            (byte[] One, byte[] Two) sent = (random.Bytes(link.Split.ByteCount(User.One, Count)), random.Bytes(link.Split.ByteCount(User.Two, Count)));
            (Iq[] x1, Iq[] x2) = (new Iq[Count], new Iq[Count]);
            link.Transmitter1.Modulate(sent.One, x1);
            new Transmitter<Sum64>(link.Split, User.Two, link.Precoder2).Modulate(sent.Two, x2);
            Iq[] received = [.. x1.Zip(x2, (one, two) => ((h1 * one.ToComplex()) + (h2 * two.ToComplex())).ToIq())];
            (byte[], byte[]) bits = Signals.Detect(link.Receiver, received);
            (float[], float[]) llrs = Signals.Demap(new Receiver<Sum64>(link.Split, link.Distance, link.Coarse), received, Signals.Many(Count, () => 1f));
            foreach (User user in new[] { User.One, User.Two })
            {
                Assert.Equal(sent.Of(user), bits.Of(user));
                Assert.Equal(llrs.Of(user).Select((_, place) => 1 - (2 * Model.BitAt(sent.Of(user), place))), llrs.Of(user).Select(Math.Sign));
            }
        }

        Assert.Equal(7, seen.Count);
    }

    [Fact]
    public void A_user_who_does_not_reach_the_receiver_is_made_silent()
    {
        Assert.Equal(new(64, 1), Sum64.Design(1, 0).Split);
        Assert.True(Sum64.TryDesign(1, 1, 0, 1, out Link<Sum64> link));
        Assert.Equal(new(1, 64), link.Split);
    }

    [Theory]
    [InlineData(0, 0, 1, 1, "h1")]
    [InlineData(1, double.NaN, 1, 1, "h2")]
    [InlineData(double.PositiveInfinity, 1, 1, 1, "h1")]
    [InlineData(1, 1, -1, 1, "power1")]
    [InlineData(1, 1, 1, double.NaN, "power2")]
    [InlineData(0, 1e-60, 1, 1, "h2")]
    public void A_bad_design_is_refused_by_name(double h1, double h2, double power1, double power2, string name)
    {
        Assert.Throws<ArgumentException>(name, () => Sum64.Design(h1, h2, power1, power2));
        Assert.False(Sum64.TryDesign(h1, h2, power1, power2, out _));
    }
}
