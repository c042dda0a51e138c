namespace Noma;

/// <summary>Samples to both users' packed bits.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct DetectPass<TGrid, TCoarse, TSample>(
    TGrid constellation, ReadOnlySpan<TSample> samples, Span<byte> bits1, Span<byte> bits2) : IPass, IKernelJob
    where TGrid : struct, IGrid, allows ref struct
{
    // Not readonly: each call on a readonly field of a type parameter would copy it first.
    private TGrid _constellation = constellation;
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly Span<byte> _bits1 = bits1;
    private readonly Span<byte> _bits2 = bits2;

    public static nuint Vectors => 4;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        int count = _samples.Length;
        var outputs = new Outputs<byte>(
            count, _bits1, PackedBits.ByteCount(count, 2 * TKernels.Bits1), _bits2, PackedBits.ByteCount(count, 2 * TKernels.Bits2));
        Require.Input(_samples, nameof(samples), outputs);
        _constellation.Check(outputs);
        Sweep.Run<DetectPass<TGrid, TCoarse, TSample>, TKernels>(in this, count);
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => default;

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>, IVectorLanes<T>
    {
        Locate<TKernels, T>(index, index + T.Samples, out T a, out T b);
        Locate<TKernels, T>(index + (2 * T.Samples), index + (3 * T.Samples), out T c, out T d);
        ref byte bits1 = ref PackedBits.Start(_bits1, index, 2 * TKernels.Bits1);
        ref byte bits2 = ref PackedBits.Start(_bits2, index, 2 * TKernels.Bits2);
        if (typeof(TCoarse) == typeof(UserOne))
        {
            TKernels.DetectOneCoarse(a, b, c, d, ref bits1, ref bits2);
        }
        else
        {
            TKernels.DetectTwoCoarse(a, b, c, d, ref bits1, ref bits2);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels
    {
        Locate<TKernels, OneSample>(index, index, out OneSample position, out _);
        Users.Slice<TKernels, TCoarse>(position.I, out int i1, out int i2);
        Users.Slice<TKernels, TCoarse>(position.Q, out int q1, out int q2);
        PackedBits.Append(_bits1, index, 2 * TKernels.Bits1, TKernels.Label1(i1, q1));
        PackedBits.Append(_bits2, index, 2 * TKernels.Bits2, TKernels.Label2(i2, q2));
    }

    [MethodImpl(AggressiveInlining)]
    private void Locate<TKernels, T>(nuint firstIndex, nuint secondIndex, out T first, out T second)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        first = LaneMaths.Load<T, TSample>(_samples, firstIndex);
        second = LaneMaths.Load<T, TSample>(_samples, secondIndex);
        _constellation.Locate<TKernels, T>(firstIndex, ref first, secondIndex, ref second);
    }
}
