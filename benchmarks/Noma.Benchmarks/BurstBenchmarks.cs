using System.Runtime.InteropServices;
using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Benchmarks;

/// <summary>The whole receiver at (4, 2), on eight bursts of both users back to back, and on as many samples of noise.</summary>
public class BurstBenchmarks
{
    private const int Bursts = 8;

    private static readonly Split Pair = new(4, 2);

    private readonly Iq[] _both = new Air { Start = 0 }.Carry(Sent(User.One), Sent(User.Two), seed: 1)[..(Bursts * BurstFormat.Samples)];
    private readonly Iq[] _noise = new Air { Start = Bursts * BurstFormat.Samples }.Carry([], [], seed: 1)[..(Bursts * BurstFormat.Samples)];
    private readonly BurstReceiver<AnyPair> _receiver = new(Pair, Check);
    private readonly ViterbiDecoder _viterbi = new(1000);
    private readonly SoftDecoder _soft = new(1000);
    private readonly AlignedBuffer<sbyte> _llrs = new(16 * 1001);
    private readonly AlignedBuffer<sbyte> _extrinsic = new(16 * 1001);
    private readonly AlignedBuffer<byte> _data = new(1000);
    private readonly Action _peer;

    public BurstBenchmarks()
    {
        new Random(1).NextBytes(MemoryMarshal.AsBytes(_llrs.Span));
        _peer = Peers.Bind(Peers.Viterbi, _llrs, _data);
    }

    [Benchmark(Baseline = true)]
    public void BothUsers() => Receive(_both);

    [Benchmark]
    public void Noise() => Receive(_noise);

    [Benchmark]
    public void Viterbi8000Bits() => _viterbi.Decode(_llrs.Span, _data.Span);

    [Benchmark]
    [BenchmarkCategory(Peers.Viterbi)]
    public void OutsideViterbi() => _peer();

    [Benchmark]
    public void Soft8000Bits() => _soft.Decode(_llrs.Span, _data.Span, _extrinsic.Span);

    private static Iq[] Sent(User user) => Air.Send(Pair, user, Air.Payload((int)user, Bursts * BurstFormat.Capacity(Pair, user)));

    private static void Check(Burst burst)
    {
        if (burst.Of(User.One).Status != BurstStatus.Passed || burst.Of(User.Two).Status != BurstStatus.Passed)
        {
            throw new InvalidOperationException("A burst was lost.");
        }
    }

    private void Receive(Iq[] samples)
    {
        _receiver.Push(samples);
        _receiver.Finish();
    }
}
