using System.Runtime.Intrinsics;
using static Noma.Simd.Words512;

namespace Noma;

/// <summary>Words that hold the offset from the nearest boundary. They serve any SNR, and a variance for each sample.</summary>
/// <remarks>
/// Let e be twice the offset from the nearest boundary between two points, and G = 4d²/N0. Then LLR = a·G + b·(G·e),
/// with small whole numbers a and b for each half of a cell. G and G·e are found in floats, so they stay precise near a
/// boundary and far outside. Both then saturate to words, at a level where every LLR that they enter saturates too.
/// </remarks>
internal struct OffsetForm<TNoise> : IWideForm
    where TNoise : struct, INoise, allows ref struct
{
    private Vector512<float> _nudge;
    private Vector512<float> _scale;
    private Vector512<float> _distance;
    private Vector512<float> _perRatio;
    private Vector512<float> _twiceFactor;
    private Vector512<float> _edge;
    private Vector512<short> _trim;
    private short _weight1;
    private short _weight2;
    private short _rounded2;

    /// <inheritdoc/>
    /// <remarks>It fails when the scales are too far apart to share the range of a word.</remarks>
    [MethodImpl(AggressiveInlining)]
    public bool TryStart<TKernels, TCoarse>(Spacing spacing, float variance, LlrScales scales)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse
    {
        // A full word stands for an LLR of weightₖ, at least 128, for user k. User 1's weight is whole; user 2's is
        // rounded up, and its words are trimmed to match.
        float weight1 = MathF.Ceiling(128 * float.MaxNative(1, scales.One / scales.Two));
        float exact2 = weight1 * (scales.Two / scales.One);
        float weight2 = MathF.Ceiling(exact2);
        float perRatio = spacing.Distance * (8 * 32768 * (scales.One / weight1));

        // Rounding the two products costs up to 1, which leaves 1/2 for the words' own rounding times a + b.
        int span1 = WideSteps.Of<TKernels, TCoarse>(User.One) << TKernels.Bits1;
        int span2 = WideSteps.Of<TKernels, TCoarse>(User.Two) << TKernels.Bits2;
        if (!(weight1 * span1 * span1 < 4 * 30000 && weight2 * span2 * span2 < 4 * 15000 && float.IsNormal(perRatio)))
        {
            return false;
        }

        _nudge = Vector512.Create(spacing.Nudge);
        _scale = Vector512.Create(spacing.Inverse);
        _edge = Vector512.Create((1 << (TKernels.Bits1 + TKernels.Bits2 - 1)) - 0.75f);
        _distance = Vector512.Create(spacing.Distance);
        _perRatio = Vector512.Create(perRatio);
        _trim = Vector512.Create(Word(float.MinNative((exact2 / weight2 * 32768) + 0.5f, 32767)));
        _twiceFactor = TNoise.IsUniform ? TwiceFactor(Vector512.Create(variance)) : default;
        (_weight1, _weight2, _rounded2) = (Word(weight1), Word(weight2), Word(exact2 + 0.5f));
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Tables<TKernels, TCoarse>(int bit, Vector256<sbyte> a, Vector256<sbyte> b, out Vector512<short> intercepts, out Vector512<short> slopes)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse
    {
        var weight = Vector512.Create(bit < TKernels.Bits1 ? _weight1 : HasNoIntercept<TKernels, TCoarse>(bit) ? _rounded2 : _weight2);
        Vector512<short> row = WidenToWords(a) * weight;
        intercepts = TNoise.IsUniform ? Times(row, bit < TKernels.Bits1 ? FactorWords(_twiceFactor) : Times(FactorWords(_twiceFactor), _trim)) : row;
        slopes = WidenToWords(b) * weight;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Locate<TSample>(
        ReadOnlySpan<TSample> samples, ReadOnlySpan<float> variances, nuint index, out Vector512<short> cell, out Vector512<short> offset, out Vector512<short> factor)
    {
        // Narrowing interleaves the two vectors of samples in twos, so the variances are put in that order.
        Vector512<float> variance = TNoise.IsUniform ? default
            : Vector512.Shuffle(Raw.Read<float, Vector512<long>>(ref Raw.At(variances, index)), Vector512.Create(0L, 4, 1, 5, 2, 6, 3, 7)).AsSingle();
        Vector512<float> twice = TNoise.IsUniform ? _twiceFactor : TwiceFactor(variance);
        Locate(samples, index, TNoise.IsUniform ? twice : DoubleLow(twice), out Vector512<float> firstCell, out Vector512<int> firstOffset);
        Locate(samples, index + 8, TNoise.IsUniform ? twice : DoubleHigh(twice), out Vector512<float> secondCell, out Vector512<int> secondOffset);
        cell = LowWords(firstCell, secondCell);
        offset = Saturate(firstOffset, secondOffset);
        cell = TNoise.IsUniform ? cell : Vector512.ConditionalSelect(Vector512.GreaterThan(variance, Vector512<float>.Zero), cell.AsSingle(), Vector512<float>.Zero).AsInt16();
        factor = TNoise.IsUniform ? default : FactorWords(twice);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Vector512<short> Llr<TKernels, TCoarse>(
        int bit, Vector512<short> intercepts, Vector512<short> slopes, Vector512<short> cell, Vector512<short> offset, Vector512<short> factor)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse
    {
        if (HasNoIntercept<TKernels, TCoarse>(bit))
        {
            return Times(Lookup(slopes, cell), offset);
        }

        bool isUserOne = bit < TKernels.Bits1;
        Vector512<short> intercept = Lookup(intercepts, cell);
        return (TNoise.IsUniform ? intercept : Times(intercept, isUserOne ? factor : Times(factor, _trim)))
            + Times(Lookup(slopes, cell), isUserOne ? offset : Times(offset, _trim));
    }

    /// <summary>
    /// Tells whether all of a bit's intercepts are 0, as for a fine QPSK user, whose bit flips at every boundary. That spares
    /// a rounding, which leaves room for a weight that is merely rounded and needs no trim.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static bool HasNoIntercept<TKernels, TCoarse>(int bit)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse =>
        Intercepts<TKernels, TCoarse>(bit, 8) == 0 && Intercepts<TKernels, TCoarse>(bit, 16) == 0;

    /// <summary>Reads eight intercepts at once. The table is constant, so the compiler does it. Any other bit has one in entries 8 to 23.</summary>
    [MethodImpl(AggressiveInlining)]
    private static long Intercepts<TKernels, TCoarse>(int bit, int first)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse => Raw.Read<sbyte, long>(ref Raw.At(TCoarse.Segments<TKernels>(), (uint)((64 * bit) + first)));

    [MethodImpl(AggressiveInlining)]
    private static short Word(float value) => (short)float.ConvertToIntegerNative<int>(value);

    /// <summary>Rounds, up to 32,767. Positive floats compare like their bits, and integer units are the less busy.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<int> RoundToWord(Vector512<float> value) =>
        Round(Vector512.Min(value.AsInt32(), Vector512.Create(32767f).AsInt32()).AsSingle());

    /// <summary>Turns 2G for each sample into G as a word for each of its axes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> FactorWords(Vector512<float> factor) => DoubleWords(RoundToWord(factor * 0.5f));

    /// <summary>Finds 2G in the unit of the words. It is not 0, so no offset makes NaN of it, and not so large that the nudge shows.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Vector512<float> TwiceFactor(Vector512<float> variance) =>
        Vector512.Clamp((_distance / variance * _perRatio).AsInt32(), Vector512.Create(4e-38f).AsInt32(), Vector512.Create(1e20f).AsInt32()).AsSingle();

    /// <summary>Finds G·e and the half-cell's entry for one vector of samples.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void Locate<TSample>(ReadOnlySpan<TSample> samples, nuint index, Vector512<float> factor, out Vector512<float> cell, out Vector512<int> offset)
    {
        Vector512<float> position = (Lanes512.Bits(LaneMaths.Load<Lanes512, TSample>(samples, index)) + _nudge) * _scale;
        Vector512<float> inside = Limit(position, _edge);

        // At 1.5·2²² a float counts halves. Rounding down leaves floor(2·inside) + 17 in the low bits, and clearing the
        // last of them leaves the nearest boundary.
        Vector512<float> counted = AddRoundingDown(inside, Vector512.Create(6291464.5f));
        Vector512<float> boundary = Subtract((counted.AsInt32() & Vector512.Create(-2)).AsSingle(), Vector512.Create(6291464f));
        cell = Erase(counted, position);
        offset = RoundToWord((position - boundary) * factor);
    }
}
