namespace Noma;

/// <summary>
/// Compiles every split of a sum size into the partial struct that it marks, which gains <see cref="INomaSumRate"/>.
/// </summary>
/// <param name="m">
/// M1·M2, in <b>levels per axis</b>, not points: 8 makes the sum 64-QAM. It is a power of two from 2 to 256.
/// </param>
/// <example>
/// <code>
/// Link&lt;Adaptive&gt; link = Adaptive.Design(h1, h2); // link.Split is the best split of 64
///
/// [NomaSumRate(64)]
/// readonly partial struct Adaptive;
/// </code>
/// </example>
[AttributeUsage(AttributeTargets.Struct)]
public sealed class NomaSumRateAttribute(int m) : Attribute
{
    /// <summary>Gets the levels per axis of the sum.</summary>
    public int M { get; } = m;
}
