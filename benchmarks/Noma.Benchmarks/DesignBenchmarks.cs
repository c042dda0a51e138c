namespace Noma.Benchmarks;

/// <summary>Designs for one carrier of Rayleigh channels at (8, 8). Times are for one design.</summary>
public class DesignBenchmarks
{
    private const int Count = Workload.Carrier;

    private readonly AlignedBuffer<Iq> _h1 = Channels(1);
    private readonly AlignedBuffer<Iq> _h2 = Channels(2);
    private readonly AlignedBuffer<Iq> _precoders1 = new(Count);
    private readonly AlignedBuffer<Iq> _precoders2 = new(Count);
    private readonly AlignedBuffer<float> _distances = new(Count);
    private readonly AlignedBuffer<User> _coarse = new(Count);

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void PerSubcarrier() => Pairs.P8x8.Design(_h1.Span, _h2.Span, _precoders1.Span, _precoders2.Span, _distances.Span, _coarse.Span);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Shared() => Pairs.P8x8.DesignShared(_h1.Span, _h2.Span, _precoders1.Span, _precoders2.Span, _distances.Span, _coarse.Span);

    [Benchmark(OperationsPerInvoke = Count)]
    public void SharedOnAFlatChannel() => Pairs.P8x8.DesignShared(1, 0.9, _precoders1.Span, _precoders2.Span, _distances.Span, _coarse.Span);

    [Benchmark(OperationsPerInvoke = Count)]
    public void LoopOverDesign()
    {
        for (int index = 0; index < Count; index++)
        {
            Link<Pairs.P8x8> link = Pairs.P8x8.Design(At(_h1, index), At(_h2, index));
            _precoders1.Span[index] = (Iq)link.Precoder1;
            _precoders2.Span[index] = (Iq)link.Precoder2;
            _distances.Span[index] = (float)link.Distance;
            _coarse.Span[index] = link.Coarse;
        }
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void LoopOverDesignStepped()
    {
        for (int index = 0; index < Count; index++)
        {
            _distances.Span[index] = (float)Pairs.P8x8.DesignStepped(At(_h1, index), At(_h2, index)).Distance;
        }
    }

    private static Complex At(AlignedBuffer<Iq> channels, int index) => new(channels.Span[index].I, channels.Span[index].Q);

    private static AlignedBuffer<Iq> Channels(int seed)
    {
        var random = new Random(seed);
        return new(Count, () => new((float)PlainLoops.Gaussian(random), (float)PlainLoops.Gaussian(random)));
    }
}
