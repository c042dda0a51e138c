namespace Noma;

/// <summary>Samples to both users' LLRs, as <see cref="float"/> or <see cref="sbyte"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct LlrPass<TGrid, TCoarse, TMetric, TSample, TNoise, TLlr>(
    TGrid constellation, ReadOnlySpan<TSample> samples, TNoise noise, Span<TLlr> llr1, Span<TLlr> llr2, LlrScales scales)
    : IPass, IKernelJob
    where TGrid : struct, IGrid, allows ref struct
    where TMetric : struct, IMetric
    where TNoise : struct, INoise, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TGrid _constellation = constellation;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly TNoise _noise = noise;
    private readonly Span<TLlr> _llr1 = llr1;
    private readonly Span<TLlr> _llr2 = llr2;

    public static nuint Vectors => 1;

    private static bool HasOneDistance
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TGrid) != typeof(SubcarrierGrid);
    }

    private static bool HasOneVariance
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TNoise) == typeof(UniformNoise);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        int count = _samples.Length;
        var outputs = new Outputs<TLlr>(count, _llr1, 2L * TKernels.Bits1 * count, _llr2, 2L * TKernels.Bits2 * count);
        Require.Input(_samples, nameof(samples), outputs);
        _constellation.Check(outputs);
        _noise.Check(outputs);
        if (typeof(TLlr) == typeof(sbyte) && typeof(TGrid) == typeof(UniformGrid)
            && Vectorization.Path == VectorPath.Avx512 && TKernels.Bits1 + TKernels.Bits2 <= 4
            && ((HasOneVariance && TryWords<TKernels, FixedPointForm>()) || TryWords<TKernels, OffsetForm<TNoise>>()))
        {
            return;
        }

        Sweep.Run<LlrPass<TGrid, TCoarse, TMetric, TSample, TNoise, TLlr>, TKernels>(in this, count);
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T>
    {
        // Work out as much of the gains as is the same for all samples.
        if (!HasOneDistance)
        {
            return default;
        }

        T distance = _constellation.Unit<T>(0);
        return HasOneVariance ? Gains(distance, _noise.Variance<T>(0), Factors(distance)) : Factors(distance);
    }

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>, IVectorLanes<T>
    {
        Unsafe.SkipInit(out Llrs<T> llrs);
        Demap<TKernels, T>(index, invariants, ref llrs);
        ref byte llr1 = ref Unsafe.As<TLlr, byte>(ref Raw.At(_llr1, index * 2 * (nuint)TKernels.Bits1));
        ref byte llr2 = ref Unsafe.As<TLlr, byte>(ref Raw.At(_llr2, index * 2 * (nuint)TKernels.Bits2));
        if (typeof(TLlr) == typeof(float))
        {
            TKernels.StoreFloats(ref llrs, ref llr1, ref llr2);
        }
        else
        {
            TKernels.StoreBytes(ref llrs, ref llr1, ref llr2);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels
    {
        Unsafe.SkipInit(out Llrs<OneSample> llrs);
        Demap<TKernels, OneSample>(index, invariants, ref llrs);
        Store(ref llrs.Bit0, TKernels.Bits1, _llr1, index);
        Store(ref Unsafe.Add(ref llrs.Bit0, TKernels.Bits1), TKernels.Bits2, _llr2, index);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(ref OneSample first, int bits, Span<TLlr> output, nuint index)
    {
        ref TLlr destination = ref Raw.At(output, index * 2 * (nuint)bits);
        for (int bit = 0; bit < bits; bit++)
        {
            OneSample llr = Unsafe.Add(ref first, bit);
            Unsafe.Add(ref destination, 2 * bit) = Convert(llr.I);
            Unsafe.Add(ref destination, (2 * bit) + 1) = Convert(llr.Q);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TLlr Convert(float llr) => typeof(TLlr) == typeof(float)
        ? Unsafe.BitCast<float, TLlr>(float.ClampNative(llr, float.MinValue, float.MaxValue))
        : Unsafe.BitCast<sbyte, TLlr>((sbyte)float.ConvertToIntegerNative<int>(MathF.Round(float.ClampNative(llr, -127, 127))));

    [MethodImpl(AggressiveInlining)]
    private static Span<sbyte> Bytes(Span<TLlr> llrs) => Unsafe.BitCast<Span<TLlr>, Span<sbyte>>(llrs);

    /// <summary>Finds 16·d²/N0 times each scale, or 0 where N0 is not positive. d/N0 comes first, as d² overflows sooner.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Invariants<T> Gains<T>(T distance, T variance, Invariants<T> factors)
        where T : struct, ILanes<T>
    {
        T ratio = (distance / variance) & T.Less(T.All(0), variance);
        return new(T.Min(ratio * factors.First, T.All(SoftInput<T>.Largest)), T.Min(ratio * factors.Second, T.All(SoftInput<T>.Largest)));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly bool TryWords<TKernels, TForm>()
        where TKernels : struct, IPairKernels
        where TForm : struct, IWordForm => WordDemapper<TKernels, TCoarse, TForm>.TryRun(
            Unsafe.BitCast<TGrid, UniformGrid>(_constellation), _samples, _noise, Bytes(_llr1), Bytes(_llr2), scales);

    [MethodImpl(AggressiveInlining)]
    private Invariants<T> Factors<T>(T distance)
        where T : struct, ILanes<T> =>
        new(T.Min(distance * T.All(16 * scales.One), T.All(float.MaxValue)), T.Min(distance * T.All(16 * scales.Two), T.All(float.MaxValue)));

    [MethodImpl(AggressiveInlining)]
    private void Demap<TKernels, T>(nuint index, Invariants<T> invariants, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        T distance = _constellation.Unit<T>(index);
        Invariants<T> gains = HasOneDistance && HasOneVariance ? invariants
            : Gains(distance, _noise.Variance<T>(index), HasOneDistance ? invariants : Factors(distance));
        _constellation.Demap<TKernels, TMetric, TCoarse, T>(index, LaneMaths.Load<T, TSample>(_samples, index), gains.First, gains.Second, ref llrs);
    }
}
