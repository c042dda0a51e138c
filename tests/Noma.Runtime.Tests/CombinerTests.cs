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
