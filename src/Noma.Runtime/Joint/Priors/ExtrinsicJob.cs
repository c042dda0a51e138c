namespace Noma;

/// <summary>One call of <c>DemapExtrinsic</c>: its spans, and their checks. An empty span of priors or LLRs stands for none.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct ExtrinsicJob<TSample, TNoise, TLlr>(
    AntennaInput<TSample> input, TNoise noise, ReadOnlySpan<TLlr> prior1, ReadOnlySpan<TLlr> prior2, LlrOutput<TLlr> output, LlrScales scales) : IKernelJob
    where TNoise : struct, INoise, allows ref struct
{
    public readonly AntennaInput<TSample> Input = input;
    public readonly TNoise Noise = noise;
    public readonly ReadOnlySpan<TLlr> Prior1 = prior1;
    public readonly ReadOnlySpan<TLlr> Prior2 = prior2;
    public readonly LlrOutput<TLlr> Output = output;
    public readonly LlrScales Scales = scales;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        (long count1, long count2) = (2L * TKernels.Bits1 * Input.Count, 2L * TKernels.Bits2 * Input.Count);
        var outputs = new Outputs<TLlr>(Input.Count, Output.One, Output.One.IsEmpty ? 0 : count1, Output.Two, Output.Two.IsEmpty ? 0 : count2);
        Input.Check(outputs);
        Noise.Check(outputs);
        Require.Apart(Require.Room(Prior1, Prior1.IsEmpty ? 0 : count1, nameof(prior1)), outputs);
        Require.Apart(Require.Room(Prior2, Prior2.IsEmpty ? 0 : count2, nameof(prior2)), outputs);
        var pass = new ExtrinsicPass<TKernels, TSample, TNoise, TLlr>(this);
        Tiles.Run(ref pass, 0, Input.Count);
    }
}
