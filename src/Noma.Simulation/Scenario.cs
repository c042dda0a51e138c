namespace Noma.Simulation;

/// <summary>All that decides an error rate but the SNR, which is 1/N0.</summary>
/// <param name="Scheme">The way the users share the channel.</param>
/// <param name="Split">The sizes, an allowed pair. When the rates are not fixed only their product counts, which is at most 256.</param>
/// <param name="Channel">The channels.</param>
public sealed record Scenario(Scheme Scheme, Split Split, Channel Channel)
{
    /// <summary>Gets how the sizes are chosen.</summary>
    public Rates Rates { get; init; }

    /// <summary>Gets user 1's limit on mean power, from 1e-10 to 1e10.</summary>
    public double Power1 { get; init; } = 1;

    /// <summary>Gets user 2's limit on mean power.</summary>
    public double Power2 { get; init; } = 1;

    /// <summary>Gets how many symbols share one draw of the channels and of their errors. It changes the mean rate of <see cref="Scheme.Shared"/> only.</summary>
    public int SymbolsPerFade { get; init; } = 1;

    /// <summary>Gets the step of power control in dB, or 0 for exact power. For simulated NOMA only.</summary>
    public double StepDb { get; init; }

    /// <summary>Gets the RMS of each user's Gaussian phase error, in degrees. For simulated NOMA only.</summary>
    public double PhaseErrorDegrees { get; init; }

    /// <summary>
    /// Gets the variance of the Gaussian error in the channel estimates that the design uses, as a share of E|h|², from
    /// 0 to 1. For simulated NOMA only.
    /// </summary>
    public double EstimateError { get; init; }

    /// <summary>Gets the receiver. For simulated NOMA only.</summary>
    public ReceiverKind Receiver { get; init; }

    /// <summary>
    /// Gets the receiver's antennas, from 1 to 64. They fade independently, or all have the same fixed channel. With several, NOMA
    /// takes the joint receiver, and TDMA and FDMA combine them by maximum ratio.
    /// </summary>
    public int Antennas { get; init; } = 1;

    /// <summary>
    /// Gets a value indicating whether NOMA's users set their phase as well as their power: Theorem 1, on the first antenna. If not,
    /// they take <see cref="Mimo.BestBackOff"/> in steps of <see cref="StepDb"/>, or of 0.25 dB, and the receiver is joint.
    /// </summary>
    public bool ControlsPhase { get; init; } = true;

    /// <summary>Gets a value indicating whether <see cref="ExactBer"/> can serve the scenario.</summary>
    public bool HasExactRate => Scheme is Scheme.Noma or Scheme.Tdma or Scheme.Fdma && IsIdeal && Antennas == 1;

    internal bool IsOrthogonal => Scheme is Scheme.Tdma or Scheme.Fdma;

    internal bool HasRandomErrors => PhaseErrorDegrees > 0 || EstimateError > 0;

    internal bool IsIdeal => !HasRandomErrors && StepDb == 0 && Receiver == ReceiverKind.Quantizer && ControlsPhase;

    internal bool NeedsMimo => Scheme == Scheme.Noma && (Antennas > 1 || !ControlsPhase);

    /// <summary>Gets the factor on N0 that a user sees.</summary>
    internal double NoiseShare => Scheme == Scheme.Fdma ? 0.5 : 1;

    /// <summary>Checks that the settings are in range and fit each other.</summary>
    /// <exception cref="ArgumentException">They are not. The exception's parameter name is the property at fault.</exception>
    public void Validate()
    {
        Bounds.Require(Channel is not null, nameof(Channel), "A channel must be given.");
        Bounds.Require(Enum.IsDefined(Scheme), nameof(Scheme), "It must be a defined scheme.");
        Bounds.Require(Enum.IsDefined(Receiver), nameof(Receiver), "It must be a defined receiver.");
        Bounds.Require(AnyPair.Serves(Split), nameof(Split), $"{Split} is not allowed: each size must be a power of two up to 256, in levels per axis, with a product from 2 to 4096.");
        Bounds.Require(Rates == Rates.Fixed || Split.M1 * Split.M2 <= 256, nameof(Split), "The sum size must be at most 256 when the rates are not fixed.");
        Bounds.Require(
            Rates == Rates.Fixed || (Rates == Rates.Optimal && IsOrthogonal) || (Enum.IsDefined(Rates) && Scheme == Scheme.Noma),
            nameof(Rates),
            "Optimal rates need NOMA, TDMA or FDMA, and asymptotic rates need NOMA.");
        Bounds.Check(Power1, 1e-10, 1e10, nameof(Power1));
        Bounds.Check(Power2, 1e-10, 1e10, nameof(Power2));
        Bounds.Check(SymbolsPerFade, 1, 1e6, nameof(SymbolsPerFade));
        Bounds.Check(StepDb == 0 ? 1 : StepDb, 0.001, 100, nameof(StepDb));
        Bounds.Check(PhaseErrorDegrees, 0, 180, nameof(PhaseErrorDegrees));
        Bounds.Check(EstimateError, 0, 1, nameof(EstimateError));
        Bounds.Check(Antennas, 1, 64, nameof(Antennas));
        Bounds.Require(Antennas == 1 || Scheme == Scheme.Noma || IsOrthogonal, nameof(Antennas), "Several antennas need NOMA, TDMA or FDMA. Shared power and CR-NOMA have one.");
        Bounds.Require(!NeedsMimo || Receiver != ReceiverKind.Successive, nameof(Receiver), "Several antennas, and users who do not control phase, need the joint receiver.");
        Bounds.Require(IsIdeal || Scheme == Scheme.Noma, nameof(Scheme), "Power steps, errors, power control alone and the choice of receiver need the scheme to be NOMA.");
    }
}
