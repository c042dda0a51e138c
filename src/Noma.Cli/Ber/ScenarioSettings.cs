using System.CommandLine;
using Noma.Cli.Links;
using Noma.Cli.Options;
using Noma.Cli.Reports;

namespace Noma.Cli.Ber;

/// <summary>The options of <c>noma ber</c> that say what is sent, over which channel, to which receiver.</summary>
internal sealed class ScenarioSettings(LinkSettings link)
{
    private readonly Setting<Scheme[]> _schemes =
        new("--scheme", "list", $"Schemes, separated by commas: {Read.Choices<Scheme>().Replace("|", ", ")}.", Read.List<Scheme>, "noma");
    private readonly Setting<Rates> _rates = new("--rates", Read.Choices<Rates>(), "How each fade splits M1 * M2. It is optimal with --sum-size, and otherwise fixed.", Read.Choice<Rates>) { Parameters = ["Rates", "Split"] };
    private readonly Setting<double[]> _pathGain1 = new("--path-gain1", "ratio", "User 1's E|h|^2 under Rayleigh fading, such as 2, 1/64 or -18dB. A list or a range sweeps it. --h1 and --h2 give fixed channels instead.", Read.Ratios, "1") { Parameters = ["pathGain1"] };
    private readonly Setting<double[]> _pathGain2 =
        new("--path-gain2", "ratio", "User 2's E|h|^2, in the same forms.", Read.Ratios, "1") { Parameters = ["pathGain2"] };
    private readonly Setting<long> _symbolsPerFade =
        new("--symbols-per-fade", "count", "Symbols that share one draw of the channels and their errors.", Read.Count(1, 1_000_000), "1");
    private readonly Setting<double[]> _phaseError = new("--phase-error-deg", "degrees", "RMS of each NOMA user's Gaussian phase error. A list or a range sweeps it.", Read.Numbers, "0") { Parameters = ["PhaseErrorDegrees"] };
    private readonly Setting<double> _estimateError = new("--estimate-error", "ratio", "Variance of NOMA's channel-estimate error over E|h|^2, linear or with dB.", Read.Ratio, "0") { Parameters = ["EstimateError"] };
    private readonly Setting<ReceiverKind[]> _receivers = new("--receiver", "list", $"NOMA's receivers, separated by commas: {Read.Choices<ReceiverKind>().Replace("|", ", ")}.", Read.List<ReceiverKind>, "quantizer");
    private readonly Setting<long[]> _antennas = new("--antennas", "list", "The receiver's antennas, from 1 to 64. Several values give a curve each.", Read.Counts(1, AntennaGains.Most), "1") { Parameters = ["Antennas"] };
    private readonly Setting<Control[]> _controls = new("--control", "list", "What NOMA's users set: phase (and power, as in the paper) or power (alone). Left out, it is phase on one antenna and power on several.", Read.List<Control>);

    public Option[] All =>
        [_schemes, link.M1, link.M2, link.SumSize, _rates, _pathGain1, _pathGain2, link.H1, link.H2, link.Power1, link.Power2, _symbolsPerFade, link.StepDb, _phaseError, _estimateError, _receivers, _antennas, _controls];

    /// <summary>Reads one scenario for each curve, path gain and phase error. The rivals stay ideal: steps, errors and receivers are NOMA's alone.</summary>
    public Scenario[] Of(ParseResult line)
    {
        Conflicts.Exclude(line, link.SumSize, link.M1, link.M2);
        Conflicts.Exclude(line, link.H1, _pathGain1, _pathGain2);
        Conflicts.Exclude(line, link.H2, _pathGain1, _pathGain2);
        Scheme[] schemes = _schemes.Of(line);
        if (!schemes.Contains(Scheme.Noma))
        {
            Conflicts.Forbid(line, "it needs --scheme noma.", link.StepDb, _phaseError, _estimateError, _receivers, _controls);
        }

        bool bySum = link.SumSize.IsGiven(line);
        Rates rates = _rates.Or(line, bySum ? Rates.Optimal : Rates.Fixed);
        if (bySum && rates == Rates.Fixed)
        {
            throw _rates.Refuse("fixed rates need --m1 and --m2, not --sum-size.");
        }

        Split split = bySum ? new(link.SumSize.Of(line), 1) : link.Sizes(line);
        Uplinks? given = link.H1.IsGiven(line) || link.H2.IsGiven(line) ? link.Channels(line, rates == Rates.Fixed ? split : default) : null;
        (double[] gains1, double[] gains2, double[] phaseErrors) = (_pathGain1.Of(line), _pathGain2.Of(line), _phaseError.Of(line));
        Conflicts.LimitPoints("--path-gain1, --path-gain2 and --phase-error-deg", gains1, gains2, phaseErrors);
        Channel[] channels = given is null ? [.. gains1.SelectMany(_ => gains2, Channel.Rayleigh)] : [Channel.Fixed(given.H1, given.H2)];
        var ideal = new Scenario(Scheme.Noma, split, channels[0])
        {
            Rates = rates,
            Power1 = link.Power1.Of(line),
            Power2 = link.Power2.Of(line),
            SymbolsPerFade = (int)_symbolsPerFade.Of(line),
        };
        Scenario noma = ideal with { StepDb = link.StepDb.Or(line, 0), EstimateError = _estimateError.Of(line) };
        Scenario[] scenarios =
        [
            .. from scheme in schemes
               from antennas in _antennas.Of(line)
               from curve in scheme == Scheme.Noma ? Noma(line, noma with { Antennas = (int)antennas }) : [ideal with { Scheme = scheme, Antennas = (int)antennas }]
               from channel in channels
               from degrees in scheme == Scheme.Noma ? phaseErrors : [0]
               select curve with { Channel = channel, PhaseErrorDegrees = degrees },
        ];
        Array.ForEach(scenarios, scenario => scenario.Validate());
        return scenarios;
    }

    private IEnumerable<Scenario> Noma(ParseResult line, Scenario noma)
    {
        foreach (Control control in _controls.Or(line, [noma.Antennas == 1 ? Control.Phase : Control.Power]))
        {
            bool mustBeJoint = noma.Antennas > 1 || control == Control.Power;
            foreach (ReceiverKind receiver in mustBeJoint ? _receivers.Or(line, [ReceiverKind.Joint]) : _receivers.Of(line))
            {
                yield return mustBeJoint && receiver != ReceiverKind.Joint
                    ? throw _receivers.Refuse("several antennas, and users who control power alone, need the joint receiver.")
                    : noma with { ControlsPhase = control == Control.Phase, Receiver = receiver };
            }
        }
    }
}
