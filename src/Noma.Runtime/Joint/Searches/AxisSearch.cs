using System.Runtime.InteropServices;

namespace Noma;

/// <summary>For fixed gains that are in phase: each axis tries the small user's levels alone.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct AxisSearch<TKernels, TInput>(TInput input) : ISearch
    where TKernels : struct, IPairKernels
    where TInput : struct, IJointInput, allows ref struct
{
    private readonly TInput _input = input;

    public static int BlockVectors => Unsafe.SizeOf<Block<byte>>();

    public static float Share => 1;

    [MethodImpl(AggressiveInlining)]
    public static Invariants<T> Factors<T>(ref T block, T small, T large)
        where T : struct, IAxisLanes<T>
    {
        ref Block<T> own = ref At(ref block);
        return new(SearchLimits.Factor(small, own.Unit, own.HasSmall), SearchLimits.Factor(large, own.Unit, own.HasLarge));
    }

    [MethodImpl(AggressiveInlining)]
    public static Rest<T> Subtract<T>(ref T block, Phasor<T> point)
        where T : struct, IAxisLanes<T>
    {
        ref Block<T> own = ref At(ref block);
        return new(new Phasor<T>(own.InsideI, own.InsideQ) - (point * own.Cross), own.HasSmall, own.HasLarge);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Reduce<T>(Tile tile, bool forDifferences, scoped ref T blocks)
        where T : struct, IAxisLanes<T>
    {
        // A copy cannot be changed by the stores, so its fields stay in registers.
        TInput input = _input;
        (nuint index, nuint last) = tile.Blocks<T>();
        input.Load(0, index, out _, out Phasor<T> small, out Phasor<T> large);
        (T hasSmall, T hasLarge) = (SearchLimits.IsPositive(small.Size), SearchLimits.IsPositive(large.Size));
        T isFaint = T.Less(large.Size, T.All(SearchLimits.Least));
        large = new(T.Select(isFaint, small.I * T.All(SearchLimits.Least), large.I), T.Select(isFaint, small.Q * T.All(SearchLimits.Least), large.Q));
        T energy = large.Energy;
        (T cross, Phasor<T> filter) = (large.Match(small).I / energy, new(large.I / (energy + energy), large.Q / (energy + energy)));
        T box = T.All((1 << Sizes<TKernels>.LargeBits) / 2f) + (T.Abs(cross) * T.All((1 << Sizes<TKernels>.SmallBits) / 2f));
        ref Block<T> block = ref At(ref blocks);
        do
        {
            input.Load(0, index, out Phasor<T> sample, out _, out _);
            Phasor<T> position = filter.Match(sample);
            (T i, T q, T known) = (T.Max(T.Min(position.I, box), box ^ T.All(-0f)), T.Max(T.Min(position.Q, box), box ^ T.All(-0f)), T.IsNumber(sample.I + sample.Q));
            block.InsideI = i;
            block.InsideQ = q;
            block.BeyondI = T.MinMagnitude(position.I - i, SearchLimits.LargestSample) * T.All(2);
            block.BeyondQ = T.MinMagnitude(position.Q - q, SearchLimits.LargestSample) * T.All(2);
            block.Cross = cross;
            block.Unit = energy * T.All(4);
            block.HasSmall = hasSmall & known;
            block.HasLarge = hasLarge & known;
            block = ref Unsafe.Add(ref block, 1);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(AggressiveInlining)]
    public void Differences<T>(scoped ref T block, scoped ref T spare, scoped ref T differences)
        where T : struct, IAxisLanes<T>
    {
        ref Block<T> own = ref At(ref block);
        TKernels.SearchAxisDifferences<TKernels, T>(own.InsideI, own.BeyondI, own.Cross, ref spare, ref differences);
        TKernels.SearchAxisDifferences<TKernels, T>(own.InsideQ, own.BeyondQ, own.Cross, ref spare, ref Unsafe.Add(ref differences, 1));
    }

    [MethodImpl(AggressiveInlining)]
    public void Point<T>(scoped ref T block, scoped ref T spare, out T i, out T q)
        where T : struct, IAxisLanes<T>
    {
        ref Block<T> own = ref At(ref block);
        i = TKernels.SearchLevel<TKernels, T>(own.InsideI, own.BeyondI, own.Cross);
        q = TKernels.SearchLevel<TKernels, T>(own.InsideQ, own.BeyondQ, own.Cross);
    }

    [MethodImpl(AggressiveInlining)]
    private static ref Block<T> At<T>(ref T block)
        where T : struct => ref Unsafe.As<T, Block<T>>(ref block);

    /// <summary>Lengths are in units of twice the large user's gain.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Block<T>
        where T : struct
    {
        /// <summary>The position, limited to a box that holds every point, so that a huge sample on one axis drowns nothing.</summary>
        public T InsideI;

        public T InsideQ;

        /// <summary>Twice the distance past that box.</summary>
        public T BeyondI;

        public T BeyondQ;

        /// <summary>The small user's gain over the large user's.</summary>
        public T Cross;

        /// <summary>Turns metrics into squared distances.</summary>
        public T Unit;

        /// <summary>A mask of the positions that are not erased, if the small user's gain is not 0.</summary>
        public T HasSmall;

        public T HasLarge;
    }
}
