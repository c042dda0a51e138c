using System.Runtime.Intrinsics;
using static Noma.Simd.Words512;

namespace Noma;

/// <summary>Words that hold the position itself. That halves the float work, but serves one distance and one variance at a working SNR only.</summary>
/// <remarks>
/// A word X counts 2ᵏ for each d, from 1 to 32,767, and NaN gives 0. k is the least for which one count moves no LLR by
/// more than 1/2. The word must also reach so far out that every LLR saturates. An LLR is then off by less than 3/2: 1/2
/// each from the intercept and the product, and the rest from X and the slope.
/// </remarks>
internal struct FixedPointForm : IWideForm
{
    private const int FewestPlaces = 2;
    private const int MostPlaces = 9;

    private Vector512<float> _nudge;
    private Vector512<float> _limit;
    private Vector512<float> _scale;
    private Vector512<float> _origin;
    private Vector512<ushort> _toCells;
    private Vector512<short> _lowest;
    private Vector512<short> _highest;
    private Vector512<int> _lowBoundaries;
    private Vector512<int> _highBoundaries;
    private float _factor1;
    private float _factor2;

    /// <summary>One count as a share of d, 2⁻ᵏ.</summary>
    private float _count;

    [MethodImpl(AggressiveInlining)]
    public bool TryStart<TKernels, TOrders>(Spacing spacing, float variance, LlrScales scales)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders
    {
        // For each d, the outermost LLR of a user's last bit grows by factor·step, and that of its first by M/2 times that.
        int m = 1 << (TKernels.Bits1 + TKernels.Bits2);
        (int step1, int step2) = (Axis<TKernels, TOrders>.Step(User.One), Axis<TKernels, TOrders>.Step(User.Two));
        double factor = 4.0 * spacing.Distance * spacing.Distance / variance;
        (double factor1, double factor2) = (factor * scales.One, factor * scales.Two);
        double twiceSteepest = double.MaxNative(factor1 * (step1 << TKernels.Bits1), factor2 * (step2 << TKernels.Bits2));
        if (!(twiceSteepest < 1 << MostPlaces))
        {
            return false;
        }

        // The origin is near the middle of a word, at a cell that is 17 modulo 32, so X >> k indexes the tables as it is.
        // The reach keeps every X above every cell number. With k = 7 the cells are 98 to 127, and X is at least 129.
        int places = int.Log2(double.ConvertToIntegerNative<int>(twiceSteepest) | (1 << (FewestPlaces - 1))) + 1;
        int middle = (16384 >> places) - 15;
        int origin = middle << places;
        float count = BitConverter.Int32BitsToSingle((127 - places) << 23);
        float reach = (origin - middle - m) * count;
        float scale = spacing.Inverse * (2 << places);
        float limit = spacing.Distance * reach;
        if (!(Saturates(factor1, step1, reach - m + 1) && Saturates(factor2, step2, reach - m + 1) && float.IsFinite(scale) && float.IsFinite(limit)))
        {
            return false;
        }

        _nudge = Vector512.Create(spacing.Nudge);
        _limit = Vector512.Create(limit);
        _scale = Vector512.Create(scale);
        _origin = Vector512.Create(12582912f + origin);
        _toCells = Vector512.Create((ushort)places);
        _lowest = Vector512.Create((short)(middle + 1 - m));
        _highest = Vector512.Create((short)(middle + m - 2));
        _lowBoundaries = (((Vector512<int>.Indices - Vector512.Create(16)) & Vector512.Create(-2)) << places) + Vector512.Create(origin);
        _highBoundaries = _lowBoundaries + Vector512.Create(16 << places);
        (_factor1, _factor2, _count) = ((float)factor1 * 32768, (float)factor2 * 32768, count);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Tables<TKernels, TOrders>(int bit, Vector256<sbyte> a, Vector256<sbyte> b, out Vector512<short> intercepts, out Vector512<short> slopes)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders
    {
        float factor = bit < TKernels.Bits1 ? _factor1 : _factor2;
        Lines(Scaled(a.GetLower(), factor), Scaled(b.GetLower(), factor * _count), _lowBoundaries, out Vector256<short> lowIntercepts, out Vector256<short> lowSlopes);
        Lines(Scaled(a.GetUpper(), factor), Scaled(b.GetUpper(), factor * _count), _highBoundaries, out Vector256<short> highIntercepts, out Vector256<short> highSlopes);
        intercepts = Vector512.Create(lowIntercepts, highIntercepts);
        slopes = Vector512.Create(lowSlopes, highSlopes);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Locate<TKernels, TOrders, TSample>(
        scoped in WideInput<TSample> input, nuint index, out Vector512<short> cell, out Vector512<short> offset, out Vector512<short> factor)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders
    {
        offset = LowWords(Count(input.Samples, index), Count(input.Samples, index + 8));
        factor = default;
        cell = Vector512.Min(Vector512.Max(ShiftRight(offset, _toCells), _lowest), _highest);

        // A NaN sample has X = 0, and any other X is above all cells. So this minimum sends NaN, and only NaN, to entry 0.
        cell = typeof(TSample) == typeof(Iq) ? Vector512.Min(cell, offset) : cell;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Vector512<short> Llr<TKernels, TOrders>(int bit, Vector512<short> intercept, Vector512<short> slope, Vector512<short> offset, Vector512<short> factor)
        where TKernels : struct, IPairKernels
        where TOrders : struct, IOrders => intercept + Times(slope, offset);

    /// <summary>Tells whether a user's weakest LLR has saturated at some multiple of d past the outermost point.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool Saturates(double factor, int step, float past) => step == 0 || factor * step * (step + past) >= 129;

    [MethodImpl(AggressiveInlining)]
    private static Vector512<int> Scaled(Vector128<sbyte> values, float factor) =>
        Round(WidenToFloats(values) * factor);

    /// <summary>
    /// Moves each line's intercept from its boundary to X = 0. It rounds as the product will, so a line that crosses 0
    /// does so exactly on the boundary, and no LLR gets the wrong sign.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void Lines(Vector512<int> atBoundary, Vector512<int> slope, Vector512<int> boundary, out Vector256<short> intercepts, out Vector256<short> slopes)
    {
        intercepts = Truncate(-(((slope * boundary) - atBoundary + Vector512.Create(16384)) >> 15));
        slopes = Truncate(slope);
    }

    /// <summary>Finds X for one vector of samples. At 1.5·2²³ a float counts ones, so the sum has X in its low word.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Vector512<float> Count<TSample>(ReadOnlySpan<TSample> samples, nuint index)
    {
        // Integers are neither denormal nor NaN.
        Vector512<float> sample = Lanes512.Bits(LaneMaths.Load<Lanes512, TSample>(samples, index));
        sample = typeof(TSample) == typeof(Iq) ? sample + _nudge : sample;
        Vector512<float> counted = MultiplyAdd(Limit(sample, _limit), _scale, _origin);
        return typeof(TSample) == typeof(Iq) ? Erase(counted, sample) : counted;
    }
}
