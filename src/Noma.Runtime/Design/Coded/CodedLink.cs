namespace Noma;

/// <summary>A plan for a coded link. With the precoders that were written beside it, it is all that the transmitters and the receiver need.</summary>
/// <example>
/// <code>
/// CodedLink plan = Link.DesignCoded&lt;Uplink&gt;(channels1, channels2, noiseVariance, precoders1, precoders2);
/// Console.WriteLine($"{plan.Split}: user 1 carries {plan.Rate1} bits at code rate {plan.CodeRate(User.One)}");
/// </code>
/// </example>
public readonly record struct CodedLink
{
    /// <summary>Gets both users' sizes.</summary>
    public Split Split { get; internal init; }

    /// <summary>Gets how the precoders were set.</summary>
    public CodedDesign Design { get; internal init; }

    /// <summary>Gets the user to decode first and then cancel, or null where both decode at once.</summary>
    public User? First { get; internal init; }

    /// <summary>Gets user 1's information bits in a symbol.</summary>
    public double Rate1 { get; internal init; }

    /// <summary>Gets user 2's information bits in a symbol.</summary>
    public double Rate2 { get; internal init; }

    /// <summary>Gives a user's code rate: its information bits over its coded bits.</summary>
    /// <param name="user">The user.</param>
    /// <returns>From 0 to the goal's highest.</returns>
    /// <exception cref="ArgumentException"><paramref name="user"/> is not a user.</exception>
    /// <exception cref="InvalidOperationException">The plan is a default value.</exception>
    public double CodeRate(User user) => (user == User.One ? Rate1 : Rate2) / Require.Constructed(Split).BitsPerSymbol(user);
}
