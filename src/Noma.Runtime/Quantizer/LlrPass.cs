namespace Noma;

/// <summary>Samples to both users' LLRs, computed as floats.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct LlrPass<TGrid, TMetric, TSample, TNoise, TLlr>(
    TGrid grid, ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<TLlr> output, LlrScales scales) : IPass, IKernelJob
    where TGrid : struct, IGrid, allows ref struct
    where TMetric : struct, IMetric
    where TNoise : struct, INoise, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TGrid _grid = grid;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly TNoise _noise = noise;
    private readonly LlrOutput<TLlr> _output = output;

    public static nuint Vectors => 1;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Outputs<TLlr> outputs = _output.Checked<TKernels>(_samples.Length);
        Require.Input(_samples, nameof(samples), outputs);
        _grid.Check(outputs);
        _noise.Check(outputs);
        Sweep.Run<LlrPass<TGrid, TMetric, TSample, TNoise, TLlr>, TKernels>(in this, _samples.Length);
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => _grid.PrepareFactors<TNoise, T>(_noise, scales, LlrFactors.Largest);

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        Unsafe.SkipInit(out Llrs<T> llrs);
        _grid.Demap<TKernels, TMetric, TNoise, T>(index, LaneMaths.Load<T, TSample>(_samples, index), _noise, invariants, ref llrs);
        _output.Store<TKernels, T>(index, ref llrs);
    }

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels
    {
        Unsafe.SkipInit(out Llrs<OneSample> llrs);
        _grid.Demap<TKernels, TMetric, TNoise, OneSample>(index, LaneMaths.Load<OneSample, TSample>(_samples, index), _noise, invariants, ref llrs);
        _output.StoreSample<TKernels>(index, ref llrs);
    }
}
