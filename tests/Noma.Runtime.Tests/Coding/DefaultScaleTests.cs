using Xunit.Abstractions;

namespace Noma.Runtime.Tests.Coding;

/// <summary>The default scales of byte LLRs, through a decoder. The losses that the tests print are those in the docs.</summary>
public sealed class DefaultScaleTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(2, 2)]
    [InlineData(4, 2)]
    [InlineData(4, 4)]
    [InlineData(8, 8)]
    public void On_faded_subcarriers_bytes_come_within_a_tenth_of_a_dB_of_floats(int m1, int m2) => AssertLosses(new(m1, m2), 0, 0, (random, x1, x2, variance) =>
    {
        (Iq[] h1, Iq[] h2, Iq[] precoders1, Iq[] precoders2) = (CodedLink.Response(random), CodedLink.Response(random), new Iq[x1.Length], new Iq[x1.Length]);
        (float[] distances, User[] coarse) = (new float[x1.Length], new User[x1.Length]);
        Link.Design<AnyPair>(new(m1, m2), h1, h2, precoders1, precoders2, distances, coarse);
        Iq[] samples = [.. Enumerable.Range(0, x1.Length).Select(n => (Product(h1[n], precoders1[n], x1[n]) + Product(h2[n], precoders2[n], x2[n]) + CodedLink.Gaussian(random, variance)).ToIq())];
        return Demapped.By(new SubcarrierReceiver<AnyPair>(new(m1, m2), distances, coarse), samples, variance);
    });

    [Theory]
    [InlineData(2, 2, 1)]
    [InlineData(4, 4, 1)]
    [InlineData(4, 2, 2)]
    [InlineData(8, 8, 2)]
    public void On_faded_antennas_bytes_come_within_a_tenth_of_a_dB_of_floats(int m1, int m2, int antennas) => AssertLosses(new(m1, m2), 0, 0, (random, x1, x2, variance) =>
    {
        // User 2 arrives about 6 dB weaker.
        (Iq[] gains1, Iq[] gains2) = (Gains(1.0 / m1), Gains(0.5 / m2));
        Iq[] samples = [.. gains1.Select((gain, n) => (Product(gain, new(1, 0), x1[n % x1.Length]) + Product(gains2[n], new(1, 0), x2[n % x1.Length]) + CodedLink.Gaussian(random, variance)).ToIq())];
        return Demapped.By(new MimoReceiver<AnyPair>(new(m1, m2), gains1, gains2, antennas), samples, variance);

        Iq[] Gains(double size) => [.. Enumerable.Range(0, antennas).SelectMany(_ => CodedLink.Response(random)).Select(gain => (gain.ToComplex() * size).ToIq())];
    });

    [Theory]
    [InlineData(2, 2, 0, 0)]
    [InlineData(4, 2, 0.3, 0)]
    [InlineData(4, 4, 2.2, 0)]
    [InlineData(8, 8, 3.4, 0.2)]
    public void On_a_fixed_channel_bytes_lose_what_the_docs_say(int m1, int m2, double coarseDb, double fineDb) => AssertLosses(new(m1, m2), coarseDb, fineDb, (random, x1, x2, variance) =>
    {
        Iq[] samples = [.. x1.Zip(x2, (one, two) => ((m2 * one.ToComplex()) + two.ToComplex() + CodedLink.Gaussian(random, 100 * variance)).ToIq())];
        return Demapped.By(new Receiver<AnyPair>(new(m1, m2), 1, User.One), samples, 100 * variance);
    });

    [Fact]
    public void Retransmissions_add_up_only_at_one_scale()
    {
        // The coarse user changes between the two, and user 1's default scale with it.
        Link<Even>[] links = [Even.Design(1, 0.99), Even.Design(1, 1.01)];
        Assert.Equal([0.26, 2.35], links.Select(link => Math.Round(link.Receiver.DefaultScale(User.One), 2)));
        Iq[] samples = [new(0.05f, -0.08f)];
        (sbyte[] One, sbyte[] Two)[] bytes = [.. links.Select(link => Signals.Demap(link.Receiver, samples, [0.05f], 4, 4))];
        double expected = 4 * links.Sum(link => new SumAxis(link.Split, link.Coarse, link.Distance).Llrs(0.05f, 0.05, User.One, false)[1]);
        Assert.InRange(bytes.Sum(call => call.One[2]), expected - 3, expected + 3);
    }

    private static Complex Product(Iq channel, Iq precoder, Iq levels) => channel.ToComplex() * precoder.ToComplex() * levels.ToComplex();

    private void AssertLosses(Split split, double db1, double db2, Func<Random, Iq[], Iq[], float, Demapped> receive)
    {
        var link = new CodedLink(split, receive);
        (double one, double two) = (link.LossDb(User.One), link.LossDb(User.Two));
        output.WriteLine($"{split}: user 1 loses {one:F2} dB, and user 2 {two:F2} dB");
        Assert.Equal(db1, one, 0.1);
        Assert.Equal(db2, two, 0.1);
    }
}
