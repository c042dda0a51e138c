using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma.CompilerServices;

/// <summary>
/// One vector of positions, with all their antennas reduced to two dimensions, for a search that <i>tries</i> each point s of
/// one user and <i>slices</i> the other. Lengths are in units of twice the sliced user's gain, and both users' points lie on the
/// half-integers. The squared distance to the sliced user's point p is |position − cross·s − p|² + |across − apart·s|².
/// </summary>
/// <typeparam name="T">The lanes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "Kernels load the fields straight from a tile.")]
public struct Reduced<T>
    where T : struct
{
    /// <summary>The real part of the position: the sample, along the sliced user's gains.</summary>
    public T I;

    /// <summary>Its imaginary part.</summary>
    public T Q;

    /// <summary>The real part of cross: the tried user's gains, along the sliced user's.</summary>
    public T CrossI;

    /// <summary>Its imaginary part.</summary>
    public T CrossQ;

    /// <summary>The length of the rest of the tried user's gains. It is 0 on one antenna.</summary>
    public T Apart;

    /// <summary>The real part of across: the sample, along that rest.</summary>
    public T AcrossI;

    /// <summary>Its imaginary part.</summary>
    public T AcrossQ;
}
