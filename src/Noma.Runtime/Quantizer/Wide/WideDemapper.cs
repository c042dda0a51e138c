using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Noma;

/// <summary>
/// Max-log LLRs to bytes for sums of up to 16 levels, on 512 bits. Only that width has tables of 32 words,
/// which hold a whole axis with the scales multiplied in. The result is within 1 of the rounded LLR.
/// </summary>
internal static class WideDemapper<TKernels, TGrid, TNoise>
    where TKernels : struct, IPairKernels
    where TGrid : struct, IGrid, allows ref struct
    where TNoise : struct, INoise, allows ref struct
{
    /// <summary>Demaps checked spans, if the form can serve them. The variance and the spacing count where the input has no span of them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static bool TryRun<TSample>(scoped in WideInput<TSample> spans, Spacing spacing, float variance, Span<sbyte> llr1, Span<sbyte> llr2, LlrScales scales)
    {
        // A span that is shorter than a block runs on padded copies, so that it rounds like any other. They are made first, or their loads would stall.
        bool isShort = spans.Samples.Length < Words512.Samples;
        InlineArray16<TSample> samples = default;
        InlineArray16<float> variances = default;
        InlineArray16<float> distances = default;
        InlineArray16<User> coarse = default;
        if (isShort)
        {
            spans.Samples.CopyTo(samples);
            spans.Variances.CopyTo(variances);
            if (TGrid.Varies)
            {
                spans.Distances.CopyTo(distances);
                spans.Coarse.CopyTo(coarse);
            }
        }

        Unsafe.SkipInit(out OffsetForm<TKernels, TGrid, TNoise> form);
        if (!form.TryStart(spacing, variance, scales))
        {
            return false;
        }

        Unsafe.SkipInit(out InlineArray4<Lines> bits);
        bits[0].Fill(ref form, 0);
        bits[1].Fill(ref form, 1);
        bits[2].Fill(ref form, 2);
        bits[3].Fill(ref form, 3);
        if (!isShort)
        {
            Run(in spans, in form, in bits, ref Raw.At(llr1, 0), ref Raw.At(llr2, 0));
            return true;
        }

        Unsafe.SkipInit(out InlineArray4<Vector512<sbyte>> llrs);
        Span<sbyte> padded = MemoryMarshal.Cast<Vector512<sbyte>, sbyte>(llrs[..]);
        Run(new WideInput<TSample>(samples, variances, distances, coarse), in form, in bits, ref padded[0], ref padded[128]);
        padded[..(2 * TKernels.Bits1 * spans.Samples.Length)].CopyTo(llr1);
        padded.Slice(128, 2 * TKernels.Bits2 * spans.Samples.Length).CopyTo(llr2);
        return true;
    }

    /// <remarks>The loop has a method to itself, or the JIT would run out of locals and leave calls in it.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Run<TSample>(scoped in WideInput<TSample> spans, in OffsetForm<TKernels, TGrid, TNoise> started, in InlineArray4<Lines> bits, ref sbyte llr1, ref sbyte llr2)
    {
        // Copies cannot be changed by the stores, so their fields stay in registers.
        WideInput<TSample> input = spans;
        OffsetForm<TKernels, TGrid, TNoise> form = started;
        Lines bit0 = bits[0], bit1 = bits[1], bit2 = bits[2], bit3 = bits[3];
        nuint last = (nuint)input.Samples.Length - Words512.Samples;
        nuint index = 0;
        form.Locate(input, 0, out Vector512<short> nextCell, out Vector512<short> nextOffset, out Vector512<short> nextFactor);
        do
        {
            // The float half of the next block runs beside the word half of this one. In one chain they wait on each other.
            (Vector512<short> cell, Vector512<short> offset, Vector512<short> factor) = (nextCell, nextOffset, nextFactor);
            form.Locate(input, Sweep.Next(index, Words512.Samples, last), out nextCell, out nextOffset, out nextFactor);
            Vector512<short> low = WordStores512.Narrow(bit0.Llr(ref form, 0, cell, offset, factor), bit1.Llr(ref form, 1, cell, offset, factor));
            Vector512<short> high = WordStores512.Narrow(bit2.Llr(ref form, 2, cell, offset, factor), bit3.Llr(ref form, 3, cell, offset, factor));
            WordStores512.Store(low, high, 0, TKernels.Bits1, isInOrder: false, ref Unsafe.As<sbyte, byte>(ref Unsafe.Add(ref llr1, index * 2 * (nuint)TKernels.Bits1)));
            WordStores512.Store(low, high, TKernels.Bits1, TKernels.Bits2, isInOrder: false, ref Unsafe.As<sbyte, byte>(ref Unsafe.Add(ref llr2, index * 2 * (nuint)TKernels.Bits2)));
        }
        while (Sweep.Advance(ref index, Words512.Samples, last));
    }

    /// <summary>One bit's tables, for each order.</summary>
    private struct Lines
    {
        private Vector512<short> _intercepts;
        private Vector512<short> _slopes;
        private Vector512<short> _secondIntercepts;
        private Vector512<short> _secondSlopes;

        [MethodImpl(AggressiveInlining)]
        public void Fill(ref OffsetForm<TKernels, TGrid, TNoise> form, int bit)
        {
            if (bit < TKernels.Bits1 + TKernels.Bits2)
            {
                Scale(ref form, bit, second: false, out _intercepts, out _slopes);
                if (TGrid.Varies && !Axis<TKernels, TGrid>.SharesTable)
                {
                    Scale(ref form, bit, second: true, out _secondIntercepts, out _secondSlopes);
                }
            }
        }

        /// <summary>Gives the bit's LLRs, or any words for a bit that the pair lacks.</summary>
        [MethodImpl(AggressiveInlining)]
        public readonly Vector512<short> Llr(ref OffsetForm<TKernels, TGrid, TNoise> form, int bit, Vector512<short> cell, Vector512<short> offset, Vector512<short> factor) => bit < TKernels.Bits1 + TKernels.Bits2
            ? form.Llr(bit, Axis<TKernels, TGrid>.Lookup(_intercepts, _secondIntercepts, cell), Axis<TKernels, TGrid>.Lookup(_slopes, _secondSlopes, cell), offset, factor)
            : cell;

        [MethodImpl(AggressiveInlining)]
        private static void Scale(ref OffsetForm<TKernels, TGrid, TNoise> form, int bit, bool second, out Vector512<short> intercepts, out Vector512<short> slopes) =>
            form.Tables(bit, Axis<TKernels, TGrid>.Row(2 * bit, second), Axis<TKernels, TGrid>.Row((2 * bit) + 1, second), out intercepts, out slopes);
    }
}
