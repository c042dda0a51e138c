namespace Noma.Benchmarks;

/// <summary>A slot of 14 symbols at (4, 4) on four antennas, as 16-bit samples: with white noise assumed, and with a covariance for each resource block.</summary>
public class SlotBenchmarks
{
    private const int Antennas = 4;
    private const int Symbols = 14;
    private const int Count = Workload.Carrier;

    private readonly Workload _work = Workload.For(new(4, 4));
    private readonly AlignedBuffer<Iq16> _slot;
    private readonly AlignedBuffer<Iq> _residuals;
    private readonly AlignedBuffer<Iq> _covariances = new(Count / 12 * Antennas * Antennas);
    private readonly AlignedBuffer<Iq> _room = new(Combiner.RoomLength(Antennas, Count));
    private readonly AlignedBuffer<Iq> _combined = new(2 * Count);
    private readonly ChannelEstimator _estimator = new(Antennas, Count, Symbols, [2, 11]);
    private readonly AlignedBuffer<Iq> _pilots = new(Count);
    private readonly AlignedBuffer<Iq> _channels = new(Antennas * Count);

    public SlotBenchmarks()
    {
        var random = new Random(1);
        _slot = new(Symbols * Antennas * Count, () => new((short)random.Next(-2, 3), (short)random.Next(-2, 3)));
        _residuals = new(Antennas * Count, () => new((float)PlainLoops.Gaussian(random), (float)PlainLoops.Gaussian(random)));
        Pilots.Gold(1, _pilots.Span);
    }

    [Benchmark(Baseline = true)]
    public void White()
    {
        var receiver = new MimoReceiver<Pairs.P4x4>(_work.Gains1.Span, _work.Gains2.Span, Antennas);
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            receiver.Demap(Symbol(symbol), _work.Variance, _work.Bytes1.Span, _work.Bytes2.Span);
        }
    }

    /// <summary>Includes the covariances, from one symbol of pilots, and the weights.</summary>
    [Benchmark]
    public void Combined()
    {
        Interference.Covariance(_residuals.Span, Antennas, 12, 1, _covariances.Span);
        var combiner = new Combiner(_work.Gains1.Span, _work.Gains2.Span, Antennas, _covariances.Span, _room.Span);
        var receiver = new MimoReceiver<Pairs.P4x4>(combiner.Gains1, combiner.Gains2, antennas: 2);
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            combiner.Combine(Symbol(symbol), _combined.Span);
            receiver.Demap(_combined.Span, 1, _work.Bytes1.Span, _work.Bytes2.Span);
        }
    }

    /// <summary>Includes both users' channels for each of the 12 symbols of data. White noise takes the same path as any slot without interference.</summary>
    [Benchmark]
    public void Estimation()
    {
        EstimateAlone();
        for (int symbol = 0; symbol < 2 * 12; symbol++)
        {
            _estimator.GetChannels(symbol % 2 == 0 ? User.One : User.Two, symbol / 2, _channels.Span);
        }
    }

    [Benchmark]
    public void EstimateAlone() => _estimator.Estimate(_slot.Span, _pilots.Span, _pilots.Span, Antennas * Count, Count);

    [Benchmark]
    public void CovariancesAlone() => Interference.Covariance(_residuals.Span, Antennas, 12, 1, _covariances.Span);

    [Benchmark]
    public void WeightsAlone() => _ = new Combiner(_work.Gains1.Span, _work.Gains2.Span, Antennas, _covariances.Span, _room.Span);

    private Span<Iq16> Symbol(int symbol) => _slot.Span.Slice(symbol * Antennas * Count, Antennas * Count);
}
