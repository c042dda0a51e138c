namespace Noma;

/// <summary>Both users' max-log LLRs.</summary>
/// <param name="noise">The variances.</param>
/// <param name="output">The LLRs.</param>
/// <param name="scales">The scales.</param>
/// <param name="unit">The length that the input is measured in.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct JointLlrs<TNoise, TLlr>(TNoise noise, LlrOutput<TLlr> output, LlrScales scales, float unit) : IJointOutput
    where TNoise : struct, INoise, allows ref struct
{
    private readonly TNoise _noise = noise;
    private readonly LlrOutput<TLlr> _output = output;

    public static bool NeedsDifferences => true;

    [MethodImpl(AggressiveInlining)]
    public static int ResultVectors<TKernels>()
        where TKernels : struct, IPairKernels => Sizes<TKernels>.Differences;

    [MethodImpl(AggressiveInlining)]
    public void Check<TKernels, TInput>(scoped ref TInput input)
        where TKernels : struct, IPairKernels
        where TInput : struct, IJointInput, allows ref struct
    {
        Outputs<TLlr> outputs = _output.Checked<TKernels>(input.Count);
        input.Check(outputs);
        _noise.Check(outputs);
    }

    /// <remarks>The JIT inlines more into a larger method, and the smallest kernels need that. So both loops stand here.</remarks>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Finish<TKernels, TSearch, T>(scoped ref TSearch search, Tile tile, scoped ref T blocks, scoped ref T results, scoped ref T spare)
        where TKernels : struct, IPairKernels
        where TSearch : struct, ISearch, allows ref struct
        where T : struct, IAxisLanes<T>
    {
        scoped ref T block = ref blocks;
        scoped ref T differences = ref results;
        for (nint left = tile.BlockCount<T>(); left > 0; left--)
        {
            search.Differences(ref block, ref spare, ref differences);
            block = ref Unsafe.Add(ref block, TSearch.BlockVectors);
            differences = ref Unsafe.Add(ref differences, Sizes<TKernels>.Differences);
        }

        block = ref blocks;
        differences = ref results;
        TNoise noise = _noise;
        LlrOutput<TLlr> output = _output;

        // The noise's factors have a 16 that the searches do not want.
        T length = T.All(unit);
        Invariants<T> prepared = noise.Prepare(length, scales.Times(TSearch.Share / 16), float.MaxValue);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Invariants<T> factors = Sizes<TKernels>.Reorder(noise.Factors(length, noise.VarianceOfEach<T>(index), prepared, float.MaxValue));
            factors = Sizes<TKernels>.Reorder(TSearch.Factors(ref block, factors.First, factors.Second));
            output.StoreAxes<TKernels, T>(index, ref differences, factors.First, factors.Second, ref spare);
            block = ref Unsafe.Add(ref block, TSearch.BlockVectors);
            differences = ref Unsafe.Add(ref differences, Sizes<TKernels>.Differences);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
