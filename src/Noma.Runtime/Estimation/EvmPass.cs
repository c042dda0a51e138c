using System.Numerics;

namespace Noma;

/// <summary>Measures EVM: the distance from each sample to the point that the constellation decides on.</summary>
internal ref struct EvmPass<TGrid, TCoarse, TSample> : IPass, IKernelJob
    where TGrid : struct, IGrid
{
    private const int Chunk = 512;

    private TGrid _constellation;
    private readonly Iq _highStep;
    private readonly Iq _lowStep;
    private readonly float _scale;
    private ReadOnlySpan<TSample> _samples;
    private Span<float> _errors;

    /// <summary>Takes the users' gains. Lengths are then measured against the RMS of the constellation.</summary>
    public EvmPass(TGrid constellation, Split split, Complex gain1, Complex gain2, ReadOnlySpan<TSample> samples)
    {
        double rms = double.Hypot(Rms(gain1, split.M1), Rms(gain2, split.M2));
        (Complex high, Complex low) = typeof(TCoarse) == typeof(UserOne) ? (gain1, gain2) : (gain2, gain1);
        _constellation = constellation;
        _highStep = new((float)(2 * high.Real / rms), (float)(2 * high.Imaginary / rms));
        _lowStep = new((float)(2 * low.Real / rms), (float)(2 * low.Imaginary / rms));
        _scale = (float)(1 / rms);
        _samples = samples;

        static double Rms(Complex gain, int levels) => levels == 1 ? 0 : Channels.Magnitude(gain) / Pam.UnitWeight(levels);
    }

    public static nuint Vectors => 2;

    public double Evm { get; private set; }

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        Span<float> errors = stackalloc float[Chunk];
        scoped EvmPass<TGrid, TCoarse, TSample> step = this;
        step._errors = errors;
        double sum = 0;
        long counted = 0;
        for (ReadOnlySpan<TSample> rest = _samples; !rest.IsEmpty; rest = rest[step._samples.Length..])
        {
            step._samples = rest[..Math.Min(Chunk, rest.Length)];
            Sweep.Run<EvmPass<TGrid, TCoarse, TSample>, TKernels>(in step, step._samples.Length);
            errors[step._samples.Length..].Fill(float.NaN);
            (Vector<float> sums, Vector<int> counts) = (default, default);
            for (int start = 0; start < step._samples.Length; start += Vector<float>.Count)
            {
                var squares = new Vector<float>(errors[start..]);
                Vector<int> isNumber = Vector.Equals(squares, squares);
                sums += squares & Vector.AsVectorSingle(isNumber);
                counts -= isNumber;
            }

            sum += Vector.Sum(sums);
            counted += Vector.Sum(counts);
        }

        Evm = Math.Sqrt(sum / counted);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => new(T.All(-_highStep.Q, _highStep.Q), T.All(-_lowStep.Q, _lowStep.Q));

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>, IVectorLanes<T> => Measure<TKernels, T>(index, index + T.Samples, invariants);

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels => Measure<TKernels, OneSample>(index, index, invariants);

    [MethodImpl(AggressiveInlining)]
    private void Measure<TKernels, T>(nuint firstIndex, nuint secondIndex, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        T first = LaneMaths.Load<T, TSample>(_samples, firstIndex);
        T second = LaneMaths.Load<T, TSample>(_samples, secondIndex);
        _constellation.Locate<TKernels, T>(firstIndex, ref first, secondIndex, ref second);
        Store<TKernels, T>(firstIndex, first, invariants);
        Store<TKernels, T>(secondIndex, second, invariants);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Store<TKernels, T>(nuint index, T position, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        int levels = 1 << (TKernels.Bits1 + TKernels.Bits2);
        int lowLevels = levels >> Users.Bits<TKernels, TCoarse>();
        T level = T.Floor(LaneMaths.Limit(position, (levels - 1) / 2f)) + T.All(0.5f);
        T high = lowLevels == levels ? T.All(0) : T.Floor(level * T.All(1f / lowLevels)) + T.All(0.5f);
        T low = level - (high * T.All(lowLevels));
        T sample = LaneMaths.Load<T, TSample>(_samples, index);
        T error = (sample * T.All(_scale)) - LaneMaths.Rotate(high, T.All(_highStep.I), invariants.First) - LaneMaths.Rotate(low, T.All(_lowStep.I), invariants.Second);

        // Zero times a sample that is not finite is NaN, which leaves it out. The limit keeps the sum finite.
        T.StorePerSample(LaneMaths.SumAxes(T.Min(error * error, T.All(1e30f)) + (sample * T.All(0))), ref Raw.At(_errors, index));
    }
}
