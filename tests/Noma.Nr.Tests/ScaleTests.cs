namespace Noma.Nr.Tests;

public sealed class ScaleTests
{
    [Fact]
    public void The_coarse_user_decodes_from_DemapForLdpc_and_not_from_the_default_scale()
    {
        // User 1 alone is decodable at this SNR. Its default scale of 0.26 rounds most of its LLRs to 0.
        const int Symbols = 2000;
        const double NoiseVariance = 0.125;
        Link<AnyPair> link = Link.Design<AnyPair>(new(4, 4), 1, 0.25);
        TransportFormat format = TransportFormat.For(0.5, 4, Symbols);
        (Iq[] x1, Iq[] x2, Iq[] y) = (new Iq[Symbols], new Iq[Symbols], new Iq[Symbols]);
        link.Transmitter1.Modulate(new Process(format).Sent(0).Packed(), x1);
        link.Transmitter2.Modulate(new Random(1).Bytes(Symbols / 2), x2);
        new RandomSource(1).FillGaussian(y, NoiseVariance);
        y = [.. y.Select((noise, n) => x1[n] + (x2[n] * new Iq(0.25f, 0)) + noise)];

        (sbyte[] llr1, sbyte[] llr2) = (new sbyte[format.CodedBits], new sbyte[format.CodedBits]);
        link.Receiver.DemapForLdpc(y, NoiseVariance, llr1, llr2);
        Assert.True(new Process(format).Receive(llr1, 0).Passed);
        link.Receiver.Demap(y, NoiseVariance, llr1, llr2);
        Assert.False(new Process(format).Receive(llr1, 0).Passed);
    }
}
