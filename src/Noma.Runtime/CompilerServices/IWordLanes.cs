using System.ComponentModel;

namespace Noma.CompilerServices;

/// <summary>
/// Lanes that hold one float for each sample, or two 16-bit words: one for I and one for Q. Each 128 bits hold the words
/// of four samples as [I I I I Q Q Q Q], and the scalar lanes hold [I Q]. Only the runtime implements this, and it may gain members.
/// </summary>
/// <typeparam name="T">The lanes.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IWordLanes<T> : IFloatLanes<T>
    where T : struct, IWordLanes<T>
{
    /// <summary>Selects by a comparison, which on AVX-512 stays in a mask register.</summary>
    static abstract T IfLess(T left, T right, T whereLess, T otherwise);

    /// <summary>Takes the smaller of floats that are not negative. They compare like their bits, and integer units are the less busy.</summary>
    static abstract T Least(T left, T right);

    /// <summary>Computes |value| − middle. It is one member, because the JIT limits how many it inlines.</summary>
    static abstract T Fold(T value, float middle);

    /// <summary>Finds the offset from the nearest integer from −half to half − 1. The half is a constant above 1.</summary>
    static abstract T Miss(T value, float half);

    /// <summary>Computes |value| + 2·max(|value|, edge), for an edge that is not negative. Doubling is exact, so it may be fused.</summary>
    static abstract T Hinges(T value, T edge);

    /// <summary>Adds a value in memory, without a separate load.</summary>
    static abstract T AddStored(T left, in T right);

    /// <summary>Subtracts a value in memory, without a separate load.</summary>
    static abstract T SubtractStored(T left, in T right);

    /// <summary>Computes (i² + a value in memory) + q².</summary>
    static abstract T SquaresPlus(T i, T q, in T stored);

    /// <summary>Takes the magnitude, up to a limit. NaN gives the limit.</summary>
    static abstract T MinMagnitude(T value, float limit);

    /// <summary>Gives words with all bits set, or 0 where the float is NaN.</summary>
    static abstract T Known(T i, T q);

    /// <summary>Gives words of ±32,767 with the opposite signs of floats that are not denormal. +0 gives 0.</summary>
    static abstract T OppositeSigns(T i, T q);

    /// <summary>Rounds floats to integers, ties to even. They must not be NaN, or above 2¹⁶. Below −2¹⁶, only the side is kept.</summary>
    static abstract T ToIntegers(T value);

    /// <summary>Converts integers to floats.</summary>
    static abstract T ToFloats(T integers);

    /// <summary>Saturates the integers of I and Q to words. From the bits of floats, it keeps the sign.</summary>
    static abstract T ToWords(T i, T q);

    /// <summary>Puts the low 16 bits of a value in every word.</summary>
    static abstract T AllWords(int value);

    /// <summary>Adds words, modulo 65,536.</summary>
    static abstract T AddWords(T left, T right);

    /// <summary>Subtracts words, modulo 65,536.</summary>
    static abstract T SubtractWords(T left, T right);

    /// <summary>Takes the smaller of signed words.</summary>
    static abstract T MinWords(T left, T right);

    /// <summary>Takes the larger of signed words.</summary>
    static virtual T MaxWords(T left, T right) => throw new NotSupportedException();

    /// <summary>Takes the magnitude of words above −32,768.</summary>
    static abstract T AbsWords(T words);

    /// <summary>Negates words where another is negative. Where a sign is 0, the word must be 0.</summary>
    static abstract T WithSign(T words, T signs);

    /// <summary>Gives −1 for each negative word, and otherwise 0.</summary>
    static abstract T IsNegative(T words);

    /// <summary>Multiplies words and divides by 32,768, rounding ties up. They must not both be −32,768.</summary>
    static abstract T MultiplyFractions(T left, T right);

    /// <summary>Looks up words of 256·index + 128, with an index from 0 to 15, and gives 256 times the signed byte there.</summary>
    /// <param name="index">The words.</param>
    /// <param name="low">Entries 0 to 7, the first in the lowest byte. It must be a constant.</param>
    /// <param name="high">Entries 8 to 15.</param>
    static abstract T Entry(T index, ulong low, ulong high);

    /// <summary>Reads one of the runtime's tables whose eight words are all the same. The table's number must be a constant.</summary>
    static virtual T ReadWords(ref byte tables, int table) => throw new NotSupportedException();

    /// <summary>Looks up words in one of the runtime's tables of eight, by one of its indexes. The table's number must be a constant.</summary>
    static virtual T LookUpWords(ref byte tables, int table, T index) => throw new NotSupportedException();
}
