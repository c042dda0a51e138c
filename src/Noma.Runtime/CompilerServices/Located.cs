using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma.CompilerServices;

/// <summary>One vector of samples as a word kernel takes them, with I and Q apart.</summary>
/// <typeparam name="T">The lanes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "Kernels load the fields straight from a tile.")]
public struct Located<T>
    where T : struct
{
    internal const int Vectors = 4;

    /// <summary>The in-phase position. It may be infinite or NaN, but not denormal.</summary>
    public T I;

    /// <summary>The quadrature position.</summary>
    public T Q;

    /// <summary>16·d²/N0 times user 1's scale, from 0 to 1e20.</summary>
    public T Factor1;

    /// <summary>16·d²/N0 times user 2's scale, from 0 to 1e20.</summary>
    public T Factor2;
}
