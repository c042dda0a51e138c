namespace Noma;

/// <summary>
/// Checks the spans of a call for byte LLRs, and chooses among their forms. It takes the first that the pair has and
/// that keeps the accuracy. The samples play no part in the choice.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct ByteJob<TGrid, TSample, TNoise>(
    TGrid grid, ReadOnlySpan<TSample> samples, TNoise noise, LlrOutput<sbyte> output, LlrScales scales) : IKernelJob
    where TGrid : struct, IGrid, allows ref struct
    where TNoise : struct, INoise, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TGrid _grid = grid;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly TNoise _noise = noise;
    private readonly LlrOutput<sbyte> _output = output;
    private readonly LlrScales _scales = scales;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Outputs<sbyte> outputs = _output.Checked<TKernels>(_samples.Length);
        Require.Input(_samples, nameof(samples), outputs);
        _grid.Check(outputs);
        _noise.Check(outputs);

        // Fixed point, for sums of up to 16 levels at one distance and one variance, within a range of SNR.
        if (TKernels.HasFixedPointKernels && !TGrid.Varies && TNoise.IsUniform
            && FixedPointFormat.TryChoose<TKernels, TGrid, TSample>(_grid.Common, _noise.Common, _scales, out FixedPointFormat format))
        {
            var pass = new FixedPointPass<TKernels, TGrid, TSample>(_samples, _output, format);
            Tiles.Run(ref pass, 0, _samples.Length);
            return;
        }

        // AVX-512's tables of a whole axis, for such sums at any SNR. For subcarriers the next form is as fast up to 4 levels,
        // and code from release 1.0.0 keeps the rounding that it had.
        if (Axis<TKernels, TGrid>.FitsTable && (!TGrid.Varies || (TKernels.HasWordKernels && TKernels.Bits1 + TKernels.Bits2 > 2))
            && WideDemapper<TKernels, TGrid, TNoise>.TryRun(
                new WideInput<TSample>(_samples, _noise.Variances, _grid.Distances, _grid.Coarse), _grid.Common, _noise.Common, _output.One, _output.Two, _scales))
        {
            return;
        }

        if (TKernels.HasWordKernels)
        {
            // Positions in floats and LLRs in words, for every call.
            var pass = new BytePass<TKernels, TGrid, TSample, TNoise>(_grid, _samples, _noise, _output, _scales);
            Tiles.Run(ref pass, 0, _samples.Length);
        }
        else
        {
            // Code from release 1.0.0 has kernels of floats alone.
            new LlrPass<TGrid, MaxLog, TSample, TNoise, sbyte>(_grid, _samples, _noise, _output, _scales).Run<TKernels>();
        }
    }
}
