namespace Noma.Runtime.Tests;

public sealed class CombinerTests
{
    private const int Count = 500;

    [OutsideDataFact]
    public void A_public_recording_of_six_users_gives_the_errors_of_brute_force_with_and_without_the_covariance()
    {
        var recording = new OutsideUplink("apsm-six-users");
        (Iq[] covariance, Iq[] combined) = (new Iq[64], new Iq[2 * recording.Count]);
        Interference.Covariance(recording.Read("residuals.cf32"), 8, covariance);
        var combiner = new Combiner(recording.Gains("gains1"), recording.Gains("gains2"), 8, covariance, new Iq[Combiner.RoomLength(8, 1)]);
        combiner.Combine(recording.Read("cf32"), combined);
        recording.AssertErrors(recording.Facts["bitErrorsAsWhiteNoise"], new(recording.Gains("gains1"), recording.Gains("gains2"), 8), recording.Read("cf32"));
        recording.AssertErrors(recording.Facts["bitErrorsWithCovariance"], new(combiner.Gains1, combiner.Gains2, 2), combined);
    }

    [Fact]
    public void Six_users_on_eight_antennas_are_decoded_two_at_a_time()
    {
        var band = new Band(users: 6, antennas: 8, noise: 0.05);
        Assert.All([0, 2, 4], first => Assert.Equal(0, band.Errors(first, band.Covariance(first, pilots: 48))));
        Assert.True(band.Errors(0, Diagonal(8, 1)) > Count);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    public void Fewer_pilots_than_antennas_null_an_interferer_and_tell_the_noise(int pilots)
    {
        var band = new Band(users: 3, antennas: 8, noise: 0.2);
        Iq[] covariance = band.Covariance(0, pilots);
        Assert.Equal(0, band.Errors(0, covariance));

        // A combiner that took the unseen directions as free of noise would claim an SNR thousands of times too high.
        var combiner = new Combiner(band.Gains[0], band.Gains[1], 8, covariance, new Iq[Combiner.RoomLength(8, 1)]);
        Assert.InRange(combiner.Gains1[0].MagnitudeSquared() / (band.Gains[0].Sum(gain => gain.MagnitudeSquared()) / 0.04), 0.05, 5);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Without_noise_a_singular_covariance_nulls_every_interferer(int users)
    {
        var band = new Band(users, antennas: 4, noise: 0);
        Iq[] covariance = [.. Enumerable.Range(0, 16).Select(place => band.Gains.Skip(2).Aggregate(default(Iq), (sum, gains) => sum + (gains[place / 4] * gains[place % 4].Conjugate())))];
        Assert.Equal(0, band.Errors(0, covariance));
    }

    [Fact]
    public void Variances_are_a_diagonal_covariance_and_one_that_is_negative_erases_its_band()
    {
        (Iq[] gains1, Iq[] gains2) = ([new(3, 0), new(3, 0), new(0, 8), new(0, 8)], [new(6, 0), new(6, 0), new(0, 16), new(0, 16)]);
        var combiner = new Combiner(gains1, gains2, 2, [1f, 4, 1, -1], new Iq[Combiner.RoomLength(2, 2)]);
        var combined = new Iq[4];
        combiner.Combine([new Iq(3, 0), default, new(0, 8), default], combined);

        // The whitened gains are (3, 4j) and twice that, so they are parallel and 5 long.
        Assert.All([(5, combiner.Gains1[0]), (10, combiner.Gains2[0]), (5, combined[0])], each => Assert.Equal(0, (each.Item2 - new Iq(each.Item1, 0)).MagnitudeSquared(), 1e-10));
        Assert.All([combiner.Gains1[2], combiner.Gains2[2], combined[2]], value => Assert.Equal(default, value));
        Assert.True(float.IsNaN(combined[1].I));
    }

    [Theory]
    [InlineData(float.PositiveInfinity)]
    [InlineData(0)]
    public void An_antenna_with_an_infinite_variance_or_none_is_switched_off(float variance)
    {
        // Antenna 1 is dead. The other two give the whitened gain (3, 4), which is 5 long, and a sample that equals it.
        (Iq[] gains, Iq[] samples) = ([new(3, 0), new(7, 7), new(8, 0)], [new(3, 0), default, new(8, 0)]);
        Iq[] matrix = [new(1, 0), new(variance, 0), default, new(variance, 0), new(variance, 0), new(variance, 0), default, new(variance, 0), new(4, 0)];
        Check(new(gains, [], 3, [1, variance, 4], new Iq[Combiner.RoomLength(3, 1)]));
        Check(new(gains, [], 3, matrix, new Iq[Combiner.RoomLength(3, 1)]));

        void Check(Combiner combiner)
        {
            var combined = new Iq[2];
            combiner.Combine(samples, combined);
            Assert.All([combiner.Gains1[0], combined[0]], each => Assert.Equal(0, (each - new Iq(5, 0)).MagnitudeSquared(), 1e-10));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(300)]
    public void Bands_of_any_width_cover_273_resource_blocks(int blocks)
    {
        // Each band's residuals have the power of its number, so its gain of 1 comes out as 1 over the root of the shrunk mean.
        const int Subcarriers = 3276;
        int width = 12 * blocks;
        Iq[] residuals = [.. Enumerable.Range(0, Subcarriers).Select(place => new Iq(MathF.Sqrt(1 + (place / width)), 0))];
        var covariances = new Iq[(Subcarriers + width - 1) / width];
        Interference.Covariance(residuals, 1, width, 0.5, covariances);
        Iq[] gains = new Combiner([.. residuals.Select(_ => new Iq(1, 0))], [], 1, covariances, width, new Iq[Combiner.RoomLength(1, Subcarriers)]).Gains1.ToArray();
        Assert.All(Enumerable.Range(0, Subcarriers).Chunk(width).Index(), band =>
        {
            (int count, double weight) = (band.Item.Length, 1.0 / (band.Item.Length - 1));
            double variance = ((1 - weight) * (1 + band.Index) * count / (count - 2)) + (weight * 0.5);
            Assert.All(band.Item, place => TestData.AssertNear(1 / Math.Sqrt(variance), gains[place].I, 1e-5));
        });
    }

    [Fact]
    public async Task An_attached_combiner_on_another_thread_equals_the_first()
    {
        var random = new Random(1);
        (Iq[] gains, Iq[] samples, Iq[] room) = (Signals.Many(120, () => random.Channel(3).ToIq()), Signals.Many(60, () => random.Channel(3).ToIq()), new Iq[999]);
        Iq[] first = Outputs(new Combiner(gains.AsSpan(0, 60), gains.AsSpan(60), 3, [1f, 2, 3], room));
        Assert.Equal(first, await Task.Run(() => Outputs(Combiner.Attach(room, 3, 20))));
        Assert.Contains(first, value => value != default);

        Iq[] Outputs(Combiner combiner)
        {
            var combined = new Iq[40];
            combiner.Combine(samples, combined);
            return [.. combined, .. combiner.Gains1, .. combiner.Gains2];
        }
    }

    [Fact]
    public void Each_band_has_its_own_covariance_by_rows()
    {
        var covariances = new Iq[8];
        Interference.Covariance([new(1, 0), new(3, 0), new(float.NaN, 0), new(1, 0), new(0, 2), new(0, 4), new(1, 0), new(1, 0)], 2, covariances);
        Assert.Equal([new(5, 0), new(0, -7), new(0, 7), new(10, 0)], covariances[..4]);
        Assert.True(float.IsNaN(covariances[4].I));
    }

    [Fact]
    public void Wrong_lengths_and_overlaps_are_refused_by_name()
    {
        (Iq[] six, Iq[] two, Iq[] matrix, Iq[] room) = (new Iq[6], new Iq[2], Diagonal(2, 1), new Iq[99]);
        Refused("antennas", () => Combiner.RoomLength(65, 1));
        Refused("positions", () => Combiner.RoomLength(64, int.MaxValue));
        Refused("gains1", () => _ = new Combiner([], [], 2, matrix, room));
        Refused("gains2", () => _ = new Combiner(six, new Iq[4], 2, matrix, room));
        Refused("covariances", () => _ = new Combiner(six, two, 2, new Iq[5], room));
        Refused("covariances", () => _ = new Combiner(six, two, 2, new Iq[8], room));
        Refused("noiseVariances", () => _ = new Combiner(two, two, 2, new float[4], room));
        Refused("room", () => _ = new Combiner(six, two, 2, matrix, new Iq[35]));
        Refused("room", () => _ = new Combiner(six, two, 2, room.AsSpan(30, 4), room));
        Refused("samples", () => new Combiner(six, two, 2, matrix, room).Combine(new Iq[8], six));
        Refused("samples", () => new Combiner(six, two, 2, matrix, room).Combine(new Iq16[12], 10, six));
        Refused("stride", () => new Combiner(six, two, 2, matrix, room).Combine(new Iq16[12], 2, six));
        Refused("combined", () => new Combiner(six, two, 2, matrix, room).Combine(six, two));
        Refused("combined", () => new Combiner(six, two, 2, matrix, room).Combine(six, six));
        Refused("combined", () => new Combiner(six, two, 2, matrix, room).Combine(six, room));
        Refused("covariance", () => Interference.Covariance(six, 2, new Iq[5]));
        Refused("residuals", () => Interference.Covariance(six, 2, new Iq[8]));
        Refused("bandWidth", () => Interference.Covariance(six, 2, 0, 1, new Iq[8]));
        Refused("noiseVariance", () => Interference.Covariance(six, 2, 2, 0, new Iq[8]));
        Refused("covariances", () => Interference.Covariance(six, 2, 2, 1, new Iq[4]));
        Refused("covariances", () => _ = new Combiner(six, two, 2, matrix, 2, room));
        Refused("bandWidth", () => _ = new Combiner(six, two, 2, matrix, -1, room));
        Refused("room", () => Combiner.Attach(six, 2, 3));
        Refused("positions", () => Combiner.Attach(room, 2, 0));
        Assert.Throws<InvalidOperationException>(() => default(Combiner).Combine(six, room));

        static void Refused(string name, Action call) => Assert.Throws<ArgumentException>(name, call);
    }

    private static Iq[] Diagonal(int antennas, float variance) => [.. Enumerable.Range(0, antennas * antennas).Select(place => new Iq(place % (antennas + 1) == 0 ? variance : 0, 0))];

    /// <summary>16-QAM users on flat channels, with noise of some RMS.</summary>
    private sealed class Band
    {
        private readonly byte[][] _bits;
        private readonly Iq[][] _sent;
        private readonly Iq[] _samples;

        public Band(int users, int antennas, double noise)
        {
            var random = new Random(users);
            Gains = Signals.Many(users, () => Signals.Many(antennas, () => random.Channel(3).ToIq()));
            _bits = Signals.Many(users, () => random.Bytes(Count / 2));
            Complex[] points = [.. Enumerable.Range(0, 16).Select(label => new SumPlane(new(4, 1), 1, 0).Point(label, 0))];
            _sent = [.. _bits.Select(bits => Enumerable.Range(0, Count).Select(index => points[SumPlane.Label(bits, index, 4)].ToIq()).ToArray())];
            _samples = [.. Enumerable.Range(0, antennas * Count).Select(place => Enumerable.Range(0, users).Aggregate((noise * random.Channel(0)).ToIq(), (sum, user) => sum + Part(user, place)))];
        }

        public Iq[][] Gains { get; }

        public Iq[] Covariance(int first, int pilots)
        {
            var covariance = new Iq[Gains[0].Length * Gains[0].Length];
            Interference.Covariance([.. _samples.Select((sample, place) => sample - Part(first, place) - Part(first + 1, place)).Where((_, place) => place % Count < pilots)], Gains[0].Length, covariance);
            return covariance;
        }

        public int Errors(int first, Iq[] covariance)
        {
            (Iq[] combined, byte[] one, byte[] two) = (new Iq[2 * Count], new byte[Count / 2], new byte[Count / 2]);
            var combiner = new Combiner(Gains[first], Gains[first + 1], Gains[0].Length, covariance, new Iq[Combiner.RoomLength(Gains[0].Length, 1)]);
            combiner.Combine(_samples, combined);
            new MimoReceiver<Even>(combiner.Gains1, combiner.Gains2, 2).Detect(combined, one, two);
            return OutsideUplink.Errors([.. one, .. two], [.. _bits[first], .. _bits[first + 1]]);
        }

        private Iq Part(int user, int place) => Gains[user][place / Count] * _sent[user][place % Count];
    }
}
