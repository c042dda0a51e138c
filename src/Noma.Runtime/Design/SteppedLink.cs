using System.Numerics;

namespace Noma;

/// <summary>
/// A design in which each user backs off from full power in whole steps. The sum is in phase but not a regular QAM,
/// so it needs a joint receiver. It is immutable, so threads may share it.
/// </summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
public readonly struct SteppedLink<TScheme>
    where TScheme : struct, INomaScheme
{
    internal SteppedLink(Split split, in Channels channels, int steps1, int steps2, double stepDb)
    {
        Split = split;
        Steps1 = steps1;
        Steps2 = steps2;
        Weight1 = channels.One.FullWeight * BackOffSearch.Factor(steps1 * stepDb);
        Weight2 = channels.Two.FullWeight * BackOffSearch.Factor(steps2 * stepDb);
        Precoder1 = channels.One.Precoder(Weight1);
        Precoder2 = channels.Two.Precoder(Weight2);
        Gain1 = channels.One.Step(Weight1);
        Gain2 = channels.Two.Step(Weight2);
        Distance = Dispatch<TScheme>.Run(split, new DistanceJob(Gain1, Gain2)).Distance;
    }

    /// <summary>Gets the two users' sizes.</summary>
    public Split Split { get; }

    /// <summary>Gets the number of steps by which user 1 backs off. For one of the users it is 0.</summary>
    public int Steps1 { get; }

    /// <summary>Gets the number of steps by which user 2 backs off.</summary>
    public int Steps2 { get; }

    /// <inheritdoc cref="Link{TScheme}.Weight1"/>
    public double Weight1 { get; }

    /// <inheritdoc cref="Link{TScheme}.Weight2"/>
    public double Weight2 { get; }

    /// <inheritdoc cref="Link{TScheme}.Precoder1"/>
    public Complex Precoder1 { get; }

    /// <inheritdoc cref="Link{TScheme}.Precoder2"/>
    public Complex Precoder2 { get; }

    /// <summary>Gets user 1's received step, |h1|·w1.</summary>
    public double Gain1 { get; }

    /// <summary>Gets user 2's received step, |h2|·w2.</summary>
    public double Gain2 { get; }

    /// <summary>Gets half the smallest gap between points at the receiver. A tight limit on the back-off can make it 0.</summary>
    public double Distance { get; }

    /// <inheritdoc cref="Link{TScheme}.Transmitter1"/>
    public Transmitter<TScheme> Transmitter1 => new(Require.Constructed(Split), User.One, Precoder1);

    /// <inheritdoc cref="Link{TScheme}.Transmitter2"/>
    public Transmitter<TScheme> Transmitter2 => new(Require.Constructed(Split), User.Two, Precoder2);

    /// <inheritdoc cref="Link{TScheme}.Receiver"/>
    public JointReceiver<TScheme> Receiver => new(Require.Constructed(Split), Gain1, Gain2);

    /// <summary>Formats the split, the distance, and each user's power steps and precoder, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() =>
        $"SteppedLink {{ Split = {Split}, Distance = {Printed.Number(Distance)}, Steps1 = {Steps1}, Steps2 = {Steps2}, Precoder1 = {Printed.Number(Precoder1)}, Precoder2 = {Printed.Number(Precoder2)} }}";
}
