namespace Noma;

/// <summary>
/// Compiles every allowed pair of some sizes into the partial struct that it marks, which gains <see cref="INomaScheme"/>. Receivers,
/// transmitters and designs then take the split as their first argument.
/// </summary>
/// <param name="sizes">
/// Each size in <b>levels per axis</b>, not points: a power of two from 1 to 256. Pairs whose product is not from 2 to 4096 are left out.
/// </param>
/// <example>
/// <code>
/// Link&lt;Slots&gt; link = Link.Design&lt;Slots&gt;(new Split(m1, m2), h1, h2);
///
/// [NomaSizes(1, 2, 4, 8)]
/// readonly partial struct Slots;
/// </code>
/// </example>
[AttributeUsage(AttributeTargets.Struct)]
public sealed class NomaSizesAttribute(params int[] sizes) : Attribute
{
    /// <summary>Gets the sizes that either user may have.</summary>
    public IReadOnlyList<int> Sizes { get; } = sizes;
}
