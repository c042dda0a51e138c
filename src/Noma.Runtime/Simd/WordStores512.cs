using System.Runtime.Intrinsics;

namespace Noma.Simd;

/// <summary>Stores a user's byte LLRs of sixteen samples, with permutes that cross the whole register.</summary>
internal static class WordStores512
{
    /// <summary>Saturates two bits' words to bytes within ±127. Each 128 bits then hold four samples of the first bit, and the same of the second.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<short> Narrow(Vector512<short> first, Vector512<short> second) =>
        Vector512.Max(Words512.Saturate(first, second), Vector512.Create((sbyte)-127)).AsInt16();

    /// <summary>Stores some of four narrowed bits. The samples are in order, or else in that of <see cref="Words512"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store(Vector512<short> low, Vector512<short> high, int firstBit, int bits, bool isInOrder, ref byte destination)
    {
        if (bits > 0)
        {
            Store(Collect(low, high, firstBit, bits, isInOrder, 0), isWhole: bits > 1, ref destination);
        }

        if (bits > 2)
        {
            Store(Collect(low, high, firstBit, bits, isInOrder, 32), isWhole: bits > 3, ref Unsafe.Add(ref destination, 64));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(Vector512<short> words, bool isWhole, ref byte destination)
    {
        if (isWhole)
        {
            Raw.Write(ref destination, words);
        }
        else
        {
            Raw.Write(ref destination, words.GetLower());
        }
    }

    /// <summary>Collects 32 words of output, each with I and Q of one bit. The index folds to a constant.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Collect(Vector512<short> low, Vector512<short> high, int firstBit, int bits, bool isInOrder, short start)
    {
        Vector512<short> word = Vector512<short>.Indices + Vector512.Create(start);
        Vector512<short> sample = (word * Vector512.Create((short)((255 + bits) / bits))) >>> 8;
        Vector512<short> bit = word - (sample * Vector512.Create((short)bits)) + Vector512.Create((short)firstBit);
        Vector512<short> one = Vector512<short>.One;

        // From the top: which of the two vectors, the sample's group, which of the group's two bits, which of its four samples.
        Vector512<short> index = ((bit >>> 1) << 5) + ((bit & one) << 2) + (isInOrder
            ? ((sample >>> 2) << 3) + (sample & Vector512.Create((short)3))
            : ((sample & Vector512.Create((short)6)) << 2) + (((sample >>> 3) & one) << 1) + (sample & one));
        return firstBit + bits <= 2 ? Words512.Lookup(low, index)
            : firstBit >= 2 ? Words512.Lookup(high, index)
            : Words512.Lookup(low, index, high);
    }
}
