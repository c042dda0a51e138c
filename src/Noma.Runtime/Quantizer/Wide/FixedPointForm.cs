using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Noma.Simd.Words512;

namespace Noma;

/// <summary>Words that hold the position itself. That halves the float work, but serves one variance at a working SNR only.</summary>
/// <remarks>
/// A word X counts 2ᵏ for each d, from 1 to 32,767, and NaN gives 0. k is the least for which one count moves no LLR by
/// more than 1/2. The word must also reach so far out that every LLR saturates. An LLR is then off by less than 3/2: 1/2
/// each from the intercept and the product, and the rest from X and the slope.
/// </remarks>
internal struct FixedPointForm : IWordForm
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
    public bool TryStart<TKernels, TCoarse>(UniformGrid grid, float variance, LlrScales scales)
        where TKernels : struct, IPairKernels
    {
        // For each d, the outermost LLR of a user's last bit grows by gain·step, and that of its first by M/2 times that.
        int m = 1 << (TKernels.Bits1 + TKernels.Bits2);
        (int step1, int step2) = (Users.Step<TKernels, TCoarse, UserOne>(), Users.Step<TKernels, TCoarse, UserTwo>());
        double gain = 4.0 * grid.Distance * grid.Distance / variance;
        (double gain1, double gain2) = (gain * scales.One, gain * scales.Two);
        double twiceSteepest = double.MaxNative(gain1 * (step1 << TKernels.Bits1), gain2 * (step2 << TKernels.Bits2));
        if (!(twiceSteepest < 1 << MostPlaces))
        {
            return false;
        }

        // X >> k must be the tables' entry, modulo 32. No X but that of NaN may be below the highest X >> k; see Locate.
        int places = int.Log2(double.ConvertToIntegerNative<int>(twiceSteepest) | (1 << (FewestPlaces - 1))) + 1;
        int middle = (16384 >> places) - 15;
        int origin = middle << places;
        float count = BitConverter.Int32BitsToSingle((127 - places) << 23);
        float reach = (origin - middle - m) * count;
        float scale = grid.Scale * (2 << places);
        float limit = grid.Distance * reach;
        if (!(Saturates(gain1, step1, reach - m + 1) && Saturates(gain2, step2, reach - m + 1) && float.IsFinite(scale) && float.IsFinite(limit)))
        {
            return false;
        }

        _nudge = Vector512.Create(grid.Nudge);
        _limit = Vector512.Create(limit);
        _scale = Vector512.Create(scale);
        _origin = Vector512.Create(12582912f + origin);
        _toCells = Vector512.Create((ushort)places);
        _lowest = Vector512.Create((short)(middle + 1 - m));
        _highest = Vector512.Create((short)(middle + m - 2));
        _lowBoundaries = (((Vector512<int>.Indices - Vector512.Create(16)) & Vector512.Create(-2)) << places) + Vector512.Create(origin);
        _highBoundaries = _lowBoundaries + Vector512.Create(16 << places);
        (_factor1, _factor2, _count) = ((float)gain1 * 32768, (float)gain2 * 32768, count);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Tables<TKernels, TCoarse>(int bit, Vector256<sbyte> a, Vector256<sbyte> b, out Vector512<short> intercepts, out Vector512<short> slopes)
        where TKernels : struct, IPairKernels
    {
        float factor = bit < TKernels.Bits1 ? _factor1 : _factor2;
        Lines(Scaled(a.GetLower(), factor), Scaled(b.GetLower(), factor * _count), _lowBoundaries, out Vector256<short> lowIntercepts, out Vector256<short> lowSlopes);
        Lines(Scaled(a.GetUpper(), factor), Scaled(b.GetUpper(), factor * _count), _highBoundaries, out Vector256<short> highIntercepts, out Vector256<short> highSlopes);
        intercepts = Vector512.Create(lowIntercepts, highIntercepts);
        slopes = Vector512.Create(lowSlopes, highSlopes);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Locate<TSample>(
        ReadOnlySpan<TSample> samples, ReadOnlySpan<float> variances, nuint index, out Vector512<short> cell, out Vector512<short> offset, out Vector512<short> gain)
    {
        offset = LowWords(Count(samples, index), Count(samples, index + 8));
        gain = default;
        cell = Vector512.Min(Vector512.Max(Avx512BW.ShiftRightLogicalVariable(offset, _toCells), _lowest), _highest);

        // The last minimum changes nothing but the entry of NaN.
        cell = typeof(TSample) == typeof(Iq) ? Vector512.Min(cell, offset) : cell;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Vector512<short> Llr<TKernels, TCoarse>(
        int bit, Vector512<short> intercepts, Vector512<short> slopes, Vector512<short> cell, Vector512<short> offset, Vector512<short> gain)
        where TKernels : struct, IPairKernels => Lookup(intercepts, cell) + Times(Lookup(slopes, cell), offset);

    /// <summary>Tells whether a user's weakest LLR has saturated at some multiple of d past the outermost point.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool Saturates(double gain, int step, float past) => step == 0 || gain * step * (step + past) >= 129;

    [MethodImpl(AggressiveInlining)]
    private static Vector512<int> Scaled(Vector128<sbyte> values, float factor) =>
        Avx512F.ConvertToVector512Int32(Avx512F.ConvertToVector512Single(Avx512F.ConvertToVector512Int32(values)) * factor);

    /// <summary>
    /// Moves each line's intercept from its boundary to X = 0. It rounds as the product will, so a line that crosses 0
    /// does so exactly on the boundary, and no LLR gets the wrong sign.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void Lines(Vector512<int> atBoundary, Vector512<int> slope, Vector512<int> boundary, out Vector256<short> intercepts, out Vector256<short> slopes)
    {
        intercepts = Avx512F.ConvertToVector256Int16(-(((slope * boundary) - atBoundary + Vector512.Create(16384)) >> 15));
        slopes = Avx512F.ConvertToVector256Int16(slope);
    }

    /// <summary>Finds X for one vector of samples. At 1.5·2²³ a float counts ones, so the sum has X in its low word.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Vector512<float> Count<TSample>(ReadOnlySpan<TSample> samples, nuint index)
    {
        // Integers are neither denormal nor NaN.
        Vector512<float> sample = Lanes512.Bits(LaneMaths.Load<Lanes512, TSample>(samples, index));
        sample = typeof(TSample) == typeof(Iq) ? sample + _nudge : sample;
        Vector512<float> counted = Avx512F.FusedMultiplyAdd(Avx512DQ.Range(sample, _limit, 2), _scale, _origin);
        return typeof(TSample) == typeof(Iq) ? Erase(counted, sample) : counted;
    }
}
