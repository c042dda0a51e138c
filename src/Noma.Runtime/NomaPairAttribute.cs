namespace Noma;

/// <summary>
/// Compiles a pair of constellation sizes into the partial struct that it marks, which gains <see cref="INomaPair"/>.
/// </summary>
/// <remarks>
/// A size counts <b>levels per axis</b>, not points: write 2 for QPSK, 4 for 16-QAM and 8 for 64-QAM.
/// 1 is a silent user. Each size is a power of two up to 256, and their product is from 2 to 4096.
/// </remarks>
/// <param name="m1">User 1's levels per axis: 4 is 16-QAM.</param>
/// <param name="m2">User 2's levels per axis: 4 is 16-QAM.</param>
/// <example>
/// <code>
/// Link&lt;Uplink&gt; link = Uplink.Design(h1, h2);
///
/// [NomaPair(4, 2)] // 16-QAM and QPSK
/// readonly partial struct Uplink;
/// </code>
/// </example>
[AttributeUsage(AttributeTargets.Struct)]
public sealed class NomaPairAttribute(int m1, int m2) : Attribute
{
    /// <summary>Gets user 1's levels per axis.</summary>
    public int M1 { get; } = m1;

    /// <summary>Gets user 2's levels per axis.</summary>
    public int M2 { get; } = m2;
}
