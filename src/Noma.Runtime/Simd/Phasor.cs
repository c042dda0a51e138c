namespace Noma.Simd;

/// <summary>A vector of complex numbers, with their parts apart.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Phasor<T>(T i, T q)
    where T : struct, IAxisLanes<T>
{
    public readonly T I = i;
    public readonly T Q = q;

    public T Energy
    {
        [MethodImpl(AggressiveInlining)]
        get => (I * I) + (Q * Q);
    }

    /// <summary>Gets |I| + |Q|, which overflows later than the energy.</summary>
    public T Size
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Abs(I) + T.Abs(Q);
    }

    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> operator +(Phasor<T> left, Phasor<T> right) => new(left.I + right.I, left.Q + right.Q);

    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> operator -(Phasor<T> left, Phasor<T> right) => new(left.I - right.I, left.Q - right.Q);

    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> operator *(Phasor<T> left, Phasor<T> right) => new((left.I * right.I) - (left.Q * right.Q), (left.Q * right.I) + (left.I * right.Q));

    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> operator *(Phasor<T> left, T right) => new(left.I * right, left.Q * right);

    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> All(Iq value) => new(T.All(value.I), T.All(value.Q));

    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> Load<TSample>(ReadOnlySpan<TSample> samples, nuint index)
    {
        LaneMaths.LoadAxes(samples, index, out T i, out T q);
        return new(i, q);
    }

    /// <summary>Loads an antenna's gains, from a span with one for each sample, or one for each antenna, or none.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Phasor<T> LoadGains(ReadOnlySpan<Iq> gains, int antennas, int antenna, nuint index) =>
        gains.Length <= antennas ? All(gains.IsEmpty ? default : Raw.At(gains, (uint)antenna)) : Load(gains, index);

    /// <summary>Multiplies this number's conjugate by another, as a matched filter does.</summary>
    [MethodImpl(AggressiveInlining)]
    public Phasor<T> Match(Phasor<T> other) => new((I * other.I) + (Q * other.Q), (I * other.Q) - (Q * other.I));
}
