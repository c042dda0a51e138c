using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Noma.Runtime.Tests;

public sealed class MimoTests
{
    [OutsideDataFact]
    public void A_public_uplink_recording_gives_the_errors_of_brute_force_on_1_2_and_4_antennas()
    {
        JsonNode facts = JsonNode.Parse(File.ReadAllText(TestData.Outside("apsm-16qam.json")))!;
        Iq[] samples = MemoryMarshal.Cast<byte, Iq>(File.ReadAllBytes(TestData.Outside("apsm-16qam.cf32"))).ToArray();
        int count = (int)facts["samples"]!;
        foreach (int antennas in new[] { 1, 2, 4 })
        {
            (byte[] one, byte[] two) = Signals.Outputs<byte>(Even.Split, count, 0);
            new MimoReceiver<Even>(Gains("gains1").AsSpan(0, antennas), Gains("gains2").AsSpan(0, antennas), antennas).Detect(samples.AsSpan(0, antennas * count), one, two);
            Assert.Equal(facts["bitErrorsByAntennas"]![$"{antennas}"]!.AsArray().Select(errors => (int)errors!), [Errors(one, "sent1"), Errors(two, "sent2")]);
        }

        Iq[] Gains(string name) => [.. facts[name]!.AsArray().Select(gain => new Iq((float)gain![0]!, (float)gain[1]!))];

        static int Errors(byte[] bits, string sent) => bits.Zip(File.ReadAllBytes(TestData.Outside($"apsm-16qam.{sent}")), (left, right) => int.PopCount(left ^ right)).Sum();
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
