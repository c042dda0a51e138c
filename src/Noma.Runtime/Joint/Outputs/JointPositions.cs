namespace Noma;

/// <summary>
/// The nearest points. Each comes out as a position in its cell of a regular grid with user 1 coarse, so that the quantizer's
/// kernels can label and pack it. A user who is absent or erased gets its lowest levels.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct JointPositions(Span<Iq> positions) : IJointOutput
{
    private readonly Span<Iq> _positions = positions;

    /// <summary>Gets the spacing of the grid that the positions lie on.</summary>
    public static Spacing Spacing => new(0.5f);

    public static bool NeedsDifferences => false;

    [MethodImpl(AggressiveInlining)]
    public static int ResultVectors<TKernels>()
        where TKernels : struct, IPairKernels => 2;

    /// <summary>Writes a tile's positions from <paramref name="first"/> on.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Decide<TKernels, TSearch, T>(scoped ref TSearch search, Tile tile, scoped ref T blocks, scoped ref T points, scoped ref T spare, scoped ref Iq first)
        where TKernels : struct, IPairKernels
        where TSearch : struct, ISearch, allows ref struct
        where T : struct, IAxisLanes<T>
    {
        scoped ref T block = ref blocks;
        scoped ref T point = ref points;
        for (nint left = tile.BlockCount<T>(); Sizes<TKernels>.SmallBits > 0 && left > 0; left--)
        {
            search.Point(ref block, ref spare, out point, out Unsafe.Add(ref point, 1));
            block = ref Unsafe.Add(ref block, TSearch.BlockVectors);
            point = ref Unsafe.Add(ref point, 2);
        }

        block = ref blocks;
        point = ref points;
        (nuint index, nuint last) = new Tile(0, tile.Length).Blocks<T>();
        do
        {
            Phasor<T> small = Sizes<TKernels>.SmallBits > 0 ? new(point, Unsafe.Add(ref point, 1)) : default;
            Rest<T> rest = TSearch.Subtract(ref block, small);
            (T smallTop, T largeTop) = (Top(Sizes<TKernels>.SmallBits, rest.HasSmall), Top(Sizes<TKernels>.LargeBits, rest.HasLarge));
            T i = Position<TKernels, T>(T.Min(small.I, smallTop), T.Min(rest.Position.I, largeTop));
            T q = Position<TKernels, T>(T.Min(small.Q, smallTop), T.Min(rest.Position.Q, largeTop));
            T.StoreAxes(i, q, ref Unsafe.Add(ref first, index));
            block = ref Unsafe.Add(ref block, TSearch.BlockVectors);
            point = ref Unsafe.Add(ref point, 2);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    public void Check<TKernels, TInput>(scoped ref TInput input)
        where TKernels : struct, IPairKernels
        where TInput : struct, IJointInput, allows ref struct => Require.Exactly(_positions.Length, input.Count, nameof(positions));

    [MethodImpl(AggressiveInlining)]
    public void Finish<TKernels, TSearch, T>(scoped ref TSearch search, Tile tile, scoped ref T blocks, scoped ref T results, scoped ref T spare)
        where TKernels : struct, IPairKernels
        where TSearch : struct, ISearch, allows ref struct
        where T : struct, IAxisLanes<T> => Decide<TKernels, TSearch, T>(ref search, tile, ref blocks, ref results, ref spare, ref _positions[tile.Start]);

    [MethodImpl(AggressiveInlining)]
    private static float Lowest(int bits) => (1 - (1 << bits)) / 2f;

    /// <summary>Finds the highest level that a user may get, which is its lowest where it is absent.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Top<T>(int bits, T isPresent)
        where T : struct, IAxisLanes<T> => T.All(Lowest(bits)) ^ (isPresent & T.All(-0f));

    /// <summary>Slices the large user, whose level is its cell plus 1/2, and joins both levels.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Position<TKernels, T>(T small, T large)
        where TKernels : struct, IPairKernels
        where T : struct, IAxisLanes<T>
    {
        if (Sizes<TKernels>.SmallBits == 0)
        {
            // The quantizer slices a lone user itself.
            return large;
        }

        T cell = T.Floor(T.Max(large, T.All(Lowest(Sizes<TKernels>.LargeBits))));
        return Sizes<TKernels>.OneIsLarge ? (cell * T.All(1 << TKernels.Bits2)) + (small + T.All((1 << TKernels.Bits2) / 2f))
            : cell + ((small * T.All(1 << TKernels.Bits2)) + T.All(0.5f));
    }
}
