namespace Noma;

/// <summary>One user's packed bits to <see cref="Iq"/> samples, or to <see cref="Iq16"/> with a scale.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct ModulatePass<TPrecoders, TUser, TSample>(
    TPrecoders precoders, ReadOnlySpan<byte> bits, Span<TSample> samples, float scale) : IPass, IKernelJob
    where TPrecoders : struct, IPrecoders, allows ref struct
    where TUser : struct, IUser
{
    private readonly TPrecoders _precoders = precoders;
    private readonly ReadOnlySpan<byte> _bits = bits;
    private readonly Span<TSample> _samples = samples;

    public static nuint Vectors => 4;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TKernels>()
        where TKernels : struct, IPairKernels
    {
        int width = 2 * TUser.Bits<TKernels>();
        Require.Positive(scale);
        Require.Apart<TSample, byte>(_samples, Require.Room(_bits, PackedBits.ByteCount(_samples.Length, width), nameof(bits)), nameof(samples));
        _precoders.Check<TSample>(_samples);
        if (width == 0)
        {
            _samples.Clear();
        }
        else
        {
            Sweep.Run<ModulatePass<TPrecoders, TUser, TSample>, TKernels>(in this, _samples.Length);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => _precoders.Prepare<T>();

    [MethodImpl(AggressiveInlining)]
    public void Block<TKernels, T>(nuint index, Invariants<T> invariants)
        where TKernels : struct, IPairKernels
        where T : struct, IBlockLanes<T>
    {
        TUser.Map<TKernels, T>(ref PackedBits.Start(_bits, index, 2 * TUser.Bits<TKernels>()), out T a, out T b, out T c, out T d);
        Send(index, a, invariants);
        Send(index + T.Samples, b, invariants);
        Send(index + (2 * T.Samples), c, invariants);
        Send(index + (3 * T.Samples), d, invariants);
    }

    [MethodImpl(AggressiveInlining)]
    public void Sample<TKernels>(nuint index, Invariants<OneSample> invariants)
        where TKernels : struct, IPairKernels
    {
        Levels levels = TUser.Map<TKernels>(PackedBits.Read(_bits, index, 2 * TUser.Bits<TKernels>()));
        Send(index, new OneSample(levels.I, levels.Q), invariants);
    }

    [MethodImpl(AggressiveInlining)]
    private void Send<T>(nuint index, T levels, Invariants<T> invariants)
        where T : struct, ILanes<T> => LaneMaths.Store(_precoders.Apply(index, levels, invariants), scale, ref Raw.At(_samples, index));
}
