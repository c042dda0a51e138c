using System.Runtime.InteropServices;

namespace Noma;

/// <summary>Max-log LLRs at any two complex gains.</summary>
internal readonly partial struct JointConstellation
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Demap<TKernels, T>(T samples, T gain1, T gain2, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T>
    {
        int levels = SmallLevels<TKernels>();
        int largeBits = LargeBits<TKernels>();
        int largeSlot = TKernels.Bits1 >= TKernels.Bits2 ? 0 : TKernels.Bits1;
        int smallSlot = TKernels.Bits1 >= TKernels.Bits2 ? TKernels.Bits1 : 0;
        Turned<T> turned = Box(LaneMaths.Rotate(Scale(samples), T.All(_turnReal), T.All(-_turnImaginary, _turnImaginary)));
        T known = T.IsNumber(samples) & T.Swap(T.IsNumber(samples));

        // The least metric with each bit 0 and 1, and with the small user at each level of the lane's axis.
        Unsafe.SkipInit(out Least<T> room);
        ref Least<T> least = ref Unsafe.As<T, Least<T>>(ref Raw.Aligned(ref room.Zeros.Bit0, Unsafe.SizeOf<T>()));
        ref Llrs<T> zeros = ref least.Zeros;
        ref Llrs<T> ones = ref least.Ones;
        ref PerLevel<T> perLevel = ref least.Levels;
        T most = T.All(float.MaxValue);
        for (int bit = 0; bit < TKernels.Bits1 + TKernels.Bits2; bit++)
        {
            zeros[bit] = ones[bit] = most;
        }

        ((Span<T>)perLevel)[..levels].Fill(most);

        // In phase, one row is enough: each axis tries its own levels.
        T rowStep = IsInPhase ? T.All(0) : T.All(_smallReal, _smallImaginary);
        T columnStep = IsInPhase ? T.All(_smallReal) : T.All(-_smallImaginary, _smallReal);
        T rowLanes = IsInPhase ? T.All(0) : LaneMaths.InPhaseMask<T>();
        T otherAxis = LaneMaths.SpreadI(rowLanes);
        T fold = FirstFold<TKernels, T>();
        for (int row = 0; row < (IsInPhase ? 1 : levels); row++)
        {
            T rowRest = turned.Inside - (rowStep * T.All(row + ((1 - levels) / 2f)));
            T rowLeast = most;
            for (int column = 0; column < levels; column++)
            {
                T rest = rowRest - (columnStep * T.All(column + ((1 - levels) / 2f)));
                T metric = Metric<TKernels, T>(rest, turned.Beyond, fold);
                metric += T.Swap(metric) & otherAxis;
                rowLeast = T.Min(metric, rowLeast);
                perLevel[column] = T.Min(T.Select(rowLanes, most, metric), perLevel[column]);
                FlipLargeBits(rest, turned.Beyond, metric, largeBits, ref zeros[largeSlot], ref ones[largeSlot]);
            }

            perLevel[row] = T.Min(T.Select(rowLanes, rowLeast, most), perLevel[row]);
        }

        int smallBits = TKernels.Bits1 + TKernels.Bits2 - largeBits;
        for (int level = 0; level < levels; level++)
        {
            for (int bit = 0; bit < smallBits; bit++)
            {
                ref T side = ref ((Pam.Label(level, levels) >> (smallBits - 1 - bit)) & 1) == 0 ? ref zeros[smallSlot + bit] : ref ones[smallSlot + bit];
                side = T.Min(perLevel[level], side);
            }
        }

        for (int bit = 0; bit < TKernels.Bits1 + TKernels.Bits2; bit++)
        {
            llrs[bit] = ((ones[bit] - zeros[bit]) * T.All(0.25f) * (bit < TKernels.Bits1 ? gain1 : gain2)) & known;
        }
    }

    /// <summary>
    /// Offers each bit of the large user the nearest point's metric, and its other value that metric plus the cost of
    /// the flip: (n + 1)·step·(2u − n·step), where u is the distance to the bit's boundary and n its whole steps.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void FlipLargeBits<T>(T rest, T beyond, T metric, int bits, ref T zeros, ref T ones)
        where T : struct, ILanes<T>
    {
        T step = T.All(_largeStep);
        for (int bit = 0; bit < bits; bit++)
        {
            int run = 1 << (bits - 1 - bit);
            T distance = T.Abs(rest);
            T whole = T.Floor(T.Min(distance * T.All(_largeInverse), T.All(run - 1))) * step;
            T flipped = metric + ((whole + step) * (distance + distance + beyond - whole));
            T isOne = T.Less(rest, T.All(0));
            Unsafe.Add(ref zeros, bit) = T.Min(T.Select(isOne, flipped, metric), Unsafe.Add(ref zeros, bit));
            Unsafe.Add(ref ones, bit) = T.Min(T.Select(isOne, metric, flipped), Unsafe.Add(ref ones, bit));
            rest = (step * T.All(run / 2f)) - distance;
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Least<T>
        where T : struct
    {
        public Llrs<T> Zeros;
        public Llrs<T> Ones;
        public PerLevel<T> Levels;

        /// <summary>Room to move the rest up to a cache line.</summary>
        public T Spare;
    }

    [InlineArray(64)]
    private struct PerLevel<T>
    {
        private T _first;
    }
}
