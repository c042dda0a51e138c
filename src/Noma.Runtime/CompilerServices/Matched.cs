using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma.CompilerServices;

/// <summary>
/// One vector of positions, summed over their antennas: all that a joint search needs of the samples y and the gains g.
/// The <i>small</i> user has fewer levels, or is user 2 if both have as many. Levels are odd integers.
/// </summary>
/// <typeparam name="T">The lanes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "Kernels load the fields straight from a tile.")]
public struct Matched<T>
    where T : struct
{
    /// <summary>The real part of the small user's matched filter, gᴴy.</summary>
    public T SmallI;

    /// <summary>Its imaginary part.</summary>
    public T SmallQ;

    /// <summary>The real part of the large user's matched filter.</summary>
    public T LargeI;

    /// <summary>Its imaginary part.</summary>
    public T LargeQ;

    /// <summary>The real part of the gains' correlation, largeᴴ·small.</summary>
    public T CrossI;

    /// <summary>Its imaginary part.</summary>
    public T CrossQ;

    /// <summary>The small user's energy, |g|².</summary>
    public T SmallEnergy;

    /// <summary>The large user's energy.</summary>
    public T LargeEnergy;
}
