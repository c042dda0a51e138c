using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>One user's burst, from when its preamble is found until it is handed over. No stage sees it: each is given the parts that it needs.</summary>
internal sealed class BurstContext(int antennas)
{
    /// <summary>The samples that two bursts must share before one can spoil the other. One user's bursts may overlap by less, if samples are dropped.</summary>
    public const int LeastOverlap = 300;

    public Pattern Pattern { get; private set; } = null!;

    public int User => Pattern.User;

    public Arrival Arrival { get; set; }

    public long Start => Arrival.Start;

    public long End => Start + Length;

    /// <summary>Gets the factor that the front end had given the stream when it was found.</summary>
    public double Scale { get; private set; }

    public Channel Channel { get; } = new(antennas);

    public Noise Noise { get; } = new(antennas);

    public SnrMeter Meter { get; } = new(antennas);

    public SoftSymbols Symbols { get; } = new();

    public CodeBlock Block { get; } = new();

    /// <summary>Gets what has been taken off the stream, if it <see cref="IsCancelled"/>.</summary>
    public Grid Replica { get; } = new(antennas, ReplicaBuilder.Length);

    /// <summary>Gets or sets the mean variance of its soft symbols.</summary>
    public float Doubt { get; set; }

    public bool WasTried { get; set; }

    /// <summary>Gets or sets when it last had an iteration, among all bursts. The lowest goes first.</summary>
    public long Priority { get; set; }

    /// <summary>Gets or sets a value indicating whether its pilots have confirmed it.</summary>
    public bool IsLocked { get; set; }

    public bool IsCancelled { get; set; }

    /// <summary>Gets or sets a value indicating whether more is known of it, or of the bursts around it, than its last iteration used.</summary>
    public bool IsStale { get; set; }

    public bool IsKnown => Block.IsKnown;

    public void Begin(Pattern pattern, Arrival arrival, double scale, int bitsPerCell)
    {
        (Pattern, Arrival, Scale, Block.BitsPerCell, Block.Report) = (pattern, arrival, scale, bitsPerCell, new() { Status = BurstStatus.Failed });
        (Doubt, WasTried, Priority, IsLocked, IsCancelled, IsStale) = (1, false, 0, false, false, true);
    }

    public bool Overlaps(BurstContext other) => other != this && Math.Abs(other.Start - Start) < Length - LeastOverlap;

    /// <summary>Gives the report with its measurements. Its delay counts from a position.</summary>
    public UserReport Describe(long position, ReadOnlySpan<NoiseFloor> floors)
    {
        (double powerDb, double snrDb, double sinrDb) = Meter.Read(Channel, Noise, floors, isGuessed: !IsKnown);
        return Block.Report with
        {
            Levels = 1 << (Block.BitsPerCell / 2),
            PowerDb = powerDb,
            SnrDb = snrDb,
            SinrDb = sinrDb,
            CarrierOffset = Channel.Carrier + Channel.Drift,
            ClockOffset = Channel.Clock,
            Delay = Arrival.Time - position,
        };
    }
}
