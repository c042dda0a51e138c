namespace Noma.Conformance;

/// <summary>Every kernel against brute force. A check throws <see cref="MismatchException"/> when it fails.</summary>
public static class Checks
{
    private const string Defaults = "The contract's defaults equal the generated kernels";
    private const string Combiner = "The combiner ";
    private const string Counts = "A converter's counts ";
    private const string Nr = "NR: ";
    private const string Radio = "Radio: ";

    public static IReadOnlyList<Split> Splits { get; } =
    [
        .. from bits1 in Enumerable.Range(0, 9)
           from bits2 in Enumerable.Range(0, 9)
           where bits1 + bits2 is >= 1 and <= 12
           select new Split(1 << bits1, 1 << bits2),
    ];

    /// <summary>Gets the pairs on which the contract's defaults run.</summary>
    internal static IReadOnlyList<Split> BareSplits { get; } = [new(1, 4), new(4, 2), new(4, 4), new(2, 32)];

    public static IReadOnlyDictionary<string, Action<Split>> All { get; } = new Dictionary<string, Action<Split>>
    {
        ["Every level round-trips"] = HardChecks.EveryLevelRoundTrips,
        ["Decisions are the nearest point"] = HardChecks.DecisionsAreTheNearestPoint,
        ["Ties and bad samples give the documented bits"] = HardChecks.TiesAndBadSamplesGiveTheDocumentedBits,
        ["Symbols follow the labels and the precoder"] = ModulationChecks.SymbolsFollowTheLabelsAndThePrecoder,
        ["Mean power equals the design"] = ModulationChecks.MeanPowerEqualsTheDesign,
        ["LLRs equal brute force"] = SoftChecks.LlrsEqualBruteForce,
        ["Bytes at one variance equal brute force"] = SoftChecks.BytesAtOneVarianceEqualBruteForce,
        [Counts + "give the decisions of floats"] = CountChecks.DecisionsEqualThoseOfFloats,
        [Counts + "give the bytes of brute force, at every width"] = CountChecks.BytesEqualBruteForceAndTheScalarCode,
        ["Extreme inputs give finite LLRs of the right sign"] = SoftChecks.ExtremeInputsGiveFiniteLlrsOfTheRightSign,
        ["Max-log is the same to the bit at every width"] = WidthChecks.MaxLogIsTheSameToTheBit,
#if !NATIVE
        [Defaults] = ContractChecks.DefaultsEqualTheGeneratedKernels,
        [Counts + "take the fixed-point kernel within its range of SNR"] = ContractChecks.FixedPointServesItsRange,
#endif
        ["Subcarrier designs equal the theorem"] = SubcarrierChecks.DesignsEqualTheTheorem,
        ["Shared power is nearly the best"] = SharedChecks.LongSpansAreNearlyTheBest,
        ["Subcarriers act as separate links"] = SubcarrierChecks.SubcarriersActAsSeparateLinks,
        ["Joint decisions and LLRs equal brute force"] = JointChecks.DecisionsAndLlrsEqualBruteForce<AnyPair>,
        ["Degenerate gains and bad samples give defined results"] = JointChecks.DegenerateGainsAndBadSamplesGiveDefinedResults,
        ["Several antennas equal brute force"] = MimoChecks.DecisionsAndLlrsEqualBruteForce<AnyPair>,
        ["Absent users and bad values spoil only their position"] = MimoChecks.AbsentUsersAndBadValuesSpoilOnlyTheirPosition,
        ["Extrinsic LLRs equal brute force"] = PriorChecks.ExtrinsicLlrsEqualBruteForce,
        [Combiner + "equals brute force with the covariance"] = CombinerChecks.LlrsEqualBruteForceWithTheCovariance,
        [Combiner + "keeps bad values to their position or band"] = CombinerChecks.BadValuesSpoilOnlyTheirPositionOrBand,
        [Combiner + "stays within its spans"] = CombinerChecks.EveryLengthStaysWithinItsSpans,
        ["EVM equals brute force"] = JointChecks.EvmEqualsBruteForce,
        ["Stepped design equals brute force"] = DesignChecks.SteppedDesignEqualsBruteForce,
        ["Design equals the theorem"] = DesignChecks.DesignEqualsTheTheorem,
        [Nr + "codewords hold every parity equation"] = _ => LdpcChecks.CodewordsHoldEveryParityEquation(),
        [Nr + "the decoder equals its scalar model"] = _ => LdpcChecks.TheDecoderEqualsItsScalarModel(),
        [Nr + "transport blocks follow the clauses, and decode"] = _ => TransportChecks.BlocksFollowTheClausesAndDecode(),
        [Nr + "scrambling follows the Gold sequence"] = _ => TransportChecks.ScramblingFollowsTheGoldSequence(),
        [Nr + "the channel estimator follows the paths"] = _ => EstimatorChecks.ChannelsFollowThePathsAtEveryShape(),
        [Radio + "bursts follow the format"] = _ => RadioChecks.BurstsFollowTheFormat(),
        [Radio + "both payloads arrive"] = _ => RadioChecks.BothPayloadsArrive(),
        ["Every length stays within its spans"] = BoundsChecks.EveryLengthStaysWithinItsSpans,
    };

    /// <summary>Gets the pairs to check: those that reach every form of kernel, or all if NOMA_PAIRS is "all".</summary>
    private static IReadOnlyList<Split> Chosen { get; } = Environment.GetEnvironmentVariable("NOMA_PAIRS") == "all" ? Splits : [.. Splits.Where(FewPairs.Serves)];

    /// <summary>Gets each check with each pair that it applies to.</summary>
    public static IReadOnlyList<(string Check, Split Split)> Cases { get; } =
        [.. from split in Chosen from check in All.Keys where Applies(check, split) select (check, split)];

    public static IReadOnlyList<User> Users { get; } = [User.One, User.Two];

    /// <summary>Runs one check, which fails on any path but the one named.</summary>
    public static void Run(string path, string check, int m1, int m2)
    {
        Expect.That(path == Vectorization.Path.ToString(), () => $"the path is {Vectorization.Path}");
        All[check](new(m1, m2));
    }

    private static bool Applies(string check, Split split) =>
        (check == Defaults ? BareSplits
            : check.StartsWith(Combiner, StringComparison.Ordinal) ? CombinerChecks.Splits
            : check.StartsWith(Counts, StringComparison.Ordinal) ? CountChecks.Splits
            : check.StartsWith(Nr, StringComparison.Ordinal) || check.StartsWith(Radio, StringComparison.Ordinal) ? [new(2, 2)] // These take no pair, so they run once.
            : Splits).Contains(split);
}
