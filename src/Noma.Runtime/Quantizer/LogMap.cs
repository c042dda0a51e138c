namespace Noma;

/// <summary>
/// Exact LLRs. Every bit is constant over aligned blocks of 2ᵏ levels, so one binary tree of likelihood sums serves
/// all bits, at three exponentials for each level of the axis.
/// </summary>
internal readonly struct LogMap : IMetric
{
    [MethodImpl(AggressiveInlining)]
    public static void Compute<TKernels, TCoarse, T>(SoftInput<T> input, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where T : struct, ILanes<T> =>
        Compute(input.Position, input.Gain1 * T.All(0.25f), TKernels.Bits1, TKernels.Bits2, typeof(TCoarse) == typeof(UserOne), ref llrs);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Compute<T>(T position, T gain, int bits1, int bits2, bool oneIsCoarse, ref Llrs<T> llrs)
        where T : struct, ILanes<T>
    {
        int bits = bits1 + bits2;
        int fineBits = oneIsCoarse ? bits2 : bits1;
        float edge = (1 << (bits - 1)) - 0.5f;
        T nearest = T.Floor(LaneMaths.Limit(position, edge)) + T.All(0.5f);

        // Each row is indexed by the height in the tree, which is the bit's place in the level.
        Unsafe.SkipInit(out Row<Likelihood<T>> left);
        Unsafe.SkipInit(out Row<Likelihood<T>> zeros);
        Unsafe.SkipInit(out Row<Likelihood<T>> ones);
        for (int height = 0; height < bits; height++)
        {
            zeros[height] = ones[height] = new(T.All(float.MaxValue), T.All(0));
        }

        for (int level = 0; level < 1 << bits; level++)
        {
            // The squared distance less that of the nearest point, in a form that does not cancel.
            T point = T.All(level - edge);
            var node = new Likelihood<T>((point - nearest) * (point - position + (nearest - position)), T.All(1));
            for (int height = 0; height < bits; height++)
            {
                // Labels are the level's inverted Gray code, but the fine user's code starts afresh at its top bit.
                int block = level >> height;
                int gray = height == fineBits - 1 ? block : block ^ (block >> 1);
                ref Likelihood<T> side = ref (gray & 1) == 1 ? ref zeros[height] : ref ones[height];
                side = side.Plus(node, gain);
                if ((block & 1) == 0)
                {
                    left[height] = node;
                    break;
                }

                node = node.Plus(left[height], gain);
            }
        }

        for (int height = 0; height < bits; height++)
        {
            int fromTop = bits - 1 - height;
            llrs[oneIsCoarse ? fromTop : (fromTop + bits1) % bits] = zeros[height].LogRatio(ones[height], gain);
        }
    }

    /// <summary>The sum weight·exp(−gain·metric). The weight is at least 1 once a point is in, so no SNR underflows it.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Likelihood<T>(T metric, T weight)
        where T : struct, ILanes<T>
    {
        private readonly T _metric = metric;
        private readonly T _weight = weight;

        [MethodImpl(AggressiveInlining)]
        public Likelihood<T> Plus(Likelihood<T> other, T gain)
        {
            T nearer = T.Less(_metric, other._metric);
            T factor = LaneMaths.ExpOfNegative(T.Abs(_metric - other._metric) * gain);
            return new(
                T.Min(_metric, other._metric),
                T.Select(nearer, _weight, other._weight) + (T.Select(nearer, other._weight, _weight) * factor));
        }

        [MethodImpl(AggressiveInlining)]
        public T LogRatio(Likelihood<T> other, T gain) => ((other._metric - _metric) * gain) + T.Log(_weight / other._weight);
    }

    [InlineArray(12)]
    private struct Row<TItem>
    {
        private TItem _first;
    }
}
