using System.Runtime.Intrinsics;
using static Noma.Simd.Words512;

namespace Noma;

/// <summary>Words that hold the offset from the nearest boundary. They serve any SNR, and a variance, a distance and an order for each sample.</summary>
/// <remarks>
/// Let e be twice the offset from the nearest boundary between two points, and G = 4d²/N0. Then LLR = a·G + b·(G·e),
/// with small whole numbers a and b for each half of a cell. G and G·e are found in floats, so they stay precise near a
/// boundary and far outside. Both then saturate to words, at a level where every LLR that they enter saturates too.
/// </remarks>
internal struct OffsetForm<TKernels, TGrid, TNoise>
    where TKernels : struct, IPairKernels
    where TGrid : struct, IGrid, allows ref struct
    where TNoise : struct, INoise, allows ref struct
{
    /// <summary>The word that stands for 1 in a product.</summary>
    private const float One = 32768;

    /// <summary>The least LLR that a full word may stand for, which saturates a byte.</summary>
    private const float LeastWeight = 128;

    /// <summary>
    /// The limit on a user's weight times its span squared. Rounding the two products costs up to 1, which leaves 1/2 for the
    /// words' own rounding times a + b. User 2's words are rounded twice, so it gets half of this.
    /// </summary>
    private const float MostWeighted = 120_000;

    /// <summary>The range of the factor on each sample's own distance, in which their product is a normal float.</summary>
    private const float LeastPerRatio = 1e-10f, MostPerRatio = 1e20f;

    /// <summary>The least 2G. It is not 0, so that an infinite offset makes no NaN.</summary>
    private const float LeastTwiceFactor = 4e-38f;

    /// <summary>At 1.5·2²² a float counts halves.</summary>
    private const float HalfCounter = 6291456;

    /// <summary>The boundary at 0, in cells from the start of a table. A shared table has two such halves.</summary>
    private const float Middle = 8, SharedMiddle = 4;

    /// <summary>What a cell's entry adds for the second order, in a table of its own or in a shared one.</summary>
    private const short SecondTable = 32, SecondHalf = 16;

    private Vector512<float> _nudge;
    private Vector512<float> _scale;
    private Vector512<float> _distance;
    private Vector512<float> _variance;
    private Vector512<float> _perRatio;
    private Vector512<float> _twiceFactor;
    private Vector512<float> _edge;
    private Vector512<short> _trim;
    private short _weight1;
    private short _weight2;
    private short _rounded2;

    /// <summary>Gets a value indicating whether all samples have one G, which is then multiplied into the intercepts.</summary>
    private static bool IsConstant
    {
        [MethodImpl(AggressiveInlining)]
        get => TNoise.IsUniform && !TGrid.Varies;
    }

    /// <summary>
    /// Sets the form up, unless the scales are too far apart for one word to serve both. The spacing and the variance
    /// count only where all samples share them.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public bool TryStart(Spacing spacing, float variance, LlrScales scales)
    {
        // A full word stands for an LLR of weightₖ, at least 128, for user k. User 1's weight is whole; user 2's is
        // rounded up, and its words are trimmed to match.
        float weight1 = MathF.Ceiling(LeastWeight * float.MaxNative(1, scales.One / scales.Two));
        float exact2 = weight1 * (scales.Two / scales.One);
        float weight2 = MathF.Ceiling(exact2);
        float perRatio = spacing.Distance * (8 * One * (scales.One / weight1));
        (int span1, int span2) = (Steps<TKernels, TGrid>.Span(User.One), Steps<TKernels, TGrid>.Span(User.Two));
        if (!(weight1 * span1 * span1 < MostWeighted && weight2 * span2 * span2 < MostWeighted / 2
            && (TGrid.Varies ? perRatio is > LeastPerRatio and < MostPerRatio : float.IsNormal(perRatio))))
        {
            return false;
        }

        _nudge = Vector512.Create(spacing.Nudge);
        _scale = Vector512.Create(spacing.Inverse);
        _edge = Vector512.Create((1 << (TKernels.Bits1 + TKernels.Bits2 - 1)) - 0.75f);
        _distance = Vector512.Create(spacing.Distance);
        _perRatio = Vector512.Create(perRatio);
        _trim = Vector512.Create(Word(float.MinNative((exact2 / weight2 * One) + 0.5f, short.MaxValue)));
        _variance = Vector512.Create(variance);
        _twiceFactor = IsConstant ? TwiceFactor(_distance, _variance, _perRatio) : default;
        (_weight1, _weight2, _rounded2) = (Word(weight1), Word(weight2), Word(exact2 + 0.5f));
        return true;
    }

    /// <summary>Scales a bit's generated intercepts <paramref name="a"/> and slopes <paramref name="b"/> to tables of 32 words.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Tables(int bit, Vector256<sbyte> a, Vector256<sbyte> b, out Vector512<short> intercepts, out Vector512<short> slopes)
    {
        // A bit without intercepts is spared a rounding. That leaves room for a weight that is merely rounded, and needs no trim.
        var weight = Vector512.Create(bit < TKernels.Bits1 ? _weight1 : Axis<TKernels, TGrid>.HasNoIntercept(bit) ? _rounded2 : _weight2);
        Vector512<short> row = WidenToWords(a) * weight;
        intercepts = IsConstant ? Times(row, bit < TKernels.Bits1 ? FactorWords(_twiceFactor) : Times(FactorWords(_twiceFactor), _trim)) : row;
        slopes = WidenToWords(b) * weight;
    }

    /// <summary>
    /// Does the float half of a block. A cell is the half-cell's entry in the tables, where 0 erases the axis. The factor
    /// is G, where it is not in the intercepts.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Locate<TSample>(
        scoped in WideInput<TSample> input, nuint index, out Vector512<short> cell, out Vector512<short> offset, out Vector512<short> factor)
    {
        Vector512<float> variance = TNoise.IsUniform ? _variance : LoadInOrder(ref Raw.At(input.Variances, index));
        Vector512<float> distance = TGrid.Varies ? LoadInOrder(ref Raw.At(input.Distances, index)) : _distance;
        Vector512<float> twice = IsConstant ? _twiceFactor : TwiceFactor(distance, variance, TGrid.Varies ? distance * _perRatio : _perRatio);
        Vector512<float> nudge = TGrid.Varies ? distance * Spacing.NudgeShare : _nudge;
        Vector512<float> scale = TGrid.Varies ? Vector512.Create(0.5f) / distance : _scale;
        Vector512<float> first = (Load(input.Samples, index) + (TGrid.Varies ? DoubleLow(nudge) : nudge)) * (TGrid.Varies ? DoubleLow(scale) : scale);
        Vector512<float> second = (Load(input.Samples, index + 8) + (TGrid.Varies ? DoubleHigh(nudge) : nudge)) * (TGrid.Varies ? DoubleHigh(scale) : scale);
        float origin = HalfCounter + (Axis<TKernels, TGrid>.SharesTable ? SharedMiddle : Middle);
        Locate(first, origin, IsConstant ? twice : DoubleLow(twice), out Vector512<float> firstCell, out Vector512<int> firstOffset);
        Locate(second, origin, IsConstant ? twice : DoubleHigh(twice), out Vector512<float> secondCell, out Vector512<int> secondOffset);
        cell = LowWords(firstCell, secondCell);
        offset = Saturate(firstOffset, secondOffset);
        factor = IsConstant ? default : FactorWords(twice);
        if (TGrid.Varies)
        {
            cell = KeepWhere(
                Vector512.GreaterThan(distance, Vector512.Create(SubcarrierGrid.TooSmall)) & Vector512.LessThan(distance, Vector512.Create(SubcarrierGrid.TooLarge)) & Vector512.GreaterThan(variance, Vector512<float>.Zero),
                cell | (LoadIsTwo(ref Raw.At(input.Coarse, index)) & Vector512.Create(Axis<TKernels, TGrid>.SharesTable ? SecondHalf : SecondTable)));
        }
        else if (!TNoise.IsUniform)
        {
            cell = KeepWhere(Vector512.GreaterThan(variance, Vector512<float>.Zero), cell);
        }
    }

    /// <summary>Does the word half of a block, for one bit, from its cells' entries.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vector512<short> Llr(int bit, Vector512<short> intercept, Vector512<short> slope, Vector512<short> offset, Vector512<short> factor)
    {
        bool isUserOne = bit < TKernels.Bits1;
        return Axis<TKernels, TGrid>.HasNoIntercept(bit) ? Times(slope, offset)
            : (IsConstant ? intercept : Times(intercept, isUserOne ? factor : Times(factor, _trim))) + Times(slope, isUserOne ? offset : Times(offset, _trim));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<float> Load<TSample>(ReadOnlySpan<TSample> samples, nuint index) =>
        Lanes512.Bits(LaneMaths.Load<Lanes512, TSample>(samples, index));

    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> KeepWhere(Vector512<float> mask, Vector512<short> cell) =>
        Vector512.ConditionalSelect(mask, cell.AsSingle(), Vector512<float>.Zero).AsInt16();

    [MethodImpl(AggressiveInlining)]
    private static short Word(float value) => (short)float.ConvertToIntegerNative<int>(value);

    /// <summary>Rounds, up to 32,767. Positive floats compare like their bits, and integer units are the less busy.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<int> RoundToWord(Vector512<float> value) =>
        Round(Vector512.Min(value.AsInt32(), Vector512.Create((float)short.MaxValue).AsInt32()).AsSingle());

    /// <summary>Turns 2G for each sample into G as a word for each of its axes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<short> FactorWords(Vector512<float> factor) => DoubleWords(RoundToWord(factor * 0.5f));

    /// <summary>Finds 2G in the unit of the words. It is not so large that the nudge shows.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<float> TwiceFactor(Vector512<float> distance, Vector512<float> variance, Vector512<float> perRatio) =>
        Vector512.Clamp((distance / variance * perRatio).AsInt32(), Vector512.Create(LeastTwiceFactor).AsInt32(), Vector512.Create(LlrFactors.LargestForWords).AsInt32()).AsSingle();

    /// <summary>Finds G·e and the half-cell's entry for one vector of positions.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void Locate(Vector512<float> position, float origin, Vector512<float> factor, out Vector512<float> cell, out Vector512<int> offset)
    {
        Vector512<float> inside = Limit(position, _edge);

        // Rounding down leaves floor(2·inside) + 17 in the low bits, or + 9 for a shared table.
        // Clearing the last of them leaves the nearest boundary.
        Vector512<float> counted = AddRoundingDown(inside, Vector512.Create(origin + 0.5f));
        Vector512<float> boundary = Subtract((counted.AsInt32() & Vector512.Create(-2)).AsSingle(), Vector512.Create(origin));
        cell = Erase(counted, position);
        offset = RoundToWord((position - boundary) * factor);
    }
}
