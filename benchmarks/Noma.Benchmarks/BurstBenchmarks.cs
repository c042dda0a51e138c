using System.Runtime.InteropServices;
using Noma.Radio;
using Noma.Radio.Tests;

namespace Noma.Benchmarks;

/// <summary>The whole receiver at (4, 2), on eight bursts of both users back to back, and on as many samples without them.</summary>
public class BurstBenchmarks
{
    private const int Bursts = 8;
    private const int Late = 3000;

    private static readonly Split Pair = new(4, 2);

    private readonly Iq[] _both = Carry(new() { Start = 0 });
    private readonly Iq[] _apart = Carry(new() { Start = 0, WeakerDb = 13, Delay = Late }, more: Late);
    private readonly Iq[] _hopeless = Carry(new() { Start = 0, SnrDb = 8, WeakerDb = 3, Delay = Late }, more: Late);
    private readonly Iq[] _noise = Carry(new() { Start = Bursts * BurstFormat.Samples });
    private readonly Iq[] _tone = Carry(new() { Start = Bursts * BurstFormat.Samples, SpurDb = 0 });
    private readonly BurstReceiver<AnyPair> _receiver;
    private readonly ViterbiDecoder _viterbi = new(1000);
    private readonly SoftDecoder _soft = new(1000);
    private readonly AlignedBuffer<sbyte> _llrs = new(16 * 1001);
    private readonly AlignedBuffer<sbyte> _extrinsic = new(16 * 1001);
    private readonly AlignedBuffer<byte> _data = new(1000);
    private readonly Action _peer;
    private int _passed;

    public BurstBenchmarks()
    {
        _receiver = new(Pair, burst => _passed += (burst.Of(User.One).Status == BurstStatus.Passed ? 1 : 0) + (burst.Of(User.Two).Status == BurstStatus.Passed ? 1 : 0));
        new Random(1).NextBytes(MemoryMarshal.AsBytes(_llrs.Span));
        _peer = Peers.Bind(Peers.Viterbi, _llrs, _data);
    }

    [Benchmark(Baseline = true)]
    public void BothUsers() => Receive(_both, 2 * Bursts);

    [Benchmark]
    public void AnyDelay() => Receive(_apart, 2 * Bursts);

    [Benchmark]
    public void NeverDecoded() => Receive(_hopeless, 0);

    [Benchmark]
    public void Noise() => Receive(_noise, 0);

    [Benchmark]
    public void NoiseAndTone() => Receive(_tone, 0);

    [Benchmark]
    public void Viterbi8000Bits() => _viterbi.Decode(_llrs.Span, _data.Span);

    [Benchmark]
    [BenchmarkCategory(Peers.Viterbi)]
    public void OutsideViterbi() => _peer();

    [Benchmark]
    public void Soft8000Bits() => _soft.Decode(_llrs.Span, _data.Span, _extrinsic.Span);

    private static Iq[] Sent(User user) => Air.Send(Pair, user, Air.Payload((int)user, Bursts * BurstFormat.Capacity(Pair, user)));

    private static Iq[] Carry(Air air, int more = 0) => air.Carry(Sent(User.One), Sent(User.Two), seed: 1)[..((Bursts * BurstFormat.Samples) + more)];

    private void Receive(Iq[] samples, int expected)
    {
        _passed = 0;
        _receiver.Push(samples);
        _receiver.Finish();
        if (_passed != expected)
        {
            throw new InvalidOperationException($"{_passed} bursts have passed, and not {expected}.");
        }
    }
}
