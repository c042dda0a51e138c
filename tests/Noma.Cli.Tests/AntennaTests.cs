using System.Runtime.InteropServices;

namespace Noma.Cli.Tests;

public sealed class AntennaTests : ToolTest
{
    [Fact]
    public void All_channels_together_decode_what_none_does_alone()
    {
        // On channel 0 the users' points coincide, on channel 1 they do so otherwise, and channel 2 is mostly noise.
        var random = new Random(1);
        (byte[] one, byte[] two) = (new byte[20_000], new byte[20_000]);
        random.NextBytes(one);
        random.NextBytes(two);
        File.WriteAllBytes(In("a"), one);
        File.WriteAllBytes(In("b"), two);
        Succeeds("modulate --m1 4 --m2 4 --h1 1 --h2 1 --in1 ~/a --in2 ~/b --pilots 256 --out1 ~/u1 --out2 ~/u2");
        (Complex[] x1, Complex[] x2) = (Unit("u1"), Unit("u2"));
        (Complex Gain1, Complex Gain2, double Noise)[] channels = [(1, 1, 0.02), (Complex.ImaginaryOne, -Complex.ImaginaryOne, 0.02), (0.3, 0.2, 3)];
        Iq[] frames = [.. x1.Zip(x2).SelectMany(sent => channels.Select(channel => (sent.First * channel.Gain1) + (sent.Second * channel.Gain2) + (channel.Noise * Noise()))).Select(y => new Iq((float)y.Real, (float)y.Imaginary))];
        File.WriteAllBytes(In("rec.sigmf-data"), MemoryMarshal.AsBytes(frames.AsSpan()));
        File.WriteAllText(In("rec.sigmf-meta"), """{"global": {"core:datatype": "cf32_le", "core:version": "1.2.5", "core:num_channels": 3}}""");

        const string Detect = "detect ~/rec --m1 4 --m2 4 --out1 ~/x --out2 ~/y --format json";
        Assert.Equal(3, (int)Succeeds($"{Detect} --pilots 256 --channel all").Json["channels"]!);
        Assert.Equal([one, two], [Bytes("x"), Bytes("y")]);
        Succeeds($"{Detect} --pilots 256 --channel all --llr int8");
        Assert.Equal(one.SelectMany(each => Enumerable.Range(0, 8).Select(bit => (each << bit & 0x80) != 0)), Bytes("x").Select(llr => (sbyte)llr < 0));
        Run($"{Detect} --pilots 256 --channel 0");
        Assert.NotEqual(one, Bytes("x"));
        Refuses($"{Detect} --channel all --gain1 1 --gain2 1", "--channel: 'all' takes each channel's gains from pilots");

        Complex Noise() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);

        Complex[] Unit(string name)
        {
            Complex[] samples = [.. MemoryMarshal.Cast<byte, Iq>(Bytes(name + ".sigmf-data")).ToArray().Select(sample => new Complex(sample.I, sample.Q))];
            return [.. samples.Select(sample => sample / samples[0].Magnitude)];
        }
    }

    [Fact]
    public void Ber_gives_a_curve_for_each_number_of_antennas_and_each_control()
    {
        List<Dictionary<string, string>> rows = Succeeds("ber --scheme noma,tdma --m1 2 --m2 2 --antennas 1,2 --control phase,power --snr 15 --format csv").Rows;
        Assert.Equal(["noma 1 phase", "noma 1 power", "noma 2 phase", "noma 2 power", "tdma 1 ", "tdma 2 "], rows.Select(row => $"{row["scheme"]} {row["antennas"]} {row["control"]}"));
        Assert.True(rows[3].Number("ber") < rows[0].Number("ber") / 3 && rows[5].Number("ber") < rows[4].Number("ber") / 3);
        Assert.Equal(("power", "joint"), Succeeds("ber --m1 2 --m2 2 --antennas 2 --snr 5 --format csv").Rows.Select(row => (row["control"], row["receiver"])).Single());
        Refuses("ber --m1 2 --m2 2 --antennas 2 --receiver quantizer --snr 5", "--receiver");
        Refuses("ber --m1 2 --m2 2 --antennas 2 --scheme cr-noma --snr 5", "--antennas");
    }
}
