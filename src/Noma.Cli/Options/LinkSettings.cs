using System.CommandLine;
using Noma.Cli.Host;
using Noma.Cli.Links;

namespace Noma.Cli.Options;

/// <summary>The options that several commands use to describe a link. Each command adds those that it takes.</summary>
internal sealed class LinkSettings
{
    public Setting<int> M1 { get; } = new("--m1", "levels", "User 1's levels per axis: 2 is QPSK, 4 is 16-QAM, 1 is silent.", Read.Size(1));

    public Setting<int> M2 { get; } = new("--m2", "levels", "User 2's levels per axis.", Read.Size(1));

    public Setting<int> SumSize { get; } =
        new("--sum-size", "levels", "M1 * M2, in place of --m1 and --m2. The split is then picked for the channels.", Read.Size(2));

    public Setting<Complex> H1 { get; } = new("--h1", "complex", "User 1's channel, such as 0.8+0.3j.", Read.Complex) { Parameters = ["h1"] };

    public Setting<Complex> H2 { get; } = new("--h2", "complex", "User 2's channel.", Read.Complex) { Parameters = ["h2"] };

    public Setting<double> Power1 { get; } =
        new("--power1", "ratio", "User 1's limit on mean power, linear or with dB.", Read.Ratio, "1") { Parameters = ["power1"] };

    public Setting<double> Power2 { get; } = new("--power2", "ratio", "User 2's limit on mean power.", Read.Ratio, "1") { Parameters = ["power2"] };

    public Setting<double> StepDb { get; } =
        new("--step-db", "dB", "Set power in steps of this size, down from full power.", Read.Decibels) { Parameters = ["stepDb"] };

    public Setting<double> MaxBackOffDb { get; } =
        new("--max-back-off-db", "dB", "The most that a user may back off, with --step-db.", Read.Decibels) { Parameters = ["maxBackOffDb"] };

    /// <summary>Gets the options of <see cref="Design"/>.</summary>
    public Option[] ForDesign => [M1, M2, SumSize, H1, H2, Power1, Power2, StepDb, MaxBackOffDb];

    public Split Sizes(ParseResult line)
    {
        var split = new Split(M1.Of(line), M2.Of(line));
        return AnyPair.Serves(split)
            ? split
            : throw RefusalException.Option("--m1 and --m2", $"their product must be from 2 to 4096, but the sizes are {split}.");
    }

    /// <summary>Reads the channels and powers. A silent user's channel may be left out.</summary>
    public Uplinks Channels(ParseResult line, Split split) =>
        new(split.M1 == 1 ? H1.Or(line, 1) : H1.Of(line), split.M2 == 1 ? H2.Or(line, 1) : H2.Of(line), Power1.Of(line), Power2.Of(line));

    /// <summary>Designs the link that the options describe. <paramref name="stored"/> gives the sizes if the options do not.</summary>
    public DesignedLink Design(ParseResult line, Split? stored = null)
    {
        Conflicts.Exclude(line, SumSize, M1, M2);
        Conflicts.Need(line, MaxBackOffDb, StepDb);
        Split split = SumSize.IsGiven(line)
            ? RateAllocation.Optimum(SumSize.Of(line), RateAllocation.Lambda(H1.Of(line), H2.Of(line), Power1.Of(line), Power2.Of(line)))
            : SizesOr(line, stored);
        return DesignedLink.Of(split, Channels(line, split), StepDb.IsGiven(line) ? StepDb.Of(line) : null, MaxBackOffDb.Or(line, double.PositiveInfinity));
    }

    public Split SizesOr(ParseResult line, Split? stored) => stored is { } split && !M1.IsGiven(line) && !M2.IsGiven(line) ? split : Sizes(line);
}
