namespace Noma.Runtime.Tests;

public sealed class ChannelEstimatorTests
{
    private const int Count = 1200;

    private readonly ChannelEstimator _estimator = new(2, Count, 3, [0, 2]);
    private readonly Iq[] _pilots = new Iq[Count];
    private readonly Iq[] _grid = new Iq[2 * 3 * Count];
    private readonly Iq[] _channels = new Iq[2 * Count];

    /// <summary>User 1 has a flat channel of 10 on antenna 0 and 20 on antenna 1. User 2 has none, and the noise is 2.</summary>
    public ChannelEstimatorTests()
    {
        Pilots.Gold(7, _pilots);
        new RandomSource(1).FillGaussian(_grid, 2);
        for (int place = 0; place < _grid.Length; place += 2)
        {
            (int row, int subcarrier) = Math.DivRem(place, Count);
            _grid[place] += _pilots[((row % 3 / 2 * Count) + subcarrier) / 2] * (10 + (10 * (row / 3)));
        }
    }

    [Fact]
    public void Gold_pilots_are_the_DM_RS_sequence()
    {
        byte[] bits = TransportModel.Gold(7, 2 * Count);
        Assert.Equal(bits.Chunk(2).Select(pair => new Iq(1 - (2 * pair[0]), 1 - (2 * pair[1])) * MathF.Sqrt(0.5f)), _pilots);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_tells_the_noise_and_finds_no_channel_for_a_user_who_is_not_there(bool knownSilent)
    {
        _estimator.Estimate(_grid, _pilots, knownSilent ? [] : _pilots);
        TestData.AssertNear(2, _estimator.NoiseVariance, 0.04);
        _estimator.GetChannels(User.Two, 1, _channels);
        Assert.InRange(_channels.Average(each => each.MagnitudeSquared()), 0, knownSilent ? 0 : 0.01);
        _estimator.GetChannels(User.One, 1, _channels);
        Assert.InRange(_channels.Select((each, place) => (each - new Iq(place < Count ? 10 : 20, 0)).MagnitudeSquared()).Average(), 0, 0.06);
    }

    [Fact]
    public void The_residuals_of_a_band_lie_together_whatever_their_symbol()
    {
        _grid[(5 * Count) + 101] = new(300, 0);
        _estimator.Estimate(_grid, _pilots, []);
        Assert.Equal([(2 * Count) + (2 * 101) + 1], _estimator.Residuals.ToArray().Index().Where(each => each.Item.MagnitudeSquared() > 1000).Select(each => each.Index));
    }

    [Fact]
    public void A_sample_that_is_not_finite_spoils_only_its_neighbours()
    {
        (_grid[600], _grid[602]) = (new(float.NaN, 0), new(0, float.NegativeInfinity));
        _estimator.Estimate(_grid, _pilots, _pilots);
        _estimator.GetChannels(User.One, 0, _channels);
        Assert.All(_channels.Take(Count).Index(), each => Assert.InRange((each.Item - new Iq(10, 0)).MagnitudeSquared(), 0, Math.Abs(each.Index - 600) < 60 ? 25 : 1));
        Assert.InRange(_estimator.NoiseVariance, 1.9, 2.3);
    }

    [Fact]
    public void It_allocates_nothing_after_it_is_built()
    {
        Everything();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Everything();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void Everything()
        {
            Pilots.Gold(1, _pilots);
            _estimator.Estimate(_grid, _pilots, _pilots);
            _estimator.GetChannels(User.One, 1, _channels, _pilots);
            Interference.Covariance(_estimator.Residuals, 2, 48, 1, _channels.AsSpan(0, 200));
        }
    }

    [Fact]
    public void Bad_arguments_are_named_and_leave_the_last_estimate()
    {
        Assert.Throws<InvalidOperationException>(() => _estimator.GetChannels(User.One, 0, _channels));
        _estimator.Estimate(_grid, _pilots, _pilots);
        Iq[] before = _estimator.Residuals.ToArray();
        Refused("antennas", () => _ = new ChannelEstimator(0, 12, 14, [2]));
        Refused("subcarriers", () => _ = new ChannelEstimator(1, 13, 14, [2]));
        Refused("symbols", () => _ = new ChannelEstimator(1, 12, 0, [2]));
        Assert.All((int[][])[[], [-1], [14], [3, 3], [11, 2]], symbols => Refused("pilotSymbols", () => _ = new ChannelEstimator(1, 12, 14, symbols)));
        Refused("grid", () => _estimator.Estimate(_grid.AsSpan(1), _pilots, _pilots));
        Refused("pilots1", () => _estimator.Estimate(_grid, _pilots.AsSpan(1), _pilots));
        Refused("pilots2", () => _estimator.Estimate(_grid, _pilots, [.. _pilots[1..], default]));
        Refused("symbolStride", () => _estimator.Estimate(_grid, _pilots, _pilots, symbolStride: Count - 1));
        Refused("antennaStride", () => _estimator.Estimate(_grid, _pilots, _pilots, antennaStride: -1));
        Refused("symbol", () => _estimator.GetChannels(User.One, 3, _channels));
        Refused("user", () => _estimator.GetChannels(0, 0, _channels));
        Refused("channels", () => _estimator.GetChannels(User.One, 0, _channels.AsSpan(1)));
        Refused("channels", () => _estimator.GetChannels(User.One, 0, _channels, _channels.AsSpan(0, 1)));
        Refused("precoders", () => _estimator.GetChannels(User.One, 0, _channels, _pilots.AsSpan(1)));
        Assert.Equal(before, _estimator.Residuals.ToArray());

        static void Refused(string name, Action call) => Assert.Throws<ArgumentException>(name, call);
    }
}
