using System.Runtime.InteropServices;

namespace Noma;

/// <summary>
/// Tries each point of one user, and scores what is left of the sample once the other is sliced. It serves any pair and any
/// gains, and keeps a weak user's precision beside one that is 40 dB stronger.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct ResidualSearch<TKernels, TInput>(TInput input) : ISearch
    where TKernels : struct, IPairKernels
    where TInput : struct, IJointInput, allows ref struct
{
    private readonly TInput _input = input;
    private readonly bool _isFlat = input.Antennas == 1;

    public static int BlockVectors => Unsafe.SizeOf<Block<byte>>();

    public static float Share => 1;

    /// <summary>Gets how many gains a sample may lie from 0. Past that, squares would drown the differences between points.</summary>
    private static float Reach
    {
        [MethodImpl(AggressiveInlining)]
        get => 2048f * ((1 << TKernels.Bits1) + (1 << TKernels.Bits2));
    }

    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> Factors<T>(ref T block, T small, T large)
        where T : struct, IAxisLanes<T> => Factors(ref block, small, large, TKernels.TriesBothUsers ? At(ref block).LargeUnit : At(ref block).SmallUnit);

    /// <summary>Finds the factors of differences that all come from trying the small user.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> FactorsOfSmallTrials<T>(ref T block, T small, T large)
        where T : struct, IAxisLanes<T> => Factors(ref block, small, large, At(ref block).SmallUnit);

    /// <summary>Gives the part of a block that trying the small user needs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref Reduced<T> SmallTrials<T>(ref T block)
        where T : struct => ref At(ref block).Small;

    [MethodImpl(AggressiveInlining)]
    public static Rest<T> Subtract<T>(ref T block, Phasor<T> point)
        where T : struct, IAxisLanes<T>
    {
        ref Block<T> own = ref At(ref block);
        return new(new Phasor<T>(own.Small.I, own.Small.Q) - (new Phasor<T>(own.Small.CrossI, own.Small.CrossQ) * point), own.HasSmall, own.HasLarge);
    }

    [MethodImpl(AggressiveInlining)]
    public void Reduce<T>(Tile tile, bool forDifferences, scoped ref T blocks)
        where T : struct, IAxisLanes<T>
    {
        if (_isFlat)
        {
            ReduceOne(tile, forDifferences, ref At(ref blocks));
        }
        else
        {
            ReduceSeveral(tile, forDifferences, ref At(ref blocks));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Differences<T>(scoped ref T block, scoped ref T spare, scoped ref T differences)
        where T : struct, IAxisLanes<T> =>
            TKernels.SearchDifferences<TKernels, T>(At(ref block).Small, At(ref block).Large, _isFlat, ref spare, ref differences);

    [MethodImpl(AggressiveInlining)]
    public void Point<T>(scoped ref T block, scoped ref T spare, out T i, out T q)
        where T : struct, IAxisLanes<T> => TKernels.SearchPoint<TKernels, T>(At(ref block).Small, _isFlat, ref spare, out i, out q);

    [MethodImpl(AggressiveInlining)]
    private static ref Block<T> At<T>(ref T block)
        where T : struct => ref Unsafe.As<T, Block<T>>(ref block);

    [MethodImpl(AggressiveInlining)]
    private static Invariants<T> Factors<T>(ref T block, T small, T large, T largeUnit)
        where T : struct, IAxisLanes<T> =>
        new(SearchLimits.Factor(small, At(ref block).SmallUnit, At(ref block).HasSmall), SearchLimits.Factor(large, largeUnit, At(ref block).HasLarge));

    /// <summary>Finds a sample's factor. Halving puts the points on the half-integers, and less pulls a sample in from beyond the reach.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Pull<T>(T size, T sizeOfGains)
        where T : struct, IAxisLanes<T> => T.Min(sizeOfGains * T.All(Reach / 2) / size, T.All(0.5f));

    /// <summary>Finds 4 times the sliced user's energy. Beyond the reach LLRs grow in step with the sample, so the unit grows to match.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Unit<T>(T slicedEnergy, T pull)
        where T : struct, IAxisLanes<T> => T.Least((slicedEnergy + slicedEnergy) / pull, T.All(float.MaxValue));

    [MethodImpl(AggressiveInlining)]
    private static void Along<T>(ref Reduced<T> reduced, Phasor<T> position, Phasor<T> cross)
        where T : struct, IAxisLanes<T>
    {
        reduced.I = position.I;
        reduced.Q = position.Q;
        reduced.CrossI = cross.I;
        reduced.CrossQ = cross.Q;
    }

    /// <summary>Completes one direction from the sliced user's matched filter and energy, their correlation, and the tried user's.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Triangulate<T>(ref Reduced<T> reduced, Phasor<T> sliced, T slicedEnergy, Phasor<T> correlation, Phasor<T> tried, T triedEnergy)
        where T : struct, IAxisLanes<T>
    {
        T inverse = T.All(1) / slicedEnergy;
        (Phasor<T> position, Phasor<T> cross) = (sliced * inverse, correlation * inverse);
        Along(ref reduced, position, cross);

        // For parallel gains the difference is rounding alone, and may be negative. The floor is of that size.
        T rest = T.Max(triedEnergy - ((correlation.I * cross.I) + (correlation.Q * cross.Q)), triedEnergy * T.All(6e-8f));
        T apart = T.Sqrt(rest * inverse);
        Phasor<T> across = (tried - correlation.Match(position)) * (apart / rest);
        reduced.Apart = apart;
        reduced.AcrossI = across.I;
        reduced.AcrossQ = across.Q;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void ReduceOne<T>(Tile tile, bool forDifferences, scoped ref Block<T> block)
        where T : struct, IAxisLanes<T>
    {
        // A copy cannot be changed by the stores, so its fields stay in registers.
        TInput input = _input;
        T zero = T.All(-0f);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            input.Load(0, index, out Phasor<T> sample, out Phasor<T> givenSmall, out Phasor<T> givenLarge);
            (T size, T smallSize, T largeSize) = (sample.Size, givenSmall.Size, givenLarge.Size);
            Phasor<T> small = givenSmall + (givenLarge * T.All(SearchLimits.Least));
            Phasor<T> large = givenLarge + (givenSmall * T.All(SearchLimits.Least));
            (T smallEnergy, T largeEnergy, T pull) = (small.Energy, large.Energy, Pull(size, smallSize + largeSize));
            T usable = SearchLimits.Usable(smallEnergy + largeEnergy, size);
            block.HasSmall = SearchLimits.IsPositive(smallSize) & usable;
            block.HasLarge = SearchLimits.IsPositive(largeSize) & usable;
            sample *= pull;
            Phasor<T> correlation = large.Match(small);
            T inverse = T.All(1) / largeEnergy;
            Along(ref block.Small, large.Match(sample) * inverse, correlation * inverse);
            block.Small.Apart = block.Small.AcrossI = block.Small.AcrossQ = zero;
            block.SmallUnit = Unit(largeEnergy, pull);
            if (TKernels.TriesBothUsers && forDifferences)
            {
                inverse = T.All(1) / smallEnergy;
                Along(ref block.Large, small.Match(sample) * inverse, new Phasor<T>(correlation.I, correlation.Q ^ zero) * inverse);
                block.Large.Apart = block.Large.AcrossI = block.Large.AcrossQ = zero;
                block.LargeUnit = Unit(smallEnergy, pull);
            }

            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void ReduceSeveral<T>(Tile tile, bool forDifferences, scoped ref Block<T> block)
        where T : struct, IAxisLanes<T>
    {
        TInput input = _input;
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Unsafe.SkipInit(out Matched<T> sums);
            MatchedSearch<TKernels, TInput>.Match(ref input, index, ref sums);
            (T energy, T size) = (sums.SmallEnergy + sums.LargeEnergy, MatchedSearch<TKernels, TInput>.Size(sums));
            (T usable, T pull) = (SearchLimits.Usable(energy, size), Pull(size, energy + energy));
            T least = energy * T.All(SearchLimits.Least * SearchLimits.Least);
            (Phasor<T> small, Phasor<T> large) = (new(sums.SmallI * pull, sums.SmallQ * pull), new(sums.LargeI * pull, sums.LargeQ * pull));
            (T smallEnergy, T largeEnergy) = (sums.SmallEnergy + least, sums.LargeEnergy + least);
            block.HasSmall = SearchLimits.IsPositive(sums.SmallEnergy) & usable;
            block.HasLarge = SearchLimits.IsPositive(sums.LargeEnergy) & usable;
            block.SmallUnit = Unit(largeEnergy, pull);
            Triangulate(ref block.Small, large, largeEnergy, new(sums.CrossI, sums.CrossQ), small, smallEnergy);
            if (TKernels.TriesBothUsers && forDifferences)
            {
                block.LargeUnit = Unit(smallEnergy, pull);
                Triangulate(ref block.Large, small, smallEnergy, new(sums.CrossI, sums.CrossQ ^ T.All(-0f)), large, largeEnergy);
            }

            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Block<T>
        where T : struct
    {
        /// <summary>For trying the small user.</summary>
        public Reduced<T> Small;

        /// <summary>For trying the large user. It is filled only for differences of a pair that tries both.</summary>
        public Reduced<T> Large;

        /// <summary>Turns metrics from trying the small user into squared distances.</summary>
        public T SmallUnit;

        /// <summary>Turns metrics from trying the large user into squared distances.</summary>
        public T LargeUnit;

        /// <summary>A mask of the positions that are not erased, and where the small user's gains are not all 0.</summary>
        public T HasSmall;

        public T HasLarge;
    }
}
