namespace Noma.Runtime.Tests;

public sealed class PilotTests
{
    private static readonly Complex Gain1 = new(300, -100);
    private static readonly Complex Gain2 = new(-20, 70);

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(101)]
    public void Pilots_are_orthogonal_with_power_1(int count)
    {
        (Iq[] one, Iq[] two) = Orthogonal(count);
        Assert.All([.. one, .. two], (Iq pilot) => Assert.Equal(1, pilot.ToComplex().Magnitude, 1e-6));
        Assert.InRange(one.Zip(two, (x, y) => Complex.Conjugate(x.ToComplex()) * y.ToComplex()).Aggregate(Complex.Add).Magnitude, 0, 1e-5);
    }

    [Fact]
    public void The_sequence_is_that_of_the_documented_register()
    {
        List<int> bits = [.. Convert.ToString(0x4A80, 2).Select(digit => digit - '0')];
        while (bits.Count < 15 + 80)
        {
            bits.Add(bits[^15] ^ bits[^14]);
        }

        (Iq[] one, Iq[] two) = Orthogonal(40);
        Assert.Equal(bits.Skip(15).Select(bit => 1 - (2 * bit)), one.Axes().Select(Math.Sign));
        Assert.Equal(one.Select((pilot, index) => index % 2 == 0 ? pilot : new(-pilot.I, -pilot.Q)), two);
    }

    [Fact]
    public void Pilots_that_are_not_orthogonal_give_exact_gains_despite_bad_samples()
    {
        var random = new Random(1);
        Iq[] one = Signals.Many(9, () => random.Channel(6).ToIq());
        Iq[] two = [.. one.Select(pilot => (pilot.ToComplex() + random.Channel(3)).ToIq())];
        Iq[] received = Through(one, two, () => 0);
        received[4] = new(float.NaN, 0);
        GainEstimate estimate = Pilots.Estimate(received, one, two);
        Assert.InRange((estimate.Gain1 - Gain1).Magnitude + (estimate.Gain2 - Gain2).Magnitude, 0, 1e-3);
        Assert.InRange(estimate.NoiseVariance, 1e-11, 1e-7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Estimates_are_unbiased_with_the_least_squares_spread(bool silent)
    {
        // Each part is uniform on ±30, so N0 = 2·60²/12 = 600.
        var random = new Random(2);
        (Iq[] one, Iq[] two) = Orthogonal(6);
        GainEstimate[] estimates = Signals.Many(4000, () => Pilots.Estimate(
            Through(one, silent ? new Iq[6] : two, () => new(random.Between(-30, 30), random.Between(-30, 30))).Select(y => new Iq16((short)Math.Round(y.I), (short)Math.Round(y.Q))).ToArray(),
            one,
            silent ? [] : two));
        TestData.AssertNear(600, estimates.Average(estimate => estimate.NoiseVariance), 0.03);
        TestData.AssertNear(100, estimates.Average(estimate => Math.Pow((estimate.Gain1 - Gain1).Magnitude, 2)), 0.05);
        Assert.InRange(((estimates.Select(estimate => estimate.Gain2).Aggregate(Complex.Add) / 4000) - (silent ? 0 : Gain2)).Magnitude, 0, silent ? 0 : 0.6);
    }

    [Fact]
    public void Pilots_that_cannot_tell_the_users_apart_are_refused_by_name()
    {
        (Iq[] one, Iq[] two) = Orthogonal(8);
        Refused("pilots2", "multiple of pilots1", one, one, [.. one.Select(pilot => new Iq(-2 * pilot.Q, 2 * pilot.I))]);
        Refused("pilots1", "not all zero", one, new Iq[8], two);
        Refused("pilots2", "finite", one, one, [.. two[1..], new(float.NaN, 0)]);
        Refused("pilots1", "one pilot for each", one, one[1..], two);
        Refused("pilots2", "one pilot for each", one, one, two[1..]);
        Refused("pilots1", "one pilot for each", one, [], []);
        Refused("received", "At least 3", one[..2], one[..2], two[..2]);

        static void Refused(string name, string cause, Iq[] received, Iq[] one, Iq[] two)
        {
            Assert.Contains(cause, Assert.Throws<ArgumentException>(name, () => Pilots.Estimate(received, one, two)).Message);
            Assert.False(Pilots.TryEstimate(received, one, two, out _));
            Assert.False(Pilots.TryEstimate(received.ToCounts(), one, two, out _));
        }
    }

    private static (Iq[] One, Iq[] Two) Orthogonal(int count)
    {
        (Iq[] one, Iq[] two) = (new Iq[count], new Iq[count]);
        Pilots.Orthogonal(one, two);
        return (one, two);
    }

    private static Iq[] Through(Iq[] one, Iq[] two, Func<Complex> noise) => [.. one.Zip(two, (x, y) => ((Gain1 * x.ToComplex()) + (Gain2 * y.ToComplex()) + noise()).ToIq())];
}
