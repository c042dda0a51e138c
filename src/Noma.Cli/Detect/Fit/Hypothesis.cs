using Noma.Cli.Links;

namespace Noma.Cli.Detect;

/// <summary>Points that differ from a link's for one user or both. Samples support the link only if they miss these by more.</summary>
/// <param name="Link">The points.</param>
/// <param name="Users">The users, as 0 and 1, whose bits mean nothing if these points fit as well.</param>
/// <param name="Finding">What it means if they do.</param>
internal sealed record Hypothesis(ReceivedLink Link, int[] Users, string Finding)
{
    /// <summary>Gets an offset of the points on each channel.</summary>
    public Iq[] Offset { get; private init; } = [];

    /// <summary>Gets the multiple of the link's miss up to which it fits as well, given the relative error of a miss.</summary>
    public Func<double, double> Allowance { get; private init; } = spread => 1 + (4 * spread);

    /// <summary>
    /// Gets that multiple for constant data.
    /// Its one point may lie nearer to other points by chance, so only fewer points can count against the link.
    /// </summary>
    public double ConstantAllowance { get; private init; }

    /// <summary>Lists each user absent, each turned, and the finer one moved.</summary>
    public static Hypothesis[] Of(ReceivedLink link)
    {
        int[] both = [0, 1];
        int[] users = [.. both.Where(user => link.SizeOf(user) > 1)];
        int fine = users.MinBy(link.StepOf);
        Hypothesis Changed(int user, Complex factor, string finding) => new(link.With(user == 0 ? factor : 1, user == 1 ? factor : 1), [user], Invariant($"user {user + 1}{finding}"));
        Hypothesis Moved(Iq levels, int[] hit, string finding) => new(link, hit, finding) { Offset = link.Samples(fine == 0 ? ([levels], [default]) : ([default], [levels])) };

        // Fewer points are the simpler account, so they may miss by a little more.
        Hypothesis[] fewer = [new(link.With(0, 0), both, "the signal has ended, or is far weaker than the link says"), .. users.Select(user => Changed(user, 0, " has left or is drowned, as the samples fit as well without it"))];

        // Points that are a whole step away are the link's own except at its edge, so they must miss by less.
        IEnumerable<Hypothesis> stepped =
            new Iq[] { new(2, 0), new(-2, 0), new(0, 2), new(0, -2) }.Select(step => Moved(step, [fine], "the points lie a step or more off centre"));

        // Points half a step away miss even samples that fall anywhere by a little more, at their edge.
        Hypothesis between = Moved(new(1, 1), both, "the samples lie between the points as much as on them");
        return
        [
            .. fewer.Select(hypothesis => hypothesis with { Allowance = _ => 1.5, ConstantAllowance = 0.5 }),
            .. stepped.Select(hypothesis => hypothesis with { Allowance = spread => Math.Min(0.95, 1 - spread) }),
            between with { Allowance = spread => 1.1 + (4 * spread) },
            .. users.Select(user => Changed(user, Complex.FromPolarCoordinates(1, Math.PI / 4), "'s points fit no better than when they are turned by 45°, so its phase is lost or noise hides it")),
        ];
    }

    public double Mse(Iq[] samples) => Link.Mse(Centred(samples));

    /// <summary>Gives the share of a user's bits that a link decides otherwise, or a half if they mean nothing.</summary>
    public double Doubt(int user, ReceivedLink link, Iq[] samples) =>
        Users.Contains(user) ? 0.5 : NoiseCurve.Difference(link.Bits(samples), Link.Bits(Centred(samples)), user);

    private Iq[] Centred(Iq[] samples) => Offset.Length == 0 ? samples : Parts.Less(samples, Offset);
}
