namespace Noma;

/// <summary>
/// Finds each bit's difference when the other bits have priors. Rounding no longer finds the large user's best level, so each
/// trial of the small user scores all its levels, on I and on Q apart.
/// </summary>
/// <remarks>
/// A bit costs its prior's magnitude where it goes against it, and otherwise nothing. No bit's own prior is ever added to its
/// metrics, so none has to be subtracted, and that of a known bit drowns nothing.
/// </remarks>
internal static class PriorSearch<TKernels>
    where TKernels : struct, IPairKernels
{
    /// <summary>The cap on a prior, in the unit of the metrics. It is above them all, and the priors of a symbol add up to a finite float.</summary>
    private const float Certain = 1e36f;

    /// <summary>Gets the vectors of room: a <see cref="Level{T}"/> for each level of each user.</summary>
    public static int Room
    {
        [MethodImpl(AggressiveInlining)]
        get => Unsafe.SizeOf<Level<byte>>() * ((1 << TKernels.Bits1) + (1 << TKernels.Bits2));
    }

    /// <summary>Turns <see cref="Limited"/> priors in the unit of the metrics, as I and Q of each bit in turn, into differences.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Differences<T>(in Reduced<T> tried, ref T values, ref T room)
        where T : struct, IAxisLanes<T>
    {
        ref T values2 = ref Unsafe.Add(ref values, 2 * TKernels.Bits1);
        ref Level<T> one = ref Unsafe.As<T, Level<T>>(ref room);
        ref Level<T> two = ref Unsafe.Add(ref one, 1 << TKernels.Bits1);
        Spread(ref values, TKernels.Bits1, ref one);
        Spread(ref values2, TKernels.Bits2, ref two);
        Try(tried, ref Sizes<TKernels>.OneIsLarge ? ref two : ref one, ref Sizes<TKernels>.OneIsLarge ? ref one : ref two);
        Gather(ref one, TKernels.Bits1, ref values);
        Gather(ref two, TKernels.Bits2, ref values2);
    }

    /// <summary>Caps a prior. NaN counts as none.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Limited<T>(T prior)
        where T : struct, IAxisLanes<T> => T.Clamp(prior, Certain) & T.IsNumber(prior);

    /// <summary>Gives the cost of a bit's I and Q being 1, and that of their being 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Costs<T>(ref T prior, out Phasor<T> one, out Phasor<T> zero)
        where T : struct, IAxisLanes<T>
    {
        var given = new Phasor<T>(prior, Unsafe.Add(ref prior, 1));
        one = new(T.Max(given.I, T.All(0)), T.Max(given.Q, T.All(0)));
        zero = one - given;
    }

    /// <summary>Adds up each level's cost. Each bit, from the last, mirrors the levels so far: it is 1 in the lower half and 0 in the upper.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Spread<T>(ref T priors, nint bits, ref Level<T> levels)
        where T : struct, IAxisLanes<T>
    {
        levels.CostI = levels.CostQ = T.All(0);
        levels.LeastI = levels.LeastQ = T.All(float.MaxValue);
        for (nint bit = bits - 1, half = 1; bit >= 0; bit--, half *= 2)
        {
            Costs(ref Unsafe.Add(ref priors, 2 * bit), out Phasor<T> one, out Phasor<T> zero);
            for (nint index = 0; index < half; index++)
            {
                ref Level<T> lower = ref Unsafe.Add(ref levels, index);
                ref Level<T> upper = ref Unsafe.Add(ref levels, (2 * half) - 1 - index);
                upper.CostI = lower.CostI + zero.I;
                upper.CostQ = lower.CostQ + zero.Q;
                upper.LeastI = upper.LeastQ = T.All(float.MaxValue);
                lower.CostI += one.I;
                lower.CostQ += one.Q;
            }
        }
    }

    /// <summary>Folds the levels again, from the first bit. A bit's difference counts the costs of all bits but itself.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Gather<T>(ref Level<T> levels, int bits, ref T values)
        where T : struct, IAxisLanes<T>
    {
        for (nint half = (1 << bits) / 2; half > 0; half /= 2, values = ref Unsafe.Add(ref values, 2))
        {
            Costs(ref values, out Phasor<T> one, out Phasor<T> zero);
            T oneI = T.All(float.MaxValue), oneQ = oneI, zeroI = oneI, zeroQ = oneI;
            for (nint index = 0; index < half; index++)
            {
                ref Level<T> lower = ref Unsafe.Add(ref levels, index);
                ref Level<T> upper = ref Unsafe.Add(ref levels, (2 * half) - 1 - index);

                // This bit is free in one of the two, which leaves the cost of the later bits.
                (T laterI, T laterQ) = (T.Least(lower.CostI, upper.CostI), T.Least(lower.CostQ, upper.CostQ));
                (oneI, oneQ) = (T.Least(lower.LeastI + laterI, oneI), T.Least(lower.LeastQ + laterQ, oneQ));
                (zeroI, zeroQ) = (T.Least(upper.LeastI + laterI, zeroI), T.Least(upper.LeastQ + laterQ, zeroQ));
                lower.LeastI = T.Least(lower.LeastI + one.I, upper.LeastI + zero.I);
                lower.LeastQ = T.Least(lower.LeastQ + one.Q, upper.LeastQ + zero.Q);
                lower.CostI = laterI;
                lower.CostQ = laterQ;
            }

            values = oneI - zeroI;
            Unsafe.Add(ref values, 1) = oneQ - zeroQ;
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Try<T>(in Reduced<T> tried, ref Level<T> small, ref Level<T> large)
        where T : struct, IAxisLanes<T>
    {
        (int levels, int half) = (1 << Sizes<TKernels>.SmallBits, (1 << Sizes<TKernels>.LargeBits) / 2);
        ref Level<T> middle = ref Unsafe.Add(ref large, half);
        T levelI = T.All((1 - levels) / 2f);
        for (nint rowIndex = 0; rowIndex < levels; rowIndex++, levelI += T.All(1))
        {
            ref Level<T> row = ref Unsafe.Add(ref small, rowIndex);
            (T rowI, T rowQ, T rowAcross) = (tried.I - (tried.CrossI * levelI), tried.Q - (tried.CrossQ * levelI), Square(tried.AcrossI - (tried.Apart * levelI)));
            T levelQ = T.All((1 - levels) / 2f);
            for (nint columnIndex = 0; columnIndex < levels; columnIndex++, levelQ += T.All(1))
            {
                ref Level<T> column = ref Unsafe.Add(ref small, columnIndex);
                (T restI, T restQ) = (rowI + (tried.CrossQ * levelQ), rowQ - (tried.CrossI * levelQ));
                T across = rowAcross + Square(tried.AcrossQ - (tried.Apart * levelQ));

                // The innermost levels keep their distances in registers. Those further out work them out twice.
                (T bestI, T bestQ) = (T.All(float.MaxValue), T.All(float.MaxValue));
                (Mirror<T> inner, Mirror<T> next) = (new(restI, restQ, T.All(0.5f)), new(restI, restQ, T.All(1.5f)));
                inner.Best(ref middle, 0, ref bestI, ref bestQ);
                if (half > 1)
                {
                    next.Best(ref middle, 1, ref bestI, ref bestQ);
                }

                T place = T.All(2.5f);
                for (nint step = 2; half > 2 && step < half; step++, place += T.All(1))
                {
                    new Mirror<T>(restI, restQ, place).Best(ref middle, step, ref bestI, ref bestQ);
                }

                T ofRow = T.AddStored(across, column.CostQ);
                T ofBoth = T.AddStored(ofRow, row.CostI);
                row.LeastI = T.Least(bestI + bestQ + ofRow, row.LeastI);
                column.LeastQ = T.Least(bestI + bestQ + T.AddStored(across, row.CostI), column.LeastQ);
                (T besideI, T besideQ) = (ofBoth + bestQ, ofBoth + bestI);
                inner.Offer(ref middle, 0, besideI, besideQ);
                if (half > 1)
                {
                    next.Offer(ref middle, 1, besideI, besideQ);
                }

                place = T.All(2.5f);
                for (nint step = 2; half > 2 && step < half; step++, place += T.All(1))
                {
                    new Mirror<T>(restI, restQ, place).Offer(ref middle, step, besideI, besideQ);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Square<T>(T value)
        where T : struct, IAxisLanes<T> => value * value;

    /// <summary>The squared distances to the large user's two levels at ± a place, on both axes.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Mirror<T>(T restI, T restQ, T place)
        where T : struct, IAxisLanes<T>
    {
        private readonly T _lowerI = Square(restI + place);
        private readonly T _upperI = Square(restI - place);
        private readonly T _lowerQ = Square(restQ + place);
        private readonly T _upperQ = Square(restQ - place);

        /// <summary>Lowers each axis's best score to that of either level, some steps from the middle.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Best(ref Level<T> middle, nint step, ref T bestI, ref T bestQ)
        {
            ref Level<T> lower = ref Unsafe.Subtract(ref middle, step + 1);
            ref Level<T> upper = ref Unsafe.Add(ref middle, step);
            bestI = T.Least(T.Least(T.AddStored(_lowerI, lower.CostI), T.AddStored(_upperI, upper.CostI)), bestI);
            bestQ = T.Least(T.Least(T.AddStored(_lowerQ, lower.CostQ), T.AddStored(_upperQ, upper.CostQ)), bestQ);
        }

        /// <summary>Offers both levels their own distance, plus the least that the other three axes add.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Offer(ref Level<T> middle, nint step, T besideI, T besideQ)
        {
            ref Level<T> lower = ref Unsafe.Subtract(ref middle, step + 1);
            ref Level<T> upper = ref Unsafe.Add(ref middle, step);
            lower.LeastI = T.Least(_lowerI + besideI, lower.LeastI);
            lower.LeastQ = T.Least(_lowerQ + besideQ, lower.LeastQ);
            upper.LeastI = T.Least(_upperI + besideI, upper.LeastI);
            upper.LeastQ = T.Least(_upperQ + besideQ, upper.LeastQ);
        }
    }

    /// <summary>One level of a user, counted from the most negative, on both axes.</summary>
    private struct Level<T>
        where T : struct
    {
        /// <summary>What the priors of its bits add.</summary>
        public T CostI;

        public T CostQ;

        /// <summary>The least metric of the points that have it, without that cost.</summary>
        public T LeastI;

        public T LeastQ;
    }
}
