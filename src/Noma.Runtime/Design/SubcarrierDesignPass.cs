namespace Noma;

/// <summary>Theorem 1 for each subcarrier. Within a sample, the I lane works for user 1 and the Q lane for user 2.</summary>
internal ref struct SubcarrierDesignPass(
    ReadOnlySpan<Iq> h1, ReadOnlySpan<Iq> h2, Span<Iq> precoders1, Span<Iq> precoders2, Span<float> distances, Span<User> coarse, double power1, double power2)
    : IPass, IKernelJob
{
    private readonly ReadOnlySpan<Iq> _h1 = h1;
    private readonly ReadOnlySpan<Iq> _h2 = h2;
    private readonly Span<Iq> _precoders1 = precoders1;
    private readonly Span<Iq> _precoders2 = precoders2;
    private readonly Span<float> _distances = distances;
    private readonly Span<User> _coarse = coarse;
    private float _fullWeight1;
    private float _fullWeight2;

    public static nuint Vectors => 1;

    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        _fullWeight1 = FullWeight(TKernels.Constants.Weight1, power1, nameof(power1));
        _fullWeight2 = FullWeight(TKernels.Constants.Weight2, power2, nameof(power2));
        CheckSpans();
        Sweep.Run<SubcarrierDesignPass, TKernels>(in this, _h1.Length);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => new(T.All(_fullWeight1, _fullWeight2), default);

    [MethodImpl(AggressiveInlining)]
    public readonly void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T> => Design(index, invariants.First, 1 << TKernels.Bits1, 1 << TKernels.Bits2);

    [MethodImpl(AggressiveInlining)]
    public readonly void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels => Design(index, invariants.First, 1 << TKernels.Bits1, 1 << TKernels.Bits2);

    private static float FullWeight(double unitWeight, double power, string name)
    {
        if (unitWeight == 0)
        {
            return float.PositiveInfinity;
        }

        Require.That(power is >= 1e-30 and <= 1e30, name, "The power must be from 1e-30 to 1e30.");
        return (float)(unitWeight * Math.Sqrt(power));
    }

    private readonly void CheckSpans()
    {
        Require.OnePerSample(_h2.Length, _h1.Length, nameof(h2));
        CheckOutput<Iq>(_precoders1, nameof(precoders1));
        CheckOutput<Iq>(_precoders2, nameof(precoders2));
        CheckOutput<float>(_distances, nameof(distances));
        CheckOutput<User>(_coarse, nameof(coarse));
        Require.Apart<Iq, Iq>(_precoders2, _precoders1, nameof(precoders2));
        Require.Apart<float, Iq>(_distances, _precoders1, nameof(distances));
        Require.Apart<float, Iq>(_distances, _precoders2, nameof(distances));
        Require.Apart<User, Iq>(_coarse, _precoders1, nameof(coarse));
        Require.Apart<User, Iq>(_coarse, _precoders2, nameof(coarse));
        Require.Apart<User, float>(_coarse, _distances, nameof(coarse));
    }

    private readonly void CheckOutput<T>(ReadOnlySpan<T> output, string name)
    {
        Require.OnePerSample(output.Length, _h1.Length, name);
        Require.Apart(output, _h1, name);
        Require.Apart(output, _h2, name);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Design<T>(nuint index, T fullWeights, int m1, int m2)
        where T : struct, ILanes<T>
    {
        // A silent user's channel is ignored; its infinite full weight then never limits the distance.
        T channel1 = m1 == 1 ? T.All(1, 0) : T.Flush(T.Load(ref Raw.At(_h1, index)));
        T channel2 = m2 == 1 ? T.All(1, 0) : T.Flush(T.Load(ref Raw.At(_h2, index)));
        T squared = T.Select(LaneMaths.InPhaseMask<T>(), LaneMaths.SumAxes(channel1 * channel1), LaneMaths.SumAxes(channel2 * channel2));
        T usable = T.Less(T.All(1e-36f), squared) & T.Less(squared, T.All(1e36f));
        usable &= T.Swap(usable);
        T magnitude = T.Sqrt(squared);

        // [u1, u2], then [A, B] = [min(u1/M2, u2), min(u2/M1, u1)], then d = max(A, B) in both lanes.
        T reach = magnitude * fullWeights;
        T options = T.Min(reach * T.All(1f / m2, 1f / m1), T.Swap(reach));
        T distance = T.Max(options, T.Swap(options));
        T isTwo = m1 == 1 ? T.IsNumber(T.All(0)) : LaneMaths.SpreadI(T.Less(options, distance)) & usable;

        T inverse = T.All(1) / magnitude;
        T weights = distance * T.Select(isTwo, T.All(1, m1), T.All(m2, 1)) * inverse;
        T conjugate = T.All(0, -0f);
        T precoder1 = (channel1 ^ conjugate) * LaneMaths.SpreadI(inverse) * LaneMaths.SpreadI(weights);
        T precoder2 = (channel2 ^ conjugate) * LaneMaths.SpreadQ(inverse) * LaneMaths.SpreadQ(weights);
        T.Store(m1 == 1 ? T.All(0) : precoder1 & usable, ref Raw.At(_precoders1, index));
        T.Store(m2 == 1 ? T.All(0) : precoder2 & usable, ref Raw.At(_precoders2, index));
        T.StorePerSample(distance & usable, ref Raw.At(_distances, index));
        T.StoreIsTwo(isTwo, ref Raw.At(_coarse, index));
    }
}
