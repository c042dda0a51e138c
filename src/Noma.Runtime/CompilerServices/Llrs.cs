using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Noma.CompilerServices;

/// <summary>One vector of LLRs for each bit of an axis: user 1's bits in order, then user 2's. Unused fields hold anything.</summary>
/// <typeparam name="T">The lanes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "The compiler keeps fields in registers.")]
public struct Llrs<T>
    where T : struct
{
    /// <summary>Bit 0.</summary>
    public T Bit0;

    /// <summary>Bit 1.</summary>
    public T Bit1;

    /// <summary>Bit 2.</summary>
    public T Bit2;

    /// <summary>Bit 3.</summary>
    public T Bit3;

    /// <summary>Bit 4.</summary>
    public T Bit4;

    /// <summary>Bit 5.</summary>
    public T Bit5;

    /// <summary>Bit 6.</summary>
    public T Bit6;

    /// <summary>Bit 7.</summary>
    public T Bit7;

    /// <summary>Bit 8.</summary>
    public T Bit8;

    /// <summary>Bit 9.</summary>
    public T Bit9;

    /// <summary>Bit 10.</summary>
    public T Bit10;

    /// <summary>Bit 11.</summary>
    public T Bit11;

    [UnscopedRef]
    internal ref T this[int bit] => ref Unsafe.Add(ref Bit0, bit);
}
