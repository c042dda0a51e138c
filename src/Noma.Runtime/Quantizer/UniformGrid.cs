namespace Noma;

/// <summary>A regular QAM with one distance for all samples.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct UniformGrid(float distance) : IGrid
{
    /// <summary>
    /// 2⁻⁷⁰. A multiply on a denormal number takes from twice to a hundred times as long, and an add does not. So samples
    /// first get this share of d added, which makes the denormal ones normal and is lost in the rounding of all others.
    /// </summary>
    public const float NudgeShare = 8.4703295e-22f;

    public float Distance { get; } = distance;

    public float Nudge { get; } = distance * NudgeShare;

    /// <summary>Gets the factor from samples to positions, 1/2d.</summary>
    public float Scale { get; } = 0.5f / distance;

    [MethodImpl(AggressiveInlining)]
    public T Position<T>(T samples)
        where T : struct, ILanes<T> => (samples + T.All(Nudge)) * T.All(Scale);

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs)
    {
    }

    [MethodImpl(AggressiveInlining)]
    public void Locate<TKernels, T>(nuint firstIndex, ref T first, nuint secondIndex, ref T second)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        first = Position(first);
        second = Position(second);
    }

    [MethodImpl(AggressiveInlining)]
    public T Unit<T>(nuint index)
        where T : struct, ILanes<T> => T.All(Distance);

    [MethodImpl(AggressiveInlining)]
    public void Demap<TKernels, TMetric, TCoarse, T>(nuint index, T samples, T gain1, T gain2, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where T : struct, ILanes<T>
    {
        var input = new SoftInput<T>(Position(samples), gain1, gain2);
        TMetric.Compute<TKernels, TCoarse, T>(input, ref llrs);
    }
}
