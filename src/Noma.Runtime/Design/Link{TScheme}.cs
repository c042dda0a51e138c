using System.Numerics;

namespace Noma;

/// <summary>
/// A design for one channel estimate: the power and phase at which the users' sum is a regular QAM. It is immutable,
/// so threads may share it.
/// </summary>
/// <typeparam name="TScheme">The declared pair or sum size.</typeparam>
/// <example>
/// <code>
/// Link&lt;Uplink&gt; link = Uplink.Design(h1, h2);
/// link.Transmitter1.Modulate(bits, x1);
/// link.Receiver.Detect(y, bits1, bits2);
/// </code>
/// </example>
public readonly struct Link<TScheme>
    where TScheme : struct, INomaScheme
{
    private readonly PowerDesign _design;

    [MethodImpl(AggressiveInlining)]
    internal Link(Split split, in PowerDesign design, in Channels channels)
    {
        Split = split;
        _design = design;
        Precoder1 = channels.One.Precoder(design.Weight1);
        Precoder2 = channels.Two.Precoder(design.Weight2);
    }

    /// <summary>Gets the two users' sizes.</summary>
    public Split Split { get; }

    /// <summary>Gets user 1's levels per axis.</summary>
    public int M1 => Split.M1;

    /// <summary>Gets user 2's levels per axis.</summary>
    public int M2 => Split.M2;

    /// <summary>Gets the magnitude of user 1's precoder, which is 0 if it is silent.</summary>
    public double Weight1 => _design.Weight1;

    /// <summary>Gets the magnitude of user 2's precoder, which is 0 if it is silent.</summary>
    public double Weight2 => _design.Weight2;

    /// <summary>Gets half the gap between neighbouring points at the receiver.</summary>
    public double Distance => _design.Distance;

    /// <summary>Gets the user whose received step is the larger.</summary>
    public User Coarse => _design.Coarse;

    /// <summary>Gets the case of Theorem 1, as in <see cref="PowerDesign.Case"/>.</summary>
    public int Case => _design.Case;

    /// <summary>Gets the factor on user 1's PAM levels, w1·conj(h1)/|h1|.</summary>
    public Complex Precoder1 { get; }

    /// <summary>Gets the factor on user 2's PAM levels, w2·conj(h2)/|h2|.</summary>
    public Complex Precoder2 { get; }

    /// <summary>Gets user 1's transmitter.</summary>
    /// <exception cref="InvalidOperationException">The link is a default value.</exception>
    public Transmitter<TScheme> Transmitter1 => new(Require.Constructed(Split), User.One, Precoder1);

    /// <summary>Gets user 2's transmitter.</summary>
    /// <exception cref="InvalidOperationException">The link is a default value.</exception>
    public Transmitter<TScheme> Transmitter2 => new(Require.Constructed(Split), User.Two, Precoder2);

    /// <summary>Gets the receiver.</summary>
    /// <exception cref="InvalidOperationException">The link is a default value.</exception>
    public Receiver<TScheme> Receiver => new(Require.Constructed(Split), Distance, Coarse);

    /// <summary>Formats the split, the distance, the coarse user and the precoders, for logs and debuggers.</summary>
    /// <returns>One line, in the invariant culture.</returns>
    public override string ToString() =>
        $"Link {{ Split = {Split}, Distance = {Printed.Number(Distance)}, Coarse = {Coarse}, Precoder1 = {Printed.Number(Precoder1)}, Precoder2 = {Printed.Number(Precoder2)} }}";
}
