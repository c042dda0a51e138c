namespace Noma;

/// <summary>A regular QAM whose distance and coarse user change from sample to sample.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct SubcarrierGrid(ReadOnlySpan<float> distances, ReadOnlySpan<User> coarse) : IGrid
{
    private readonly ReadOnlySpan<float> _distances = distances;
    private readonly ReadOnlySpan<User> _coarse = coarse;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs)
    {
        Require.Input(_distances, "distances", outputs);
        Require.Input(_coarse, "coarse", outputs);
    }

    [MethodImpl(AggressiveInlining)]
    public void Locate<TKernels, T>(nuint firstIndex, ref T first, nuint secondIndex, ref T second)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        first = Locate<TKernels, T>(firstIndex, first);
        second = Locate<TKernels, T>(secondIndex, second);
    }

    [MethodImpl(AggressiveInlining)]
    public T Unit<T>(nuint index)
        where T : struct, ILanes<T> => T.LoadPerSample(ref Raw.At(_distances, index));

    [MethodImpl(AggressiveInlining)]
    public void Demap<TKernels, TMetric, TCoarse, T>(nuint index, T samples, T gain1, T gain2, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TMetric : struct, IMetric
        where T : struct, ILanes<T>
    {
        var input = new SoftInput<T>(Position(samples, Unit<T>(index)), gain1, gain2);
        Unsafe.SkipInit(out Llrs<T> other);
        TMetric.Compute<TKernels, UserOne, T>(input, ref llrs);
        TMetric.Compute<TKernels, UserTwo, T>(input, ref other);
        T isTwo = T.LoadIsTwo(ref Raw.At(_coarse, index));
        for (int bit = 0; bit < TKernels.Bits1 + TKernels.Bits2; bit++)
        {
            llrs[bit] = T.Select(isTwo, other[bit], llrs[bit]);
        }
    }

    /// <summary>Divides by 2d. A distance out of range gives NaN, which is what erases a sample.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Position<T>(T samples, T distance)
        where T : struct, ILanes<T>
    {
        T usable = T.Less(T.All((float)(Require.MinDistance / 2)), distance) & T.Less(distance, T.All((float)(Require.MaxDistance * 2)));
        return (samples + (distance * T.All(UniformGrid.NudgeShare))) * T.Select(usable, T.All(0.5f) / distance, T.All(float.NaN));
    }

    [MethodImpl(AggressiveInlining)]
    private T Locate<TKernels, T>(nuint index, T samples)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        int m1 = 1 << TKernels.Bits1;
        int m2 = 1 << TKernels.Bits2;
        T half = T.All(m1 * m2 / 2);
        T position = Position(samples, Unit<T>(index));
        T level = T.Floor(LaneMaths.Limit(position, (m1 * m2 / 2) - 0.5f)) + half;

        // Where user 2 is coarse, exchange the level's two fields: index2·M1 + index1 becomes index1·M2 + index2.
        T index2 = T.Floor(level * T.All(1f / m1));
        T exchanged = ((level - (index2 * T.All(m1))) * T.All(m2)) + index2;
        return T.Select(T.LoadIsTwo(ref Raw.At(_coarse, index)), exchanged, level) - half;
    }
}
