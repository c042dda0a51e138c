namespace Noma;

/// <summary>The samples of one antenna, with the gains of a <see cref="JointReceiver{TScheme}"/>. They load in units of the larger gain, and infinity as a huge number.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct FixedInput<TSample>(ref readonly FixedGains gains, ReadOnlySpan<TSample> samples) : IJointInput
{
    private readonly ref readonly FixedGains _gains = ref gains;
    private readonly ReadOnlySpan<TSample> _samples = samples;

    public int Count => _samples.Length;

    public int Antennas => 1;

    public bool IsInPhase => _gains.IsInPhase;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Apart(_samples, outputs);

    [MethodImpl(AggressiveInlining)]
    public void Load<T>(int antenna, nuint place, out Phasor<T> sample, out Phasor<T> small, out Phasor<T> large)
        where T : struct, IAxisLanes<T>
    {
        var given = Phasor<T>.Load(_samples, place);
        T inverseUnit = T.All(_gains.InverseUnit);
        sample = new(T.Clamp(T.Flush(given.I) * inverseUnit, SearchLimits.LargestSample), T.Clamp(T.Flush(given.Q) * inverseUnit, SearchLimits.LargestSample));
        small = Phasor<T>.All(_gains.Small);
        large = Phasor<T>.All(_gains.Large);
    }
}
