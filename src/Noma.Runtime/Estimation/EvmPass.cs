using System.Numerics;

namespace Noma;

/// <summary>Sums the squared distance from each of a few samples to the point that was decided for it.</summary>
/// <typeparam name="TSample">The format of the samples.</typeparam>
/// <typeparam name="TDecided">The format of what the quantizer turns into the decisions: the samples, or the joint receiver's positions.</typeparam>
internal ref struct EvmPass<TSample, TDecided>(in EvmMeter meter, ReadOnlySpan<TSample> samples, ReadOnlySpan<TDecided> decided, Span<float> errors) : IPass, IKernelJob
{
    private readonly EvmMeter _meter = meter;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly ReadOnlySpan<TDecided> _decided = decided;
    private readonly Span<float> _errors = errors;

    public static nuint Vectors => 2;

    public float Sum { get; private set; }

    /// <summary>Gets the number of samples that were finite.</summary>
    public int Counted { get; private set; }

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Sweep.Run<EvmPass<TSample, TDecided>, TKernels>(in this, _samples.Length);
        _errors.Slice(_samples.Length, -_samples.Length & (Vector<float>.Count - 1)).Fill(float.NaN);
        (Vector<float> sums, Vector<int> counts) = (default, default);
        for (int start = 0; start < _samples.Length; start += Vector<float>.Count)
        {
            var squares = new Vector<float>(_errors[start..]);
            Vector<int> isNumber = Vector.Equals(squares, squares);
            sums += squares & Vector.AsVectorSingle(isNumber);
            counts -= isNumber;
        }

        (Sum, Counted) = (Vector.Sum(sums), Vector.Sum(counts));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => new(T.All(-_meter.CoarseStep.Q, _meter.CoarseStep.Q), T.All(-_meter.FineStep.Q, _meter.FineStep.Q));

    [MethodImpl(AggressiveInlining)]
    public readonly void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        Measure<TKernels, T>(index, invariants);
        Measure<TKernels, T>(index + T.Samples, invariants);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels => Measure<TKernels, OneSample>(index, invariants);

    [MethodImpl(AggressiveInlining)]
    private readonly void Measure<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        T position = LaneMaths.Load<T, TDecided>(_decided, index) * T.All(_meter.Spacing.Inverse);
        T level = T.Floor(LaneMaths.Limit(position, ((1 << (TKernels.Bits1 + TKernels.Bits2)) - 1) / 2f)) + T.All(0.5f);
        T sample = LaneMaths.Load<T, TSample>(_samples, index);
        T error = sample * T.All(_meter.InverseRms);
        if (_meter.HasTwoSteps)
        {
            T coarse = T.Floor(level * T.All(1f / (1 << TKernels.Bits2))) + T.All(0.5f);
            level -= coarse * T.All(1 << TKernels.Bits2);
            error -= LaneMaths.Rotate(coarse, T.All(_meter.CoarseStep.I), invariants.First);
        }

        error -= LaneMaths.Rotate(level, T.All(_meter.FineStep.I), invariants.Second);

        // Zero times a sample that is not finite is NaN, which leaves it out. The limit keeps the sum finite.
        T.StorePerSample(LaneMaths.SumAxes(T.Min(error * error, T.All(1e30f)) + (sample * T.All(0))), ref Raw.At(_errors, index));
    }
}
