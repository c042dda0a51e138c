using System.CommandLine;
using Noma.Cli.Formats;
using Noma.Cli.Host;
using Noma.Cli.Links;
using Noma.Cli.Options;

namespace Noma.Cli.Detect;

/// <summary>The options of <c>noma detect</c> that say which link a recording holds. They take precedence over its metadata.</summary>
internal sealed class ReceiverSettings(LinkSettings link)
{
    private readonly Setting<double> _distance =
        new("--distance", "d", "Half the gap between points, in the file's own units.", Read.Positive) { Parameters = ["distance"] };
    private readonly Setting<long> _coarse = new("--coarse", "1|2", "The user with the larger step.", Read.Count(1, 2));
    private readonly Setting<Complex> _gain1 = new("--gain1", "complex", "User 1's channel times its precoder, in the file's own units. It picks the joint receiver.", Read.Complex) { Parameters = ["gain1"] };
    private readonly Setting<Complex> _gain2 =
        new("--gain2", "complex", "User 2's channel times its precoder, in the file's own units.", Read.Complex) { Parameters = ["gain2"] };
    private readonly Setting<long> _pilots = new("--pilots", "count", "The recording starts with this many pilots. Unless other options give the link, it is estimated from them.", Read.Count(PilotBlock.Fewest, PilotBlock.Most));

    public Option[] All =>
        [link.M1, link.M2, _distance, _coarse, link.H1, link.H2, link.Power1, link.Power2, link.StepDb, link.MaxBackOffDb, _gain1, _gain2, _pilots];

    /// <summary>Gives the sizes, the count of pilots, and the link with any noise variance. The link is null where the pilots must tell it.</summary>
    public (Split Split, int Pilots, ReceivedLink? Link, double? NoiseVariance) Of(ParseResult line, NomaExtension? stored, int channels)
    {
        Setting[] designing = [link.H1, link.H2, link.Power1, link.Power2, link.StepDb, link.MaxBackOffDb];
        Conflicts.Exclude(line, _distance, [.. designing, _gain1, _gain2]);
        Conflicts.Exclude(line, _gain1, designing);
        Conflicts.Exclude(line, _gain2, designing);
        Conflicts.Need(line, _coarse, _distance);
        if (stored is null && !All.OfType<Setting>().Any(option => option.IsGiven(line)))
        {
            throw Missing();
        }

        Split split = link.SizesOr(line, stored?.Link.Split);
        int count = (int)_pilots.Or(line, stored?.Pilots ?? 0);
        if (stored?.Pilots is { } stated && stated != count)
        {
            throw _pilots.Refuse(Invariant($"the recording's noma:pilots is {stated}. Any other count would take pilots for data, or data for pilots."));
        }

        ReceivedLink? given = _distance.IsGiven(line) ? ReceivedLink.OnGrid(split, _distance.Of(line), (User)(split.M1 == 1 || split.M2 == 1 ? _coarse.Or(line, 1) : _coarse.Of(line)))
            : _gain1.IsGiven(line) || _gain2.IsGiven(line) ? new(split, split.M1 == 1 ? 0 : _gain1.Of(line), split.M2 == 1 ? 0 : _gain2.Of(line))
            : designing.Any(option => option.IsGiven(line)) ? link.Design(line, split).Received
            : null;
        if (channels > 1 && (given is not null || count == 0))
        {
            throw RefusalException.Option("--channel", "'all' takes each channel's gains from pilots. Give --pilots, and no distance, channels or gains.");
        }

        return channels > 1 || (given is null && _pilots.IsGiven(line)) ? (split, count, null, null)
            : (split, count, given ?? (stored?.Link.Split == split ? stored.Link : throw Missing()), stored?.NoiseVariance);
    }

    private RefusalException Missing() =>
        _distance.Refuse("the recording does not hold the link. Give --m1 and --m2, and then --distance and --coarse, --h1 and --h2, --gain1 and --gain2, or --pilots.");
}
