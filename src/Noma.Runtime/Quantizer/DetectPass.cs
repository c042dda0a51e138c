namespace Noma;

/// <summary>Samples to both users' packed bits.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct DetectPass<TGrid, TSample>(TGrid grid, ReadOnlySpan<TSample> samples, Span<byte> bits1, Span<byte> bits2) : IPass, IKernelJob
    where TGrid : struct, IGrid, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TGrid _grid = grid;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly Span<byte> _bits1 = bits1;
    private readonly Span<byte> _bits2 = bits2;

    public static nuint Vectors => 4;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Outputs<byte> outputs = PackedBits.Checked<TKernels>(_samples.Length, _bits1, _bits2);
        Require.Input(_samples, nameof(samples), outputs);
        _grid.Check(outputs);
        if (typeof(TSample) == typeof(Iq16) && TKernels.HasFixedPointKernels && !TGrid.Varies && FixedPointDetectPass<TGrid>.Serves(_grid.Common, _samples.Length))
        {
            ReadOnlySpan<Iq16> counts = Unsafe.BitCast<ReadOnlySpan<TSample>, ReadOnlySpan<Iq16>>(_samples);
            var pass = new FixedPointDetectPass<TGrid>(_grid, counts, _bits1, _bits2, 1 << (TKernels.Bits1 + TKernels.Bits2));
            Sweep.Run<FixedPointDetectPass<TGrid>, TKernels>(in pass, counts.Length);
        }
        else
        {
            Sweep.Run<DetectPass<TGrid, TSample>, TKernels>(in this, _samples.Length);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => _grid.PrepareSpacing<T>();

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T> => _grid.Detect<TKernels, T>(
        index,
        LaneMaths.Load<T, TSample>(_samples, index),
        LaneMaths.Load<T, TSample>(_samples, index + T.Samples),
        LaneMaths.Load<T, TSample>(_samples, index + (2 * T.Samples)),
        LaneMaths.Load<T, TSample>(_samples, index + (3 * T.Samples)),
        invariants,
        ref PackedBits.Start(_bits1, index, 2 * TKernels.Bits1),
        ref PackedBits.Start(_bits2, index, 2 * TKernels.Bits2));

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels
    {
        (int label1, int label2) = _grid.Detect<TKernels>(index, LaneMaths.Load<OneSample, TSample>(_samples, index));
        PackedBits.Append(_bits1, index, 2 * TKernels.Bits1, label1);
        PackedBits.Append(_bits2, index, 2 * TKernels.Bits2, label2);
    }
}
