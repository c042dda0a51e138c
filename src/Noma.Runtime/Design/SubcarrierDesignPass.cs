namespace Noma;

/// <summary>What a <see cref="SubcarrierDesignPass{TStep}"/> writes, as a type argument.</summary>
internal static class DesignStep
{
    /// <summary>The design of Theorem 1.</summary>
    public readonly struct Theorem;

    /// <summary>The ratios and costs that <see cref="Sharing"/> needs.</summary>
    public readonly struct Weigh;

    /// <summary>The design for the coarse users that are in the span, with each distance times a gain.</summary>
    public readonly struct Share;
}

/// <summary>Theorem 1 for each subcarrier. Within a sample, the I lane works for user 1 and the Q lane for user 2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct SubcarrierDesignPass<TStep>(SubcarrierSpans spans, (float One, float Two) fullWeights, float gain) : IPass
    where TStep : struct
{
    private readonly SubcarrierSpans _spans = spans;

    public static nuint Vectors => 1;

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => new(T.All(fullWeights.One, fullWeights.Two), T.All(gain));

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T> => Design(index, invariants, 1 << TKernels.Bits1, 1 << TKernels.Bits2);

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels => Design(index, invariants, 1 << TKernels.Bits1, 1 << TKernels.Bits2);

    [MethodImpl(AggressiveInlining)]
    private T Channel<T>(ReadOnlySpan<Iq> channels, nuint index)
        where T : struct, ILanes<T> => T.Flush(_spans.IsFlat ? T.All(Raw.At(channels, 0).I, Raw.At(channels, 0).Q) : T.Load(ref Raw.At(channels, index)));

    [MethodImpl(AggressiveInlining)]
    private void Design<T>(nuint index, Invariants<T> invariants, int m1, int m2)
        where T : struct, ILanes<T>
    {
        // A silent user's channel is ignored; its infinite full weight then never limits the distance.
        T channel1 = m1 == 1 ? T.All(1, 0) : Channel<T>(_spans.H1, index);
        T channel2 = m2 == 1 ? T.All(1, 0) : Channel<T>(_spans.H2, index);
        T squared = T.Select(LaneMaths.InPhaseMask<T>(), LaneMaths.SumAxes(channel1 * channel1), LaneMaths.SumAxes(channel2 * channel2));
        T usable = T.Less(T.All(1e-36f), squared) & T.Less(squared, T.All(1e36f));
        usable &= T.Swap(usable);
        T magnitude = T.Sqrt(squared);

        // [u1, u2], then [A, B] = [min(u1/M2, u2), min(u2/M1, u1)], then d = max(A, B) in both lanes.
        T reach = magnitude * invariants.First;
        T options = T.Min(reach * T.All(1f / m2, 1f / m1), T.Swap(reach));
        T distance = T.Max(options, T.Swap(options));
        if (typeof(TStep) == typeof(DesignStep.Weigh))
        {
            T share = distance / reach;
            T costs = (share * share) & usable;
            T.StorePerSample(T.Select(usable, T.Swap(reach) / reach, T.All(-1)), ref Raw.At(_spans.Distances, index));
            T.StorePerSample(costs, ref Raw.At(_spans.Costs1, index));
            T.StorePerSample(T.Swap(costs), ref Raw.At(_spans.Costs2, index));
            return;
        }

        bool isShared = typeof(TStep) == typeof(DesignStep.Share);
        T isTwo = m1 == 1 ? T.IsNumber(T.All(0)) : (isShared ? T.LoadIsTwo(ref Raw.At(_spans.Coarse, index)) : LaneMaths.SpreadI(T.Less(options, distance))) & usable;
        distance = isShared ? distance * invariants.Second : distance;

        T inverse = T.All(1) / magnitude;
        T weights = distance * T.Select(isTwo, T.All(1, m1), T.All(m2, 1)) * inverse;
        T conjugate = T.All(0, -0f);
        T precoder1 = (channel1 ^ conjugate) * LaneMaths.SpreadI(inverse) * LaneMaths.SpreadI(weights);
        T precoder2 = (channel2 ^ conjugate) * LaneMaths.SpreadQ(inverse) * LaneMaths.SpreadQ(weights);
        T.Store(m1 == 1 ? T.All(0) : precoder1 & usable, ref Raw.At(_spans.Precoders1, index));
        T.Store(m2 == 1 ? T.All(0) : precoder2 & usable, ref Raw.At(_spans.Precoders2, index));
        T.StorePerSample(distance & usable, ref Raw.At(_spans.Distances, index));
        T.StoreIsTwo(isTwo, ref Raw.At(_spans.Coarse, index));
    }
}
