namespace Noma.Nr;

/// <summary>Leads from a plan to its transport formats.</summary>
public static class CodedLinkFormats
{
    /// <summary>Gives both users' formats for a slot. TS 38.214 rounds each block's size by up to about 2 %.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="symbols">The slot's data symbols times its subcarriers.</param>
    /// <returns>User 1's format and user 2's.</returns>
    /// <exception cref="ArgumentException">The count is out of range, or a code rate of the plan is 0 or 1.</exception>
    public static (TransportFormat One, TransportFormat Two) Formats(this CodedLink plan, int symbols)
    {
        Require.That(plan.Rate1 > 0 && plan.CodeRate(User.One) < 1 && plan.CodeRate(User.Two) < 1, nameof(plan), "The plan's code rates must be between 0 and 1.");
        return (Of(User.One), Of(User.Two));

        TransportFormat Of(User user) => TransportFormat.For(plan.CodeRate(user), plan.Split.BitsPerSymbol(user), symbols);
    }
}
