namespace Noma;

/// <summary>Checks the spans of a call for byte LLRs, and picks the pass that suits the pair's kernels.</summary>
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
        if (_grid.TryWide<TKernels, TSample, TNoise>(_samples, _noise, _output, _scales))
        {
            return;
        }

        if (TKernels.HasWordKernels)
        {
            var pass = new BytePass<TKernels, TGrid, TSample, TNoise>(_grid, _samples, _noise, _output, _scales);
            Tiles.Run(ref pass, 0, _samples.Length);
        }
        else
        {
            // The float kernels of release 1.0.0 are faster in the loop that they were written for.
            new LlrPass<TGrid, MaxLog, TSample, TNoise, sbyte>(_grid, _samples, _noise, _output, _scales).Run<TKernels>();
        }
    }
}
