namespace Noma;

/// <summary>Samples to the position of the nearest point, as if user 1 were coarse.</summary>
internal readonly ref struct JointSearchPass<TSample>(JointConstellation constellation, ReadOnlySpan<TSample> samples, Span<Iq> positions) : IPass, IKernelJob
{
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly Span<Iq> _positions = positions;

    public static nuint Vectors => 2;

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels => Sweep.Run<JointSearchPass<TSample>, TKernels>(in this, _samples.Length);

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => default;

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T> => Search<TKernels, T>(index, index + T.Samples);

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels => Search<TKernels, OneSample>(index, index);

    [MethodImpl(AggressiveInlining)]
    private void Search<TKernels, T>(nuint firstIndex, nuint secondIndex)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        (T first, T second) = (LaneMaths.Load<T, TSample>(_samples, firstIndex), LaneMaths.Load<T, TSample>(_samples, secondIndex));
        constellation.Locate<TKernels, T>(ref first, ref second);
        T.Store(first, ref Raw.At(_positions, firstIndex));
        T.Store(second, ref Raw.At(_positions, secondIndex));
    }
}

/// <summary>Samples to both users' packed bits.</summary>
internal readonly ref struct JointDetectJob<TSample>(JointConstellation constellation, ReadOnlySpan<TSample> samples, Span<byte> bits1, Span<byte> bits2) : IKernelJob
{
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly Span<byte> _bits1 = bits1;
    private readonly Span<byte> _bits2 = bits2;

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Require.Input(_samples, nameof(samples), PackedBits.Checked<TKernels>(_samples.Length, _bits1, _bits2));
        Span<Iq> positions = stackalloc Iq[Tile.Longest];
        for (int rest = _samples.Length; rest > 0; rest -= Tile.Longest)
        {
            (int start, int length) = (_samples.Length - rest, Math.Min(rest, Tile.Longest));
            new JointSearchPass<TSample>(constellation, _samples.Slice(start, length), positions).Run<TKernels>();
            new DetectPass<UniformGrid<OneCoarse>, Iq>(new(new(0.5f)), positions[..length], _bits1[(start / 4 * TKernels.Bits1)..], _bits2[(start / 4 * TKernels.Bits2)..]).Run<TKernels>();
        }
    }
}

/// <summary>Samples to both users' LLRs.</summary>
internal readonly ref struct JointLlrPass<TSample, TNoise, TLlr>(
    JointConstellation constellation, ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<TLlr> output, LlrScales scales) : IPass, IKernelJob
    where TNoise : struct, INoise, allows ref struct
{
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly TNoise _noise = noise;
    private readonly LlrOutput<TLlr> _output = output;

    public static nuint Vectors => 1;

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Outputs<TLlr> outputs = _output.Checked<TKernels>(_samples.Length);
        Require.Input(_samples, nameof(samples), outputs);
        _noise.Check(outputs);
        Sweep.Run<JointLlrPass<TSample, TNoise, TLlr>, TKernels>(in this, _samples.Length);
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => _noise.Prepare(constellation.Unit<T>(), scales, LlrFactors.Largest);

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        Unsafe.SkipInit(out Llrs<T> llrs);
        Demap<TKernels, T>(index, invariants, ref llrs);
        _output.Store<TKernels, T>(index, ref llrs);
    }

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels
    {
        Unsafe.SkipInit(out Llrs<OneSample> llrs);
        Demap<TKernels, OneSample>(index, invariants, ref llrs);
        _output.StoreSample<TKernels>(index, ref llrs);
    }

    [MethodImpl(AggressiveInlining)]
    private void Demap<TKernels, T>(nuint index, Invariants<T> invariants, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        Invariants<T> factors = _noise.Factors(constellation.Unit<T>(), _noise.Variance<T>(index), invariants, LlrFactors.Largest);
        constellation.Demap<TKernels, T>(LaneMaths.Load<T, TSample>(_samples, index), factors.First, factors.Second, ref llrs);
    }
}
