using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>
/// Max-log LLRs to bytes for one distance and sums of up to 16 levels, on 512 bits. Only that width has tables of 32 words,
/// which hold a whole axis with the scales multiplied in. The result is within 1 of the rounded LLR.
/// </summary>
internal static class WideDemapper<TKernels, TCoarse, TForm>
    where TKernels : struct, IPairKernels
    where TCoarse : struct, ICoarse
    where TForm : struct, IWideForm
{
    /// <summary>Demaps checked spans, if the form can serve them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static bool TryRun<TSample, TNoise>(
        Spacing spacing, ReadOnlySpan<TSample> samples, TNoise noise, Span<sbyte> llr1, Span<sbyte> llr2, LlrScales scales)
        where TNoise : struct, INoise, allows ref struct
    {
        // A span that is shorter than a block runs on padded copies, so that it rounds like any other.
        bool isShort = samples.Length < Words512.Samples;
        InlineArray16<TSample> paddedSamples = default;
        InlineArray16<float> paddedVariances = default;
        Unsafe.SkipInit(out InlineArray4<Vector512<sbyte>> paddedLlrs);
        Span<sbyte> padded1 = MemoryMarshal.Cast<Vector512<sbyte>, sbyte>(paddedLlrs[..2]);
        Span<sbyte> padded2 = MemoryMarshal.Cast<Vector512<sbyte>, sbyte>(paddedLlrs[2..]);
        if (isShort)
        {
            samples.CopyTo(paddedSamples);
            noise.Variances.CopyTo(paddedVariances);
        }

        TForm form = default;
        if (!form.TryStart<TKernels, TCoarse>(spacing, TNoise.IsUniform ? noise.Variance<OneSample>(0).I : 0, scales))
        {
            return false;
        }

        Tables(ref form, 0, out Vector512<short> intercepts0, out Vector512<short> slopes0);
        Tables(ref form, 1, out Vector512<short> intercepts1, out Vector512<short> slopes1);
        Tables(ref form, 2, out Vector512<short> intercepts2, out Vector512<short> slopes2);
        Tables(ref form, 3, out Vector512<short> intercepts3, out Vector512<short> slopes3);
        ReadOnlySpan<TSample> input = isShort ? paddedSamples : samples;
        ReadOnlySpan<float> variances = isShort ? paddedVariances : noise.Variances;
        Span<sbyte> output1 = isShort ? padded1 : llr1;
        Span<sbyte> output2 = isShort ? padded2 : llr2;
        nuint last = (nuint)input.Length - Words512.Samples;
        nuint index = 0;
        form.Locate(input, variances, 0, out Vector512<short> nextCell, out Vector512<short> nextOffset, out Vector512<short> nextFactor);
        do
        {
            // The float half of the next block runs beside the word half of this one. In one chain they wait on each other.
            // The next block starts no later than the last; in a loop, the JIT would branch for that minimum.
            (Vector512<short> cell, Vector512<short> offset, Vector512<short> factor) = (nextCell, nextOffset, nextFactor);
            nint over = (nint)(index + Words512.Samples - last);
            form.Locate(input, variances, last + (nuint)(over & (over >> 63)), out nextCell, out nextOffset, out nextFactor);
            Vector512<short> low = Narrow(Llr(ref form, 0, intercepts0, slopes0, cell, offset, factor), Llr(ref form, 1, intercepts1, slopes1, cell, offset, factor));
            Vector512<short> high = Narrow(Llr(ref form, 2, intercepts2, slopes2, cell, offset, factor), Llr(ref form, 3, intercepts3, slopes3, cell, offset, factor));
            Store(low, high, 0, TKernels.Bits1, output1, index);
            Store(low, high, TKernels.Bits1, TKernels.Bits2, output2, index);
        }
        while (Sweep.Advance(ref index, Words512.Samples, last));

        if (isShort)
        {
            padded1[..(2 * TKernels.Bits1 * samples.Length)].CopyTo(llr1);
            padded2[..(2 * TKernels.Bits2 * samples.Length)].CopyTo(llr2);
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Tables(ref TForm form, int bit, out Vector512<short> intercepts, out Vector512<short> slopes)
    {
        (intercepts, slopes) = (default, default);
        if (bit < TKernels.Bits1 + TKernels.Bits2)
        {
            ref sbyte rows = ref Raw.At(TCoarse.Segments<TKernels>(), (uint)bit * 64);
            form.Tables<TKernels, TCoarse>(bit, Vector256.LoadUnsafe(ref rows), Vector256.LoadUnsafe(ref rows, 32), out intercepts, out slopes);
        }
    }

    /// <summary>Gives a bit's LLRs, or any words for a bit that the pair lacks.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Llr(
        ref TForm form, int bit, Vector512<short> intercepts, Vector512<short> slopes, Vector512<short> cell, Vector512<short> offset, Vector512<short> factor) =>
        bit < TKernels.Bits1 + TKernels.Bits2 ? form.Llr<TKernels, TCoarse>(bit, intercepts, slopes, cell, offset, factor) : cell;

    /// <summary>Saturates two bits to bytes. A word of the result holds I and Q of one bit of one sample.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Narrow(Vector512<short> first, Vector512<short> second) =>
        Vector512.Max(Words512.Saturate(first, second), Vector512.Create((sbyte)-127)).AsInt16();

    [MethodImpl(AggressiveInlining)]
    private static void Store(Vector512<short> low, Vector512<short> high, int firstBit, int bits, Span<sbyte> llrs, nuint index)
    {
        ref sbyte destination = ref Raw.At(llrs, index * 2 * (nuint)bits);
        if (bits > 0)
        {
            Store(Order(low, high, firstBit, bits, 0), bits > 1, ref destination);
        }

        if (bits > 2)
        {
            Store(Order(low, high, firstBit, bits, 32), bits > 3, ref Unsafe.Add(ref destination, 64));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(Vector512<short> words, bool whole, ref sbyte destination)
    {
        if (whole)
        {
            Raw.Write(ref destination, words);
        }
        else
        {
            Raw.Write(ref destination, words.GetLower());
        }
    }

    /// <summary>Collects 32 words of one user's output. The index folds to a constant.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Order(Vector512<short> low, Vector512<short> high, int firstBit, int bits, short start)
    {
        Vector512<short> word = Vector512<short>.Indices + Vector512.Create(start);
        Vector512<short> sample = (word * Vector512.Create((short)((255 + bits) / bits))) >>> 8;
        Vector512<short> bit = word - (sample * Vector512.Create((short)bits)) + Vector512.Create((short)firstBit);
        Vector512<short> one = Vector512<short>.One;

        // From the top: which of the two vectors, the sample's group, which of its two bits, which four of the samples, which sample.
        Vector512<short> index = ((bit >>> 1) << 5) + ((sample & Vector512.Create((short)6)) << 2) + ((bit & one) << 2) + (((sample >>> 3) & one) << 1) + (sample & one);
        return firstBit + bits <= 2 ? Words512.Lookup(low, index)
            : firstBit >= 2 ? Words512.Lookup(high, index)
            : Words512.Lookup(low, index, high);
    }
}
