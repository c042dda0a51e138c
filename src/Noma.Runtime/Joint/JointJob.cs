namespace Noma;

/// <summary>One call of a joint receiver: checks its spans, and chooses the search.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct JointJob<TInput, TOutput>(TInput input, TOutput output) : IKernelJob
    where TInput : struct, IJointInput, allows ref struct
    where TOutput : struct, IJointOutput, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TInput _input = input;
    private TOutput _output = output;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        _output.Check<TKernels, TInput>(ref _input);
        if (_input.IsInPhase)
        {
            Run<TKernels, AxisSearch<TKernels, TInput>>(new(_input));
        }
        else if (TKernels.IsAlwaysMatched || (TKernels.HasMatchedSearch && TOutput.NeedsDifferences && _input.Antennas > 1))
        {
            // On one antenna two points of the sum may nearly coincide, and residuals tell them apart more finely.
            Run<TKernels, MatchedSearch<TKernels, TInput>>(new(_input));
        }
        else
        {
            Run<TKernels, ResidualSearch<TKernels, TInput>>(new(_input));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Run<TKernels, TSearch>(TSearch search)
        where TKernels : struct, IPairKernels
        where TSearch : struct, ISearch, allows ref struct
    {
        var pass = new JointPass<TKernels, TSearch, TOutput>(search, _output);
        Tiles.Run(ref pass, 0, _input.Count);
    }
}
