namespace Noma;

/// <summary>The precoder of each sample.</summary>
internal interface IPrecoders
{
    void Check<TSample>(ReadOnlySpan<TSample> samples);

    Invariants<T> Prepare<T>()
        where T : struct, ILanes<T>;

    T Apply<T>(nuint index, T levels, Invariants<T> invariants)
        where T : struct, ILanes<T>;
}

/// <summary>One precoder for all samples.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct UniformPrecoder(float real, float imaginary) : IPrecoders
{
    /// <summary>The largest part of a precoder for which no symbol overflows.</summary>
    public const float Largest = 1e35f;

    [MethodImpl(AggressiveInlining)]
    public void Check<TSample>(ReadOnlySpan<TSample> samples)
    {
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => new(T.All(real), T.All(-imaginary, imaginary));

    [MethodImpl(AggressiveInlining)]
    public T Apply<T>(nuint index, T levels, Invariants<T> invariants)
        where T : struct, ILanes<T> => LaneMaths.Rotate(levels, invariants.First, invariants.Second);
}

/// <summary>One precoder for each sample.</summary>
internal readonly ref struct SubcarrierPrecoders(ReadOnlySpan<Iq> precoders) : IPrecoders
{
    private readonly ReadOnlySpan<Iq> _precoders = precoders;

    [MethodImpl(AggressiveInlining)]
    public void Check<TSample>(ReadOnlySpan<TSample> samples)
    {
        Require.Exactly(_precoders.Length, samples.Length, nameof(precoders));
        Require.Apart(samples, _precoders, nameof(samples));
    }

    [MethodImpl(AggressiveInlining)]
    public Invariants<T> Prepare<T>()
        where T : struct, ILanes<T> => default;

    [MethodImpl(AggressiveInlining)]
    public T Apply<T>(nuint index, T levels, Invariants<T> invariants)
        where T : struct, ILanes<T>
    {
        T precoder = T.Load(ref Raw.At(_precoders, index));
        T usable = T.Less(T.Abs(precoder), T.All(UniformPrecoder.Largest));
        return LaneMaths.Multiply(levels, precoder & usable & T.Swap(usable));
    }
}
