using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Noma.CompilerServices;

/// <summary>One vector of samples as a fixed-point kernel takes them, with a word for each axis.</summary>
/// <typeparam name="T">The lanes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1051", Justification = "The compiler keeps fields in registers, and drops those that a kernel does not read.")]
public struct Placed<T>
    where T : struct
{
    /// <summary>The magnitude, in the unit of the roots. For NaN it is −1, and the indexes look up 0.</summary>
    public T Magnitude;

    /// <summary>A word with the sign.</summary>
    public T Sign;

    /// <summary>The index of ⌊magnitude/d⌋, up to 7.</summary>
    public T HalfCell;

    /// <summary>The index of ⌊magnitude/2d⌋, up to 7.</summary>
    public T Cell;

    /// <summary>The index of the nearest boundary between two points, up to 7.</summary>
    public T Boundary;
}
