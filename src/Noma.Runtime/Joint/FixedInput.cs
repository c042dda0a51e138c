namespace Noma;

/// <summary>The samples of one antenna, with the gains of a <see cref="JointReceiver{TScheme}"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct FixedInput<TSample>(ref readonly FixedGains gains, ReadOnlySpan<TSample> samples) : ISearchInput
{
    /// <summary>The limit on a sample's parts, in units of the larger gain. The least gain's filter does not overflow it.</summary>
    private const float Largest = 1e27f;

    private readonly ref readonly FixedGains _gains = ref gains;
    private readonly ReadOnlySpan<TSample> _samples = samples;

    public int Count => _samples.Length;

    public bool IsFlat => true;

    [MethodImpl(AggressiveInlining)]
    public void Check<TOutput>(in Outputs<TOutput> outputs) => Require.Apart(_samples, outputs);

    [MethodImpl(AggressiveInlining)]
    public void Reduce<T>(Tile tile, bool largeToo, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        if (_gains.IsInPhase)
        {
            ReduceAxes(tile, ref block);
        }
        else
        {
            ReducePlane(tile, largeToo, ref block);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Match<T>(Tile tile, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        ReadOnlySpan<TSample> samples = _samples;
        (T inverseUnit, Phasor<T> small, Phasor<T> large) = (T.All(_gains.InverseUnit), Phasor<T>.All(_gains.SmallGain), Phasor<T>.All(_gains.LargeGain));
        Phasor<T> correlation = large.Match(small);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            // The energies only tell which positions are erased.
            Phasor<T> sample = Load(samples, index, inverseUnit, out T known);
            T energy = known & T.All(1);
            block.SetMatched(small.Match(sample), large.Match(sample), correlation, energy, energy);
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(AggressiveInlining)]
    private static T Mask<T>(bool set)
        where T : struct, IAxisLanes<T> => T.AllWords(set ? -1 : 0);

    /// <summary>Loads samples in units of the larger gain, finite, with a mask of those that are not NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Phasor<T> Load<T>(ReadOnlySpan<TSample> samples, nuint index, T inverseUnit, out T known)
        where T : struct, IAxisLanes<T>
    {
        var sample = Phasor<T>.Load(samples, index);
        known = T.IsNumber(sample.Size);
        return new(LaneMaths.Limit(T.Flush(sample.I) * inverseUnit, Largest), LaneMaths.Limit(T.Flush(sample.Q) * inverseUnit, Largest));
    }

    [MethodImpl(AggressiveInlining)]
    private static void Fill<T>(ref Reduced<T> reduced, in FixedGains.Direction direction, Phasor<T> sample)
        where T : struct, IAxisLanes<T>
    {
        Phasor<T> position = Phasor<T>.All(direction.Filter).Match(sample);
        reduced.I = position.I;
        reduced.Q = position.Q;
        reduced.CrossI = T.All(direction.Cross.I);
        reduced.CrossQ = T.All(direction.Cross.Q);
        reduced.Apart = reduced.AcrossI = reduced.AcrossQ = default;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void ReducePlane<T>(Tile tile, bool largeToo, ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        ReadOnlySpan<TSample> samples = _samples;
        ref readonly FixedGains gains = ref _gains;
        (T inverseUnit, T reach, T hasSmall, T hasLarge) = (T.All(gains.InverseUnit), T.All(gains.Reach), Mask<T>(gains.HasSmall), Mask<T>(gains.HasLarge));
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            // So far out, LLRs grow in step with the sample. So one that is pulled in to the reach gets larger units.
            Phasor<T> sample = Load(samples, index, inverseUnit, out T known);
            T farther = T.Max(sample.Size / reach, T.All(1));
            sample *= T.All(1) / farther;
            Fill(ref block.Small, gains.Small, sample);
            block.SmallUnit = (farther * T.All(gains.Small.Unit)) & known;
            block.HasSmall = hasSmall;
            block.HasLarge = hasLarge;
            if (largeToo)
            {
                Fill(ref block.Large, gains.Large, sample);
                block.LargeUnit = (farther * T.All(gains.Large.Unit)) & known;
            }

            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    /// <summary>Fills blocks as <see cref="AxisSearch"/> takes them.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void ReduceAxes<T>(Tile tile, ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        ReadOnlySpan<TSample> samples = _samples;
        ref readonly FixedGains gains = ref _gains;
        (T inverseUnit, T box, T cross, T unit) = (T.All(gains.InverseUnit), T.All(gains.Box), T.All(gains.Small.Cross.I), T.All(gains.Small.Unit));
        (Phasor<T> filter, T hasSmall, T hasLarge) = (Phasor<T>.All(gains.Small.Filter), Mask<T>(gains.HasSmall), Mask<T>(gains.HasLarge));
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Phasor<T> position = filter.Match(Load(samples, index, inverseUnit, out T known));
            (T i, T q) = (T.Max(T.Min(position.I, box), box ^ T.All(-0f)), T.Max(T.Min(position.Q, box), box ^ T.All(-0f)));
            block.Small.I = i;
            block.Small.Q = q;
            block.Small.CrossI = cross;
            block.Small.CrossQ = default;
            block.Small.AcrossI = T.MinMagnitude(position.I - i, Largest) * T.All(2);
            block.Small.AcrossQ = T.MinMagnitude(position.Q - q, Largest) * T.All(2);
            block.SmallUnit = unit & known;
            block.HasSmall = hasSmall;
            block.HasLarge = hasLarge;
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
