using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Noma.CompilerServices;
using Noma.Lanes;

namespace Noma.Pipeline;

/// <summary>
/// Max-log LLRs to bytes in 16-bit lanes, for sums of up to 16 levels on AVX-512. It takes about half the instructions
/// of floats, and is within 1 of the rounded LLR at any SNR.
/// </summary>
/// <remarks>
/// Let e be twice the offset from the nearest boundary between two points, and G = 4d²/N0. Then LLR = a·G + b·(G·e),
/// with small whole numbers a and b for each half of a cell. G and G·e are found in floats, so they stay precise near a
/// boundary and far outside. Both then saturate to words, at a level where every LLR that they enter saturates too.
/// </remarks>
internal ref struct WordDemapStep<TCoarse, TSample, TNoise> : IBlockStep
    where TNoise : struct, INoise, allows ref struct
{
    private const int BlockSamples = 16;

    private ReadOnlySpan<TSample> _samples;
    private ReadOnlySpan<float> _variances;
    private Span<sbyte> _llr1;
    private Span<sbyte> _llr2;
    private Vector512<float> _nudge;
    private Vector512<float> _scale;
    private Vector512<float> _distance;
    private Vector512<float> _factor;
    private Vector512<float> _gain;
    private Vector512<float> _edge;
    private Vector512<short> _trim;
    private Tables _intercepts;
    private Tables _slopes;
    private nuint _last;
    private Vector512<short> _cell;
    private Vector512<short> _gainWords;
    private Vector512<short> _offset;

    public static nuint Vectors => 2;

    private static bool HasOneVariance
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TNoise) == typeof(UniformNoise);
    }

    /// <summary>Demaps checked spans, unless the scales are too far apart to share the range of a word.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static bool TryRun<TKernels>(
        UniformGrid grid, ReadOnlySpan<TSample> samples, TNoise noise, Span<sbyte> llr1, Span<sbyte> llr2, LlrScales scales)
        where TKernels : struct, IPairKernels
    {
        // A full word stands for an LLR of weightₖ, at least 128, for user k. User 1's weight is whole; user 2's is
        // rounded up, and its words are trimmed to match.
        float weight1 = MathF.Ceiling(128 * float.MaxNative(1, scales.One / scales.Two));
        float exact2 = weight1 * (scales.Two / scales.One);
        float weight2 = MathF.Ceiling(exact2);
        float factor = grid.Distance * (8 * 32768 * (scales.One / weight1));

        // Rounding the two products costs up to 1, which leaves 1/2 for the words' own rounding times a + b.
        bool oneIsCoarse = typeof(TCoarse) == typeof(UserOne);
        int m = 1 << (TKernels.Bits1 + TKernels.Bits2);
        int span1 = oneIsCoarse && TKernels.Bits1 > 0 ? m : 1 << TKernels.Bits1;
        int span2 = !oneIsCoarse && TKernels.Bits2 > 0 ? m : 1 << TKernels.Bits2;
        if (!(weight1 * span1 * span1 < 4 * 30000 && weight2 * span2 * span2 < 4 * 15000 && float.IsNormal(factor)))
        {
            return false;
        }

        scoped WordDemapStep<TCoarse, TSample, TNoise> step = default;
        step._nudge = Vector512.Create(grid.Nudge);
        step._scale = Vector512.Create(grid.Scale);
        step._edge = Vector512.Create((m / 2) - 0.75f);
        step._distance = Vector512.Create(grid.Distance);
        step._factor = Vector512.Create(factor);
        step._trim = Vector512.Create((short)float.MinNative((exact2 / weight2 * 32768) + 0.5f, 32767));
        step._gain = HasOneVariance ? step.Gain(Lanes512.Bits(noise.Variance<Lanes512>(0))) : default;
        Vector512<short> gain = Words(step._gain);
        ReadOnlySpan<sbyte> segments = oneIsCoarse ? TKernels.SegmentsOneCoarse : TKernels.SegmentsTwoCoarse;
        for (int bit = 0; bit < TKernels.Bits1 + TKernels.Bits2; bit++)
        {
            var weight = Vector512.Create((short)(bit < TKernels.Bits1 ? weight1 : HasNoIntercept<TKernels>(bit) ? exact2 + 0.5f : weight2));
            Vector512<short> intercepts = Row(segments, 2 * bit) * weight;
            step._intercepts[bit] = HasOneVariance ? Times(intercepts, bit < TKernels.Bits1 ? gain : Times(gain, step._trim)) : intercepts;
            step._slopes[bit] = Row(segments, (2 * bit) + 1) * weight;
        }

        step._samples = samples;
        step._variances = noise.Variances;
        step._llr1 = llr1;
        step._llr2 = llr2;
        if (samples.Length >= BlockSamples)
        {
            Sweep.Blocks<WordDemapStep<TCoarse, TSample, TNoise>, TKernels, Lanes512>(in step, (uint)samples.Length);
            return true;
        }

        // A span that is shorter than a block runs on padded copies, so that it rounds like any other.
        InlineArray16<TSample> paddedSamples = default;
        InlineArray16<float> paddedVariances = default;
        Unsafe.SkipInit(out InlineArray4<Vector512<sbyte>> paddedLlrs);
        samples.CopyTo(paddedSamples);
        noise.Variances.CopyTo(paddedVariances);
        step._samples = paddedSamples;
        step._variances = paddedVariances;
        step._llr1 = MemoryMarshal.Cast<Vector512<sbyte>, sbyte>(paddedLlrs[..2]);
        step._llr2 = MemoryMarshal.Cast<Vector512<sbyte>, sbyte>(paddedLlrs[2..]);
        Sweep.Blocks<WordDemapStep<TCoarse, TSample, TNoise>, TKernels, Lanes512>(in step, BlockSamples);
        step._llr1[..(2 * TKernels.Bits1 * samples.Length)].CopyTo(llr1);
        step._llr2[..(2 * TKernels.Bits2 * samples.Length)].CopyTo(llr2);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T>
    {
        _last = (nuint)_samples.Length - BlockSamples;
        Locate(0);
        return default;
    }

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>, IVectorLanes<T>
    {
        // The float half of the next block runs beside the word half of this one. In one chain they wait on each other.
        (Vector512<short> cell, Vector512<short> gain, Vector512<short> offset) = (_cell, HasOneVariance ? default : _gainWords, _offset);
        Locate(Math.Min(index + BlockSamples, _last));
        Vector512<short> bit0 = Llr<TKernels>(0, _intercepts.Bit0, _slopes.Bit0, cell, gain, offset);
        Vector512<short> bit1 = Llr<TKernels>(1, _intercepts.Bit1, _slopes.Bit1, cell, gain, offset);
        Vector512<short> bit2 = Llr<TKernels>(2, _intercepts.Bit2, _slopes.Bit2, cell, gain, offset);
        Vector512<short> bit3 = Llr<TKernels>(3, _intercepts.Bit3, _slopes.Bit3, cell, gain, offset);
        Vector512<short> low = Narrow(bit0, bit1);
        Vector512<short> high = Narrow(bit2, bit3);
        Store(low, high, 0, TKernels.Bits1, _llr1, index);
        Store(low, high, TKernels.Bits1, TKernels.Bits2, _llr2, index);
    }

    /// <summary>
    /// Tells whether a bit is a fine QPSK user's. It flips at every boundary, so a is 0. That spares a rounding, which
    /// leaves room for a weight that is merely rounded and needs no trim.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static bool HasNoIntercept<TKernels>(int bit)
        where TKernels : struct, IPairKernels =>
        typeof(TCoarse) == typeof(UserOne) ? TKernels.Bits2 == 1 && bit == TKernels.Bits1 : TKernels.Bits1 == 1 && bit == 0;

    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Row(ReadOnlySpan<sbyte> segments, int row) =>
        Avx512BW.ConvertToVector512Int16(Vector256.LoadUnsafe(ref Raw.At(segments, (uint)row * 32)));

    /// <summary>Multiplies words and divides by 32,768, rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Times(Vector512<short> left, Vector512<short> right) => Avx512BW.MultiplyHighRoundScale(left, right);

    /// <summary>Rounds, up to 32,767. Positive floats compare like their bits, and integer units are the less busy.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<int> Round(Vector512<float> value) =>
        Avx512F.ConvertToVector512Int32(Vector512.Min(value.AsInt32(), Vector512.Create(32767f).AsInt32()).AsSingle());

    /// <summary>Turns 2G for each sample into G as a word for each of its axes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Words(Vector512<float> gain) =>
        Avx512BW.Shuffle(Round(gain * 0.5f).AsByte(), Lanes512.Bits(Lanes512.Bytes(0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13)).AsByte()).AsInt16();

    /// <summary>Saturates two bits to bytes. A word of the result holds I and Q of one bit of one sample.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> Narrow(Vector512<short> first, Vector512<short> second) =>
        Vector512.Max(Avx512BW.PackSignedSaturate(first, second), Vector512.Create((sbyte)-127)).AsInt16();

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
        return firstBit + bits <= 2 ? Avx512BW.PermuteVar32x16(low, index)
            : firstBit >= 2 ? Avx512BW.PermuteVar32x16(high, index)
            : Avx512BW.PermuteVar32x16x2(low, index, high);
    }

    /// <summary>Finds 2G in the unit of the words. It is not 0, so no offset makes NaN of it, and not so large that the nudge shows.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Vector512<float> Gain(Vector512<float> variance) =>
        Vector512.Clamp((_distance / variance * _factor).AsInt32(), Vector512.Create(4e-38f).AsInt32(), Vector512.Create(1e20f).AsInt32()).AsSingle();

    /// <summary>Does the float half of a block.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Locate(nuint index)
    {
        // Narrowing interleaves the two vectors of samples in twos, so the variances are put in that order.
        Vector512<float> variance = HasOneVariance ? default
            : Vector512.Shuffle(Raw.Read<float, Vector512<long>>(ref Raw.At(_variances, index)), Vector512.Create(0L, 4, 1, 5, 2, 6, 3, 7)).AsSingle();
        Vector512<float> gain = HasOneVariance ? _gain : Gain(variance);
        Locate(index, HasOneVariance ? gain : Avx512F.UnpackLow(gain, gain), out Vector512<int> firstCell, out Vector512<int> firstOffset);
        Locate(index + 8, HasOneVariance ? gain : Avx512F.UnpackHigh(gain, gain), out Vector512<int> secondCell, out Vector512<int> secondOffset);
        _offset = Avx512BW.PackSignedSaturate(firstOffset, secondOffset);
        _cell = Avx512BW.PermuteVar32x16x2(
            firstCell.AsInt16(),
            Vector512.Create((short)0, 2, 4, 6, 32, 34, 36, 38, 8, 10, 12, 14, 40, 42, 44, 46, 16, 18, 20, 22, 48, 50, 52, 54, 24, 26, 28, 30, 56, 58, 60, 62),
            secondCell.AsInt16());
        if (!HasOneVariance)
        {
            _cell = Vector512.ConditionalSelect(Vector512.GreaterThan(variance, Vector512<float>.Zero), _cell.AsSingle(), Vector512<float>.Zero).AsInt16();
            _gainWords = Words(gain);
        }
    }

    /// <summary>Finds G·e and the half-cell's entry in the tables. NaN gets entry 0, which erases it.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void Locate(nuint index, Vector512<float> gain, out Vector512<int> cell, out Vector512<int> offset)
    {
        Vector512<float> position = (Lanes512.Bits(LaneMaths.Load<Lanes512, TSample>(_samples, index)) + _nudge) * _scale;
        Vector512<float> inside = Avx512DQ.Range(position, _edge, 2);

        // At 1.5·2²² a float counts halves. Rounding down leaves floor(2·inside) + 17 in the low bits, and clearing the
        // last of them leaves the nearest boundary. The fused form moves a subtraction to the idler multipliers.
        Vector512<float> counted = Avx512F.Add(inside, Vector512.Create(6291464.5f), FloatRoundingMode.ToNegativeInfinity);
        Vector512<float> boundary = Avx512F.FusedMultiplySubtract((counted.AsInt32() & Vector512.Create(-2)).AsSingle(), Vector512<float>.One, Vector512.Create(6291464f));

        // The table 0x88 says: 0 for either kind of NaN, and otherwise the first operand.
        cell = Avx512F.Fixup(counted, position, Vector512.Create(0x88), 0).AsInt32();
        offset = Round((position - boundary) * gain);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Vector512<short> Llr<TKernels>(int bit, Vector512<short> intercepts, Vector512<short> slopes, Vector512<short> cell, Vector512<short> gain, Vector512<short> offset)
        where TKernels : struct, IPairKernels
    {
        if (bit >= TKernels.Bits1 + TKernels.Bits2)
        {
            return cell;
        }

        bool isUserOne = bit < TKernels.Bits1;
        if (HasNoIntercept<TKernels>(bit))
        {
            return Times(Avx512BW.PermuteVar32x16(slopes, cell), offset);
        }

        Vector512<short> intercept = Avx512BW.PermuteVar32x16(intercepts, cell);
        return (HasOneVariance ? intercept : Times(intercept, isUserOne ? gain : Times(gain, _trim)))
            + Times(Avx512BW.PermuteVar32x16(slopes, cell), isUserOne ? offset : Times(offset, _trim));
    }

    /// <summary>One table of 32 words for each bit.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Tables
    {
        public Vector512<short> Bit0;
        public Vector512<short> Bit1;
        public Vector512<short> Bit2;
        public Vector512<short> Bit3;

        [UnscopedRef]
        public ref Vector512<short> this[int bit] => ref Unsafe.Add(ref Bit0, bit);
    }
}
