using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Noma.Simd.Words512;

namespace Noma;

/// <summary>Words that hold the offset from the nearest boundary. They serve any SNR, and a variance for each sample.</summary>
/// <remarks>
/// Let e be twice the offset from the nearest boundary between two points, and G = 4d²/N0. Then LLR = a·G + b·(G·e),
/// with small whole numbers a and b for each half of a cell. G and G·e are found in floats, so they stay precise near a
/// boundary and far outside. Both then saturate to words, at a level where every LLR that they enter saturates too.
/// </remarks>
internal struct OffsetForm<TNoise> : IWordForm
    where TNoise : struct, INoise, allows ref struct
{
    private Vector512<float> _nudge;
    private Vector512<float> _scale;
    private Vector512<float> _distance;
    private Vector512<float> _factor;
    private Vector512<float> _gain;
    private Vector512<float> _edge;
    private Vector512<short> _trim;
    private short _weight1;
    private short _weight2;
    private short _rounded2;

    private static bool HasOneVariance
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TNoise) == typeof(UniformNoise);
    }

    /// <inheritdoc/>
    /// <remarks>It fails when the scales are too far apart to share the range of a word.</remarks>
    [MethodImpl(AggressiveInlining)]
    public bool TryStart<TKernels, TCoarse>(UniformGrid grid, float variance, LlrScales scales)
        where TKernels : struct, IPairKernels
    {
        // A full word stands for an LLR of weightₖ, at least 128, for user k. User 1's weight is whole; user 2's is
        // rounded up, and its words are trimmed to match.
        float weight1 = MathF.Ceiling(128 * float.MaxNative(1, scales.One / scales.Two));
        float exact2 = weight1 * (scales.Two / scales.One);
        float weight2 = MathF.Ceiling(exact2);
        float factor = grid.Distance * (8 * 32768 * (scales.One / weight1));

        // Rounding the two products costs up to 1, which leaves 1/2 for the words' own rounding times a + b.
        int span1 = Users.Step<TKernels, TCoarse, UserOne>() << TKernels.Bits1;
        int span2 = Users.Step<TKernels, TCoarse, UserTwo>() << TKernels.Bits2;
        if (!(weight1 * span1 * span1 < 4 * 30000 && weight2 * span2 * span2 < 4 * 15000 && float.IsNormal(factor)))
        {
            return false;
        }

        _nudge = Vector512.Create(grid.Nudge);
        _scale = Vector512.Create(grid.Scale);
        _edge = Vector512.Create((1 << (TKernels.Bits1 + TKernels.Bits2 - 1)) - 0.75f);
        _distance = Vector512.Create(grid.Distance);
        _factor = Vector512.Create(factor);
        _trim = Vector512.Create(Word(float.MinNative((exact2 / weight2 * 32768) + 0.5f, 32767)));
        _gain = HasOneVariance ? TwiceGain(Vector512.Create(variance)) : default;
        (_weight1, _weight2, _rounded2) = (Word(weight1), Word(weight2), Word(exact2 + 0.5f));
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Tables<TKernels, TCoarse>(int bit, Vector256<sbyte> a, Vector256<sbyte> b, out Vector512<short> intercepts, out Vector512<short> slopes)
        where TKernels : struct, IPairKernels
    {
        var weight = Vector512.Create(bit < TKernels.Bits1 ? _weight1 : HasNoIntercept<TKernels, TCoarse>(bit) ? _rounded2 : _weight2);
        Vector512<short> row = Avx512BW.ConvertToVector512Int16(a) * weight;
        intercepts = HasOneVariance ? Times(row, bit < TKernels.Bits1 ? GainWords(_gain) : Times(GainWords(_gain), _trim)) : row;
        slopes = Avx512BW.ConvertToVector512Int16(b) * weight;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Locate<TSample>(
        ReadOnlySpan<TSample> samples, ReadOnlySpan<float> variances, nuint index, out Vector512<short> cell, out Vector512<short> offset, out Vector512<short> gain)
    {
        // Narrowing interleaves the two vectors of samples in twos, so the variances are put in that order.
        Vector512<float> variance = HasOneVariance ? default
            : Vector512.Shuffle(Raw.Read<float, Vector512<long>>(ref Raw.At(variances, index)), Vector512.Create(0L, 4, 1, 5, 2, 6, 3, 7)).AsSingle();
        Vector512<float> twice = HasOneVariance ? _gain : TwiceGain(variance);
        Locate(samples, index, HasOneVariance ? twice : Avx512F.UnpackLow(twice, twice), out Vector512<float> firstCell, out Vector512<int> firstOffset);
        Locate(samples, index + 8, HasOneVariance ? twice : Avx512F.UnpackHigh(twice, twice), out Vector512<float> secondCell, out Vector512<int> secondOffset);
        cell = LowWords(firstCell, secondCell);
        offset = Avx512BW.PackSignedSaturate(firstOffset, secondOffset);
        cell = HasOneVariance ? cell : Vector512.ConditionalSelect(Vector512.GreaterThan(variance, Vector512<float>.Zero), cell.AsSingle(), Vector512<float>.Zero).AsInt16();
        gain = HasOneVariance ? default : GainWords(twice);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Vector512<short> Llr<TKernels, TCoarse>(
        int bit, Vector512<short> intercepts, Vector512<short> slopes, Vector512<short> cell, Vector512<short> offset, Vector512<short> gain)
        where TKernels : struct, IPairKernels
    {
        if (HasNoIntercept<TKernels, TCoarse>(bit))
        {
            return Times(Lookup(slopes, cell), offset);
        }

        bool isUserOne = bit < TKernels.Bits1;
        Vector512<short> intercept = Lookup(intercepts, cell);
        return (HasOneVariance ? intercept : Times(intercept, isUserOne ? gain : Times(gain, _trim)))
            + Times(Lookup(slopes, cell), isUserOne ? offset : Times(offset, _trim));
    }

    /// <summary>
    /// Tells whether a bit is a fine QPSK user's. It flips at every boundary, so a is 0. That spares a rounding, which
    /// leaves room for a weight that is merely rounded and needs no trim.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static bool HasNoIntercept<TKernels, TCoarse>(int bit)
        where TKernels : struct, IPairKernels =>
        typeof(TCoarse) == typeof(UserOne) ? TKernels.Bits2 == 1 && bit == TKernels.Bits1 : TKernels.Bits1 == 1 && bit == 0;

    [MethodImpl(AggressiveInlining)]
    private static short Word(float value) => (short)float.ConvertToIntegerNative<int>(value);

    /// <summary>Rounds, up to 32,767. Positive floats compare like their bits, and integer units are the less busy.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<int> Round(Vector512<float> value) =>
        Avx512F.ConvertToVector512Int32(Vector512.Min(value.AsInt32(), Vector512.Create(32767f).AsInt32()).AsSingle());

    /// <summary>Turns 2G for each sample into G as a word for each of its axes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> GainWords(Vector512<float> gain) =>
        Avx512BW.Shuffle(Round(gain * 0.5f).AsByte(), Lanes512.Bits(Lanes512.Bytes(0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13)).AsByte()).AsInt16();

    /// <summary>Finds 2G in the unit of the words. It is not 0, so no offset makes NaN of it, and not so large that the nudge shows.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Vector512<float> TwiceGain(Vector512<float> variance) =>
        Vector512.Clamp((_distance / variance * _factor).AsInt32(), Vector512.Create(4e-38f).AsInt32(), Vector512.Create(1e20f).AsInt32()).AsSingle();

    /// <summary>Finds G·e and the half-cell's entry for one vector of samples.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void Locate<TSample>(ReadOnlySpan<TSample> samples, nuint index, Vector512<float> gain, out Vector512<float> cell, out Vector512<int> offset)
    {
        Vector512<float> position = (Lanes512.Bits(LaneMaths.Load<Lanes512, TSample>(samples, index)) + _nudge) * _scale;
        Vector512<float> inside = Avx512DQ.Range(position, _edge, 2);

        // At 1.5·2²² a float counts halves. Rounding down leaves floor(2·inside) + 17 in the low bits, and clearing the
        // last of them leaves the nearest boundary. The fused form moves a subtraction to the idler multipliers.
        Vector512<float> counted = Avx512F.Add(inside, Vector512.Create(6291464.5f), FloatRoundingMode.ToNegativeInfinity);
        Vector512<float> boundary = Avx512F.FusedMultiplySubtract((counted.AsInt32() & Vector512.Create(-2)).AsSingle(), Vector512<float>.One, Vector512.Create(6291464f));
        cell = Erase(counted, position);
        offset = Round((position - boundary) * gain);
    }
}
