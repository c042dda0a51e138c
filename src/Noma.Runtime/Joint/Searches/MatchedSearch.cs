namespace Noma;

/// <summary>
/// Searches straight from the matched filters, so it divides and squares nothing, and more antennas only lengthen the sums.
/// Its block is a <see cref="Matched{T}"/>.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct MatchedSearch<TKernels, TInput>(TInput input) : ISearch
    where TKernels : struct, IPairKernels
    where TInput : struct, IJointInput, allows ref struct
{
    private readonly TInput _input = input;

    public static int BlockVectors => Unsafe.SizeOf<Matched<byte>>();

    /// <summary>Gets 2, because the kernel finds half of each difference.</summary>
    public static float Share => 2;

    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> Factors<T>(ref T block, T small, T large)
        where T : struct, IAxisLanes<T>
    {
        T usable = Usable(Block(ref block));
        return new(small & usable, large & usable);
    }

    [MethodImpl(AggressiveInlining)]
    public static Rest<T> Subtract<T>(ref T block, Phasor<T> point)
        where T : struct, IAxisLanes<T>
    {
        ref Matched<T> sums = ref Block(ref block);
        T usable = Usable(sums);
        Phasor<T> rest = (new Phasor<T>(sums.LargeI, sums.LargeQ) * T.All(0.5f)) - (new Phasor<T>(sums.CrossI, sums.CrossQ) * point);
        return new(new(rest.I / sums.LargeEnergy, rest.Q / sums.LargeEnergy), SearchLimits.IsPositive(sums.SmallEnergy) & usable, SearchLimits.IsPositive(sums.LargeEnergy) & usable);
    }

    /// <summary>Adds up the magnitudes of both filters' parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Size<T>(in Matched<T> sums)
        where T : struct, IAxisLanes<T> => T.Abs(sums.SmallI) + T.Abs(sums.SmallQ) + (T.Abs(sums.LargeI) + T.Abs(sums.LargeQ));

    /// <summary>Sums one vector of positions over the antennas.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Match<T>(scoped ref TInput input, nuint index, scoped ref Matched<T> sums)
        where T : struct, IAxisLanes<T>
    {
        // The first antenna starts the sums, which spares adding to zeros.
        input.Load(0, index, out Phasor<T> sample, out Phasor<T> small, out Phasor<T> large);
        (T smallEnergy, T largeEnergy) = (small.Energy, large.Energy);
        (Phasor<T> cross, Phasor<T> smallFilter, Phasor<T> largeFilter) = (large.Match(small), small.Match(sample), large.Match(sample));
        for (int antenna = 1; antenna < input.Antennas; antenna++)
        {
            input.Load(antenna, index += (uint)input.Count, out sample, out small, out large);
            smallEnergy += small.Energy;
            largeEnergy += large.Energy;
            cross += large.Match(small);
            smallFilter += small.Match(sample);
            largeFilter += large.Match(sample);
        }

        sums.SmallI = smallFilter.I;
        sums.SmallQ = smallFilter.Q;
        sums.LargeI = largeFilter.I;
        sums.LargeQ = largeFilter.Q;
        sums.CrossI = cross.I;
        sums.CrossQ = cross.Q;
        sums.SmallEnergy = smallEnergy;
        sums.LargeEnergy = largeEnergy;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Reduce<T>(Tile tile, bool forDifferences, scoped ref T blocks)
        where T : struct, IAxisLanes<T>
    {
        // A copy cannot be changed by the stores, so its fields stay in registers.
        TInput input = _input;
        ref Matched<T> sums = ref Block(ref blocks);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Match(ref input, index, ref sums);
            sums = ref Unsafe.Add(ref sums, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(AggressiveInlining)]
    public void Differences<T>(scoped ref T block, scoped ref T spare, scoped ref T differences)
        where T : struct, IAxisLanes<T> => TKernels.SearchMatched(Block(ref block), ref spare, ref differences);

    [MethodImpl(AggressiveInlining)]
    public void Point<T>(scoped ref T block, scoped ref T spare, out T i, out T q)
        where T : struct, IAxisLanes<T> => TKernels.SearchMatchedPoint(Block(ref block), out i, out q);

    [MethodImpl(AggressiveInlining)]
    private static ref Matched<T> Block<T>(ref T block)
        where T : struct => ref Unsafe.As<T, Matched<T>>(ref block);

    /// <summary>Makes a mask of the positions that are not erased.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Usable<T>(in Matched<T> sums)
        where T : struct, IAxisLanes<T> => SearchLimits.Usable(sums.SmallEnergy + sums.LargeEnergy, Size(sums));
}
