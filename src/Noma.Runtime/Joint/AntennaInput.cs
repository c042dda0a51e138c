namespace Noma;

/// <summary>The samples of one or more antennas, with the gains of a <see cref="MimoReceiver{TScheme}"/>.</summary>
internal readonly ref struct AntennaInput<TSample, TLayout> : ISearchInput
    where TLayout : struct, IGainLayout
{
    private readonly ReadOnlySpan<TSample> _samples;
    private readonly ReadOnlySpan<Iq> _small;
    private readonly ReadOnlySpan<Iq> _large;
    private readonly int _antennas;
    private readonly float _reach;

    /// <summary>Checks the lengths. A silent user's gains are empty.</summary>
    public AntennaInput(Split split, ReadOnlySpan<TSample> samples, ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas)
    {
        Require.Constructed(split);
        Require.That(samples.Length % antennas == 0, nameof(samples), "The span must hold as many samples for each antenna, one antenna after the other.");
        Require.That(split.M1 == 1 || gains1.Length == antennas || gains1.Length == samples.Length, nameof(gains1), "There must be one gain for each antenna, or one for each sample.");
        Require.That(split.M2 == 1 || gains2.Length == antennas || gains2.Length == samples.Length, nameof(gains2), "There must be one gain for each antenna, or one for each sample.");
        _samples = samples;
        _small = split.M1 >= split.M2 ? gains2 : gains1;
        _large = split.M1 >= split.M2 ? gains1 : gains2;
        (_antennas, _reach, Count) = (antennas, SearchLimits.Reach(split), samples.Length / antennas);
    }

    public int Count { get; }

    public bool IsFlat => _antennas == 1;

    public void Check<TOutput>(in Outputs<TOutput> outputs)
    {
        Require.Apart(_samples, outputs);
        Require.Apart(_small, outputs);
        Require.Apart(_large, outputs);
    }

    [MethodImpl(AggressiveInlining)]
    public void Reduce<T>(Tile tile, bool largeToo, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        if (IsFlat)
        {
            ReduceOne(tile, largeToo, ref block);
        }
        else
        {
            Match(tile, ref block);
            Triangulate(tile, largeToo, ref block);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Fill<T>(ref Reduced<T> reduced, T i, T q, T crossI, T crossQ)
        where T : struct
    {
        reduced.I = i;
        reduced.Q = q;
        reduced.CrossI = crossI;
        reduced.CrossQ = crossQ;
    }

    /// <summary>Completes one direction from the sliced user's matched filter and energy, their correlation, and the tried user's.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Fill<T>(ref Reduced<T> reduced, Phasor<T> sliced, T slicedEnergy, Phasor<T> correlation, Phasor<T> tried, T triedEnergy)
        where T : struct, IAxisLanes<T>
    {
        T inverse = T.All(1) / slicedEnergy;
        (Phasor<T> position, Phasor<T> cross) = (sliced * inverse, correlation * inverse);
        Fill(ref reduced, position.I, position.Q, cross.I, cross.Q);

        // For parallel gains the difference is rounding alone, and may be negative. The floor is of that size.
        T rest = T.Max(triedEnergy - ((correlation.I * cross.I) + (correlation.Q * cross.Q)), triedEnergy * T.All(6e-8f));
        T apart = T.Sqrt(rest * inverse);
        T toAcross = apart / rest;
        Phasor<T> explained = correlation.Match(position);
        reduced.Apart = apart;
        reduced.AcrossI = (tried.I - explained.I) * toAcross;
        reduced.AcrossQ = (tried.Q - explained.Q) * toAcross;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void ReduceOne<T>(Tile tile, bool largeToo, ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        ReadOnlySpan<TSample> samples = _samples;
        ReadOnlySpan<Iq> smallGains = _small;
        ReadOnlySpan<Iq> largeGains = _large;

        // The JIT makes a +0 anew for each use.
        (T reach, T zero) = (T.All(_reach / 2), T.All(-0f));
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Phasor<T> givenSmall = TLayout.Load<T>(smallGains, 1, 0, index);
            Phasor<T> givenLarge = TLayout.Load<T>(largeGains, 1, 0, index);
            (T smallSize, T largeSize) = (givenSmall.Size, givenLarge.Size);
            block.HasSmall = T.Less(zero, smallSize);
            block.HasLarge = T.Less(zero, largeSize);
            Phasor<T> small = givenSmall + (givenLarge * T.All(SearchLimits.Least));
            Phasor<T> large = givenLarge + (givenSmall * T.All(SearchLimits.Least));

            // Halving the sample puts the points on the half-integers, and a smaller factor pulls one in from beyond the reach.
            var sample = Phasor<T>.Load(samples, index);
            T size = sample.Size;
            sample *= T.Min(reach * (smallSize + largeSize) / size, T.All(0.5f));
            (T smallEnergy, T largeEnergy) = (small.Energy, large.Energy);
            T usable = SearchLimits.Usable(smallEnergy + largeEnergy, size);
            Phasor<T> correlation = large.Match(small);
            T inverse = T.All(1) / largeEnergy;
            Phasor<T> position = large.Match(sample) * inverse;
            Fill(ref block.Small, position.I, position.Q, correlation.I * inverse, correlation.Q * inverse);
            block.Small.Apart = block.Small.AcrossI = block.Small.AcrossQ = zero;
            block.SmallUnit = (largeEnergy * T.All(4)) & usable;
            if (largeToo)
            {
                inverse = T.All(1) / smallEnergy;
                position = small.Match(sample) * inverse;
                Fill(ref block.Large, position.I, position.Q, correlation.I * inverse, (correlation.Q * inverse) ^ T.All(-0f));
                block.Large.Apart = block.Large.AcrossI = block.Large.AcrossQ = zero;
                block.LargeUnit = (smallEnergy * T.All(4)) & usable;
            }

            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Match<T>(Tile tile, scoped ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        ReadOnlySpan<TSample> samples = _samples;
        ReadOnlySpan<Iq> smallGains = _small;
        ReadOnlySpan<Iq> largeGains = _large;
        (int antennas, nuint count) = (_antennas, (uint)Count);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            // The first antenna starts the sums, which spares adding to zeros.
            Phasor<T> small = TLayout.Load<T>(smallGains, antennas, 0, index);
            Phasor<T> large = TLayout.Load<T>(largeGains, antennas, 0, index);
            var sample = Phasor<T>.Load(samples, index);
            (T smallEnergy, T largeEnergy) = (small.Energy, large.Energy);
            (Phasor<T> cross, Phasor<T> smallFilter, Phasor<T> largeFilter) = (large.Match(small), small.Match(sample), large.Match(sample));
            nuint place = index + count;
            for (int antenna = 1; antenna < antennas; antenna++, place += count)
            {
                small = TLayout.Load<T>(smallGains, antennas, antenna, place);
                large = TLayout.Load<T>(largeGains, antennas, antenna, place);
                smallEnergy += small.Energy;
                largeEnergy += large.Energy;
                cross += large.Match(small);
                sample = Phasor<T>.Load(samples, place);
                smallFilter += small.Match(sample);
                largeFilter += large.Match(sample);
            }

            block.SetMatched(smallFilter, largeFilter, cross, smallEnergy, largeEnergy);
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Triangulate<T>(Tile tile, bool largeToo, ref SearchBlock<T> block)
        where T : struct, IAxisLanes<T>
    {
        T reach = T.All(_reach);
        for (int left = tile.Length; left > 0; left -= (int)Tile.Width<T>(), block = ref Unsafe.Add(ref block, 1))
        {
            Matched<T> sums = block.Matched;
            (T energy, T size) = (sums.SmallEnergy + sums.LargeEnergy, SearchLimits.Size(sums));
            (T usable, T half) = (SearchLimits.Usable(energy, size), T.Min(reach * energy / size, T.All(0.5f)));
            (Phasor<T> small, Phasor<T> large) = (new(sums.SmallI * half, sums.SmallQ * half), new(sums.LargeI * half, sums.LargeQ * half));
            T least = energy * T.All(SearchLimits.Least * SearchLimits.Least);
            (T smallEnergy, T largeEnergy) = (sums.SmallEnergy + least, sums.LargeEnergy + least);
            block.HasSmall = T.Less(T.All(-0f), sums.SmallEnergy);
            block.HasLarge = T.Less(T.All(-0f), sums.LargeEnergy);
            block.SmallUnit = (largeEnergy * T.All(4)) & usable;
            Fill(ref block.Small, large, largeEnergy, new(sums.CrossI, sums.CrossQ), small, smallEnergy);
            if (largeToo)
            {
                block.LargeUnit = (smallEnergy * T.All(4)) & usable;
                Fill(ref block.Large, small, smallEnergy, new(sums.CrossI, sums.CrossQ ^ T.All(-0f)), large, largeEnergy);
            }
        }
    }
}
