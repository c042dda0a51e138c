namespace Noma.Runtime.Tests;

public sealed class SharedPowerTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(10)]
    public void Short_spans_get_the_best_of_all_choices(int count)
    {
        var random = new Random(count);
        Assert.All(Enumerable.Range(0, 150), run => Assert.Equal(0, SharedChecks.LossDb(new(2 << (run % 3), 2 << (run / 3 % 3)), Channels(), Channels()), 1e-4));

        Iq[] Channels() => Signals.Many(count, () => random.Channel(10).ToIq());
    }

    /// <summary>On equal channels, users of one size M take half the turns each, and gain 2M² / (M² + 1) in power.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Equal_flat_channels_take_turns_evenly_whatever_their_phase(int m)
    {
        const int Count = 100;
        var random = new Random(1);
        (Iq[] precoders1, Iq[] precoders2, float[] distances, User[] coarse) = (new Iq[Count], new Iq[Count], new float[Count], new User[Count]);
        Link.DesignShared<AnyPair>(new(m, m), Signals.Many(Count, () => random.Channel(0).ToIq()), Signals.Many(Count, () => random.Channel(0).ToIq()), precoders1, precoders2, distances, coarse);
        Check();
        Link.DesignShared<AnyPair>(new(m, m), new Complex(0.6, 0.8), Complex.ImaginaryOne, precoders1, precoders2, distances, coarse);
        Check();
        Assert.All(precoders2, precoder => Assert.True(precoder is { I: 0, Q: < 0 }));

        void Check()
        {
            Assert.All(distances, distance => Assert.Equal(Model.Theorem1(new(m, m), 1, 1).Distance * Math.Sqrt(2.0 * m * m / ((m * m) + 1)), distance, 1e-5));
            Assert.All(coarse.Zip(coarse.Skip(1)), neighbours => Assert.NotEqual(neighbours.First, neighbours.Second));
        }
    }

    [Fact]
    public void Bad_arguments_are_named_and_nothing_is_written()
    {
        (Iq[] h, Iq[] one, Iq[] two, float[] distances, User[] coarse) = ([new(1, 0), new(1, 0)], new Iq[2], new Iq[2], new float[2], new User[2]);
        Assert.Equal("h2", Refused(() => Even.DesignShared(h, h.AsSpan(1), one, two, distances, coarse)));
        Assert.Equal("distances", Refused(() => Even.DesignShared(1, 1, one, two, distances.AsSpan(1), coarse)));
        Assert.Equal("precoders2", Refused(() => Even.DesignShared(1, 1, one, one, distances, coarse)));
        Assert.Equal("power2", Refused(() => Even.DesignShared(h, h, one, two, distances, coarse, 1, 0)));
        Assert.Equal(new Iq[4], one.Concat(two));
        Assert.Equal([0, 0], distances);

        static string? Refused(Action call) => Assert.ThrowsAny<ArgumentException>(call).ParamName;
    }
}
