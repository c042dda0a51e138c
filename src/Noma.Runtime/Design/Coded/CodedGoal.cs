namespace Noma;

/// <summary>What <c>Link.DesignCoded</c> is to reach, and what it may use. The default asks for equal rates at powers of 1, under NR's code.</summary>
public readonly record struct CodedGoal
{
    // A field that is null has its default, so that default(CodedGoal) is the default goal too.
    private readonly double? _marginDb;
    private readonly double? _maxCodeRate;
    private readonly double? _rateRatio;
    private readonly double? _power1;
    private readonly double? _power2;

    /// <summary>
    /// Gets the code's gap to capacity on QPSK, from 0 to 60 dB: see <see cref="CodeRateFor"/>.
    /// The default, 1.25, covers NR's code on a full carrier and exact channels.
    /// </summary>
    public double MarginDb { get => _marginDb ?? 1.25; init => _marginDb = value; }

    /// <summary>Gets the highest code rate, above 0 and up to 1. The default is NR's highest, 948/1024.</summary>
    public double MaxCodeRate { get => _maxCodeRate ?? (948 / 1024.0); init => _maxCodeRate = value; }

    /// <summary>Gets user 2's rate over user 1's, from 0.001 to 1000. The default is 1.</summary>
    public double RateRatio { get => _rateRatio ?? 1; init => _rateRatio = value; }

    /// <summary>Gets user 1's limit on its mean power, from 1e-30 to 1e30. The default is 1.</summary>
    public double Power1 { get => _power1 ?? 1; init => _power1 = value; }

    /// <summary>Gets user 2's limit on its mean power, from 1e-30 to 1e30. The default is 1.</summary>
    public double Power2 { get => _power2 ?? 1; init => _power2 = value; }

    /// <summary>Gets a value indicating whether both users must decode at once, without successive interference cancellation.</summary>
    public bool ForbidSic { get; init; }

    /// <summary>Gets a value indicating whether the users cannot set their phase, which leaves <see cref="CodedDesign.ConstantPower"/> alone.</summary>
    public bool ForbidPhaseControl { get; init; }

    /// <summary>Gets the only design to try, or null to try all.</summary>
    public CodedDesign? Design { get; init; }

    /// <summary>Gets the margin as a factor on an SNR.</summary>
    internal float Factor => (float)Math.Pow(10, -MarginDb / 10);

    /// <summary>Gives the highest code rate for a channel: the mutual information in a bit of QPSK that is worse than it by the margin.</summary>
    /// <remarks>A margin on the noise alone would not do. It buys next to no rate where the other user or deep fades set the limit.</remarks>
    /// <param name="information">
    /// The mean mutual information of a coded bit, from 0 to 1: one of <see cref="UserRates"/> over the user's bits in a symbol.
    /// </param>
    /// <returns>At most <paramref name="information"/>, and at most <see cref="MaxCodeRate"/>.</returns>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    public double CodeRateFor(double information)
    {
        Check();
        Require.That(information is >= 0 and <= 1, nameof(information), "The value must be from 0 to 1.");
        return BackOff(information, Factor);
    }

    internal double BackOff(double information, float factor)
    {
        RateCurves qpsk = RateCurves.Of(2, 1);
        return Math.Min(Math.Min(qpsk.Coarse(factor * qpsk.RatioFor((float)(2 * information))) / 2, information), MaxCodeRate);
    }

    internal bool Allows(CodedDesign design) => design == (Design ?? design) && (design == CodedDesign.ConstantPower || !ForbidPhaseControl);

    internal void Check()
    {
        const string Name = "goal";
        Require.That(MarginDb is >= 0 and <= 60, Name, "MarginDb must be from 0 to 60.");
        Require.That(MaxCodeRate is > 0 and <= 1, Name, "MaxCodeRate must be above 0, and at most 1.");
        Require.That(RateRatio is >= 1e-3 and <= 1e3, Name, "RateRatio must be from 0.001 to 1000.");
        Require.That(Power1 is >= 1e-30 and <= 1e30 && Power2 is >= 1e-30 and <= 1e30, Name, "Power1 and Power2 must be from 1e-30 to 1e30.");
        Require.That(Design is null || (Design is >= CodedDesign.Theorem1 and <= CodedDesign.ConstantPower && Allows(Design.Value)), Name, "Design must be defined, and need no phase control if that is forbidden.");
    }
}
