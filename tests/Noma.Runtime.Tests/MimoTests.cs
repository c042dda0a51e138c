using System.Runtime.InteropServices;

namespace Noma.Runtime.Tests;

public sealed class MimoTests
{
    [OutsideDataFact]
    public void A_public_uplink_recording_gives_the_errors_of_brute_force_on_1_2_and_4_antennas()
    {
        var recording = new OutsideUplink("apsm-16qam");
        Assert.All([1, 2, 4], antennas => recording.AssertErrors(
            recording.Facts["bitErrorsByAntennas"]![$"{antennas}"],
            new(recording.Gains("gains1").AsSpan(0, antennas), recording.Gains("gains2").AsSpan(0, antennas), antennas),
            recording.Read("cf32").AsSpan(0, antennas * recording.Count)));
    }

    [Fact]
    public void Wrong_lengths_and_overlaps_are_refused_by_name()
    {
        (Iq[] six, Iq[] two, byte[] bits, float[] llrs) = (new Iq[6], new Iq[2], new byte[9], new float[99]);
        Refused("antennas", () => _ = new MimoReceiver<Even>(six, six, 0));
        Refused("antennas", () => _ = new MimoReceiver<Even>(new Iq[65], new Iq[65], 65));
        Refused("gains1", () => _ = new MimoReceiver<Even>(new Iq[5], six, 2));
        Refused("gains2", () => _ = new MimoReceiver<Even>(six, new Iq[5], 2));
        Refused("split", () => _ = new MimoReceiver<Sum16>(six, six));
        Refused("samples", () => new MimoReceiver<Even>(two, two, 2).Detect(new Iq[5], bits, new byte[9]));
        Refused("gains1", () => new MimoReceiver<Even>(six, two, 2).Detect(new Iq[8], bits, new byte[9]));
        Refused("gains2", () => new MimoReceiver<Even>(two, [], 2).Detect(six, bits, new byte[9]));
        Refused("bits2", () => new MimoReceiver<Even>(two, six, 2).Detect(six, bits, new byte[1]));
        Refused("noiseVariance", () => new MimoReceiver<Even>(two, six, 2).Demap(six, new float[6], llrs, new float[99]));
        Refused("llr2", () => new MimoReceiver<Even>(MemoryMarshal.Cast<float, Iq>(llrs.AsSpan(0, 4)), two, 2).Demap(six, 1, new float[99], llrs));
        Refused("llr1", () => new MimoReceiver<Even>(two, two, 2).Demap(MemoryMarshal.Cast<float, Iq>(llrs.AsSpan(0, 12)), 1, llrs, new float[99]));
        Refused("prior2", () => new MimoReceiver<Even>(two, two, 2).DemapExtrinsic(six, 1, [], new float[11], llrs, []));
        Refused("llr1", () => new MimoReceiver<Even>(two, two, 2).DemapExtrinsic(six, 1, [], llrs, llrs, []));
        Refused("llr2", () => new MimoReceiver<Even>(two, two, 2).DemapExtrinsic(six, 1, [], [], llrs, new float[11]));
        Refused("gains2", () => Mimo.MinimumDistance(new(4, 4), two, six));
        Refused("gains1", () => Mimo.MinimumDistance(new(4, 4), [new(float.NaN, 0)], [default]));
        Refused("stepDb", () => Mimo.BestBackOff(new(4, 4), two, two, stepDb: 0));
        Assert.Throws<InvalidOperationException>(() => default(MimoReceiver<Even>).Detect(six, bits, new byte[9]));

        static void Refused(string name, Action call) => Assert.Throws<ArgumentException>(name, call);
    }

    [Fact]
    public void A_declared_sum_size_and_a_silent_user_without_gains_are_served()
    {
        byte[] bits = new byte[1];
        new MimoReceiver<Sum16>(new(1, 16), [], [new(0, 1), new(2, 0)], 2).Detect([new Iq(-15, 1), new Iq(2, 30)], [], bits);
        Assert.Equal(Model.Pack([0b0011, 0b0111], 4), bits);
    }

    [Fact]
    public void Declared_sizes_serve_each_of_their_pairs_and_name_them_when_they_refuse()
    {
        Split[] pairs = [new(1, 2), new(1, 8), new(2, 1), new(2, 2), new(2, 8), new(8, 1), new(8, 2), new(8, 8)];
        Assert.Equal(pairs, Checks.Splits.Append(new(1, 1)).Where(Some.Serves));
        Assert.All(pairs, split =>
        {
            var axis = new SumAxis(split, User.One, 1);
            int[] points = [.. Enumerable.Range(0, 40).Select(index => index * 7 % axis.Points.Length)];
            (byte[] one, byte[] two) = Signals.Detect(new Receiver<Some>(split, 1, User.One), Signals.Samples(points.Select(point => axis.Points[point])));
            Assert.Equal([axis.Bits(points, User.One), axis.Bits(points, User.Two)], [one, two]);
        });
        Assert.Contains(string.Join(", ", pairs), Assert.Throws<ArgumentException>("split", () => _ = new MimoReceiver<Some>(new(4, 2), [], [])).Message);
    }

    [Theory]
    [InlineData(2, 2, 1)]
    [InlineData(4, 2, 2)]
    [InlineData(2, 8, 3)]
    [InlineData(4, 4, 1)]
    [InlineData(4, 1, 2)]
    public void The_distance_and_the_best_back_off_equal_brute_force(int m1, int m2, int antennas)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 8; trial++)
        {
            // The channels are alike on all antennas, or else nothing would be gained by backing off.
            Complex ratio = random.Channel(8);
            Iq[] gains1 = Signals.Many(antennas, () => random.Channel(5).ToIq());
            Iq[] gains2 = [.. gains1.Select(gain => ((gain.ToComplex() * ratio) + (0.1 * random.Channel(5))).ToIq())];
            TestData.AssertNear(Distance(0, 0), Mimo.MinimumDistance(new(m1, m2), gains1, gains2), 1e-9);
            BackOff best = Mimo.BestBackOff(new(m1, m2), gains1, gains2, stepDb: 1, maxBackOffDb: 12);
            TestData.AssertNear(Enumerable.Range(0, 13 * 13).Max(steps => Distance(steps / 13, steps % 13)), best.Distance, 1e-9);
            TestData.AssertNear(Distance(best.Db1, best.Db2), best.Distance, 1e-9);

            double Distance(double db1, double db2) => (
                from one in Differences(m1)
                from two in Differences(m2)
                where one != 0 || two != 0
                select Math.Sqrt(gains1.Zip(gains2, (g1, g2) => Math.Pow(((g1.ToComplex() * one * Math.Pow(10, -db1 / 20)) + (g2.ToComplex() * two * Math.Pow(10, -db2 / 20))).Magnitude, 2)).Sum())).Min();
        }

        static IEnumerable<Complex> Differences(int levels) =>
            from i in Enumerable.Range(1 - levels, (2 * levels) - 1) from q in Enumerable.Range(1 - levels, (2 * levels) - 1) select new Complex(i, q);
    }
}
