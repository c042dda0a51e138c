namespace Noma.CompilerServices;

/// <summary>
/// <b>What serves code from release 1.0.0</b>, beside <see cref="KernelDefaults"/>: the joint searches as plain loops.
/// They try the small user and slice the large one.
/// </summary>
internal static class SearchDefaults<TKernels>
    where TKernels : struct, IPairKernels
{
    private static int LargeBits
    {
        [MethodImpl(AggressiveInlining)]
        get => TKernels.Bits1 >= TKernels.Bits2 ? TKernels.Bits1 : TKernels.Bits2;
    }

    private static int SmallBits
    {
        [MethodImpl(AggressiveInlining)]
        get => TKernels.Bits1 + TKernels.Bits2 - LargeBits;
    }

    private static int Levels
    {
        [MethodImpl(AggressiveInlining)]
        get => 1 << SmallBits;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Point<T>(in Reduced<T> small, out T bestI, out T bestQ)
        where T : struct, IWordLanes<T>
    {
        (T lowest, T least) = (T.All((1 - Levels) / 2f), T.All(float.MaxValue));
        (T levelI, T foundI, T foundQ) = (lowest, lowest, lowest);
        for (int row = 0; row < Levels; row++, levelI += T.All(1))
        {
            (T rowI, T rowQ, T acrossI) = (small.I - (small.CrossI * levelI), small.Q - (small.CrossQ * levelI), small.AcrossI - (small.Apart * levelI));
            (T before, T levelQ) = (least, lowest);
            acrossI *= acrossI;
            for (int column = 0; column < Levels; column++, levelQ += T.All(1))
            {
                (T missI, T missQ, T acrossQ) = (Miss(rowI + (small.CrossQ * levelQ)), Miss(rowQ - (small.CrossI * levelQ)), small.AcrossQ - (small.Apart * levelQ));
                T metric = (missI * missI) + (missQ * missQ) + (acrossI + (acrossQ * acrossQ));
                foundQ = T.IfLess(metric, least, levelQ, foundQ);
                least = T.Min(metric, least);
            }

            foundI = T.IfLess(least, before, levelI, foundI);
        }

        (bestI, bestQ) = (foundI, foundQ);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Differences<T>(in Reduced<T> small, ref T room, ref T differences)
        where T : struct, IWordLanes<T>
    {
        // Each axis has the small user's least metric at each level, and then the large user's with each bit 0 and 1.
        ref T roomQ = ref Unsafe.Add(ref room, Levels + (2 * LargeBits));
        Clear(ref room, 2 * (Levels + (2 * LargeBits)));
        T levelI = T.All((1 - Levels) / 2f);
        for (int row = 0; row < Levels; row++, levelI += T.All(1))
        {
            (T rowI, T rowQ, T acrossI) = (small.I - (small.CrossI * levelI), small.Q - (small.CrossQ * levelI), small.AcrossI - (small.Apart * levelI));
            T levelQ = T.All((1 - Levels) / 2f);
            for (int column = 0; column < Levels; column++, levelQ += T.All(1))
            {
                (T restI, T restQ, T acrossQ) = (rowI + (small.CrossQ * levelQ), rowQ - (small.CrossI * levelQ), small.AcrossQ - (small.Apart * levelQ));
                (T missI, T missQ) = (Miss(restI), Miss(restQ));
                T metric = (missI * missI) + (missQ * missQ) + ((acrossI * acrossI) + (acrossQ * acrossQ));
                Offer(row, restI, T.All(0), metric, ref room);
                Offer(column, restQ, T.All(0), metric, ref roomQ);
            }
        }

        Finish(ref room, ref differences);
        Finish(ref roomQ, ref Unsafe.Add(ref differences, 1));
    }

    [MethodImpl(AggressiveInlining)]
    public static T Level<T>(T inside, T beyond, T cross)
        where T : struct, IWordLanes<T>
    {
        (T level, T least) = (T.All((1 - Levels) / 2f), T.All(float.MaxValue));
        T best = level;
        for (int index = 0; index < Levels; index++, level += T.All(1))
        {
            T miss = Miss(inside - (cross * level));
            T metric = miss * (miss + beyond);
            best = T.IfLess(metric, least, level, best);
            least = T.Min(metric, least);
        }

        return best;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void AxisDifferences<T>(in T inside, in T beyond, in T cross, ref T room, ref T differences)
        where T : struct, IWordLanes<T>
    {
        Clear(ref room, Levels + (2 * LargeBits));
        T level = T.All((1 - Levels) / 2f);
        for (int index = 0; index < Levels; index++, level += T.All(1))
        {
            T rest = inside - (cross * level);
            T miss = Miss(rest);
            Offer(index, rest, beyond, miss * (miss + beyond), ref room);
        }

        Finish(ref room, ref differences);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Clear<T>(ref T room, int count)
        where T : struct, IWordLanes<T>
    {
        for (int index = 0; index < count; index++)
        {
            Unsafe.Add(ref room, index) = T.All(float.MaxValue);
        }
    }

    /// <summary>Finds the offset from the large user's nearest level. Each fold halves the constellation.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Miss<T>(T rest)
        where T : struct, IWordLanes<T>
    {
        T half = T.All((1 << LargeBits) / 4f);
        for (int bit = 0; bit < LargeBits; bit++, half *= T.All(0.5f))
        {
            rest = T.Abs(rest) - half;
        }

        return rest;
    }

    /// <summary>Offers a metric to the small user's level, and to each bit of the large user, plus the cost of flipping it.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Offer<T>(int level, T rest, T beyond, T metric, ref T room)
        where T : struct, IWordLanes<T>
    {
        Unsafe.Add(ref room, level) = T.Min(metric, Unsafe.Add(ref room, level));
        ref T least = ref Unsafe.Add(ref room, Levels);
        T run = T.All((1 << LargeBits) / 2f);
        for (int bit = 0; bit < LargeBits; bit++, least = ref Unsafe.Add(ref least, 2))
        {
            T away = T.Abs(rest);
            T whole = T.Floor(T.Min(away, run - T.All(1)));
            T flipped = metric + ((whole + T.All(1)) * (away + away + beyond - whole));
            least = T.Min(T.IfLess(rest, T.All(0), flipped, metric), least);
            Unsafe.Add(ref least, 1) = T.Min(T.IfLess(rest, T.All(0), metric, flipped), Unsafe.Add(ref least, 1));
            run *= T.All(0.5f);
            rest = run - away;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Finish<T>(ref T room, ref T differences)
        where T : struct, IWordLanes<T>
    {
        (int largeSlot, int smallSlot) = TKernels.Bits1 >= TKernels.Bits2 ? (0, TKernels.Bits1) : (TKernels.Bits1, 0);
        for (int bit = 0; bit < LargeBits; bit++)
        {
            Unsafe.Add(ref differences, 2 * (largeSlot + bit)) = Unsafe.Add(ref room, Levels + (2 * bit) + 1) - Unsafe.Add(ref room, Levels + (2 * bit));
        }

        for (int bit = 0; bit < SmallBits; bit++)
        {
            (T zero, T one) = (T.All(float.MaxValue), T.All(float.MaxValue));
            for (int level = 0; level < Levels; level++)
            {
                T metric = Unsafe.Add(ref room, level);
                (zero, one) = ((Pam.Label(level, Levels) >> (SmallBits - 1 - bit)) & 1) == 0 ? (T.Min(metric, zero), one) : (zero, T.Min(metric, one));
            }

            Unsafe.Add(ref differences, 2 * (smallSlot + bit)) = one - zero;
        }
    }
}
