using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>
/// A vector register seen as bytes, 16-bit words, 32-bit integers or floats: all that differs between instruction
/// sets. A <i>group</i> is 128 bits of it. Counts and tables must be constants, so that each call folds to a few
/// instructions. Only the runtime implements this, and it may gain members.
/// </summary>
/// <typeparam name="T">The register.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IVectorLanes<T> : IFloatLanes<T>
    where T : struct, IVectorLanes<T>
{
    /// <summary>Keeps the bits that are set in either.</summary>
    static abstract T operator |(T left, T right);

    /// <summary>Puts the low 16 bits of a value in every word.</summary>
    static abstract T Words(int value);

    /// <summary>Puts 16 bytes in every group.</summary>
    static abstract T Bytes(
        byte e0, byte e1, byte e2, byte e3, byte e4, byte e5, byte e6, byte e7,
        byte e8, byte e9, byte e10, byte e11, byte e12, byte e13, byte e14, byte e15);

    /// <summary>Rounds floats down to integers, up to <paramref name="top"/>. A quiet NaN gives −65,536 or less.</summary>
    static abstract T Quantize(T value, float top);

    /// <summary>Rounds floats that are not NaN to integers, ties to even. Beyond 16 bits, only the side is kept.</summary>
    static abstract T Round(T value);

    /// <summary>Saturates integers to words. Each group of the result holds that group of both inputs.</summary>
    static abstract T NarrowToWords(T first, T second);

    /// <summary>Saturates words to signed bytes. Each group of the result holds that group of both inputs.</summary>
    static abstract T NarrowToBytes(T first, T second);

    /// <summary>Orders the bytes that were narrowed from four vectors: [a0 b0 c0 d0 a1 …] becomes [a0 a1 … b0 b1 …].</summary>
    static abstract T InSampleOrder(T bytes);

    /// <summary>Converts signed bytes, in order, to four vectors of floats.</summary>
    static abstract void Widen(T bytes, out T a, out T b, out T c, out T d);

    /// <summary>Raises signed bytes to at least a limit.</summary>
    static abstract T MaxBytes(T bytes, int limit);

    /// <summary>Raises signed words to at least a limit.</summary>
    static abstract T MaxWords(T words, int limit);

    /// <summary>Adds to each byte, modulo 256.</summary>
    static abstract T AddBytes(T bytes, int value);

    /// <summary>Multiplies words, modulo 65,536.</summary>
    static abstract T MultiplyWords(T left, T right);

    /// <summary>Shifts words right, bringing in zeros.</summary>
    static abstract T ShiftWords(T words, int count);

    /// <summary>Picks bytes within each group. An index is 0 to 15, or 128 for a zero.</summary>
    static abstract T Lookup(T table, T index);

    /// <summary>Joins neighbouring bytes [x, y] into the word (x &lt;&lt; shift) + y. The shift is at most 6.</summary>
    static abstract T JoinBytes(T bytes, int shift);

    /// <summary>Joins neighbouring words below 2¹⁵ in the same way. The shift is at most 14.</summary>
    static abstract T JoinWords(T words, int shift);

    /// <summary>Joins neighbouring integers below 2^shift in the same way. Bits above the joined value hold anything.</summary>
    static abstract T JoinIntegers(T integers, int shift);

    /// <summary>In each group, puts one sample of <paramref name="first"/> before one of <paramref name="second"/>: (0, 0), (0, 1) or (1, 1).</summary>
    static abstract T Zip(T first, int firstSample, T second, int secondSample);

    /// <summary>Reads an even number of bytes into the start of each group, and not a byte more.</summary>
    static abstract T LoadGroups(ref byte source, int bytes);

    /// <summary>Writes an even number of bytes from the start of each group, <paramref name="stride"/> bytes apart.</summary>
    static abstract void StoreGroups(T value, int bytes, ref byte destination, int offset, int stride);
}
