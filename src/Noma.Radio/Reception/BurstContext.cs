using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>One user's burst, from when its preamble is found until it is handed over.</summary>
internal sealed class BurstContext(int antennas)
{
    /// <summary>The samples that two bursts must share before one can spoil the other. One user's bursts may overlap by less, if samples are dropped.</summary>
    public const int LeastOverlap = 300;

    public Pattern Pattern { get; private set; } = null!;

    public Arrival Arrival { get; set; }

    public long Start => Arrival.Start;

    public long End => Start + Length;

    /// <summary>Gets the RMS of its samples in the stream.</summary>
    public double Unit => Math.Sqrt(Arrival.Power);

    /// <summary>Gets the factor that the front end had given the stream when it was found.</summary>
    public double Scale { get; private set; }

    public Channel Channel { get; } = new(antennas);

    public Noise Noise { get; } = new(antennas);

    public SoftSymbols SoftSymbols { get; } = new();

    /// <summary>Gets what the code has told of each bit, as <see cref="SoftMapper"/> lays LLRs out.</summary>
    public Plane Decoded { get; } = SoftMapper.NewPlane();

    /// <summary>Gets, for each antenna, what has been taken off the stream.</summary>
    public Grid Estimate { get; } = new(antennas, ReplicaBuilder.Samples);

    public byte[] Scrambled { get; } = new byte[Cells * SoftMapper.MostBits / 16];

    public byte[] Block { get; } = new byte[Cells * SoftMapper.MostBits / 16];

    public UserReport Report { get; set; }

    public int BitsPerCell { get; set; }

    public int Levels => 1 << (BitsPerCell / 2);

    /// <summary>Gets or sets the mean variance of its points.</summary>
    public float Doubt { get; set; }

    /// <summary>Gets or sets the number of times that it has been demodulated.</summary>
    public int Rounds { get; set; }

    /// <summary>Gets or sets when that last happened, among all flights.</summary>
    public long Turn { get; set; }

    /// <summary>Gets or sets a value indicating whether its pilots have confirmed it.</summary>
    public bool IsLocked { get; set; }

    public bool IsCancelled { get; set; }

    /// <summary>Gets or sets a value indicating whether more is known of it, or of the bursts around it, than its last round used.</summary>
    public bool IsStale { get; set; }

    /// <summary>Gets a value indicating whether the CRC holds, so that its points are known.</summary>
    public bool IsKnown => Report.Status is BurstStatus.Passed or BurstStatus.UnknownVersion;

    public void Begin(Pattern pattern, Arrival arrival, double scale, int bitsPerCell)
    {
        (Pattern, Arrival, Scale, BitsPerCell, Report) = (pattern, arrival, scale, bitsPerCell, new() { Status = BurstStatus.Failed });
        (Doubt, Rounds, Turn, IsLocked, IsCancelled, IsStale) = (1, 0, 0, false, false, true);
    }

    public bool Overlaps(BurstContext other) => other != this && Math.Abs(other.Start - Start) < Length - LeastOverlap;

    /// <summary>Gives the report with its measurements. Its delay counts from a position.</summary>
    public UserReport Describe(long position)
    {
        (double overNoise, double overAll, double gains) = (0, 0, 0);
        for (int column = 0; column < Pattern.Used; column++)
        {
            gains += Channel.Gains[0, column].MagnitudeSquared() / Pattern.Used;
        }

        for (int antenna = 0; antenna < antennas; antenna++)
        {
            // White noise fills all 64 subcarriers, and the signal 52.
            double power = 0;
            foreach (Iq gain in Channel.ResponseOf(antenna)[..Tones])
            {
                power += gain.MagnitudeSquared() * gains / (Size * antennas);
            }

            (overNoise, overAll) = (overNoise + (power / Noise.Floor(antenna)), overAll + (power / Noise.Disturbance(antenna, !IsKnown)));
        }

        return Report with
        {
            Levels = Levels,
            SnrDb = Decibels(overNoise),
            SinrDb = Decibels(Math.Min(overAll, overNoise)),
            CarrierOffset = Channel.Carrier + Channel.Drift,
            ClockOffset = Channel.Clock,
            Delay = Arrival.Time - position,
        };

        static double Decibels(double ratio) => Math.Min(10 * Math.Log10(ratio), 60);
    }
}
