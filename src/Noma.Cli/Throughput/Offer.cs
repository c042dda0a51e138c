using Noma.Cli.Links;
using Noma.Cli.Reports;

namespace Noma.Cli.Throughput;

/// <summary>What a way of access gives each user, in information bits for each resource element, and what it chose for that.</summary>
internal sealed record Offer(double Rate)
{
    public CodedLink? Plan { get; init; }

    /// <summary>Gets user 1's part of the band or of the time.</summary>
    public double? Share1 { get; init; }

    public Split? Sizes { get; init; }

    /// <summary>Gets the mean powers while sending, as shares of the limits.</summary>
    public (double One, double Two)? Powers { get; init; }

    public (double One, double Two)? CodeRates { get; init; }

    public Delivery? Delivery { get; init; }

    public IEnumerable<(string Name, object? Value)> Cells =>
    [
        ("rate", Rate), ("design", Plan is { } plan ? Report.NameOf(plan.Design) : null), ("first", (int?)Plan?.First),
        ("m1", Sizes?.M1), ("m2", Sizes?.M2), ("share1", Share1), ("power1", Powers?.One), ("power2", Powers?.Two), ("code_rate1", CodeRates?.One), ("code_rate2", CodeRates?.Two),
    ];

    public static Offer Of(CodedLink plan, Iq[] precoders1, Iq[] precoders2) => new(plan.Rate1)
    {
        Plan = plan,
        Sizes = plan.Split,
        Powers = (Power(precoders1, plan.Split.M1), Power(precoders2, plan.Split.M2)),
        CodeRates = (plan.CodeRate(User.One), plan.CodeRate(User.Two)),
    };

    private static double Power(Iq[] precoders, int size) => Qam.MeanPower(size) * precoders.Average(each => (double)each.MagnitudeSquared());
}
