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
        where TCoarse : struct, ICoarse
        where T : struct, ILanes<T> => Compute<TKernels, TCoarse, T>(input.Position, input.Factor1 * T.All(0.25f), ref llrs);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Compute<TKernels, TCoarse, T>(T position, T factor, ref Llrs<T> llrs)
        where TKernels : struct, IPairKernels
        where TCoarse : struct, ICoarse
        where T : struct, ILanes<T>
    {
        int bits = TKernels.Bits1 + TKernels.Bits2;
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
            int label = TCoarse.Label<TKernels>(level);
            for (int height = 0; height < bits; height++)
            {
                ref Likelihood<T> side = ref ((label >> height) & 1) == 0 ? ref zeros[height] : ref ones[height];
                side = side.Plus(node, factor);
                if (((level >> height) & 1) == 0)
                {
                    left[height] = node;
                    break;
                }

                node = node.Plus(left[height], factor);
            }
        }

        for (int height = 0; height < bits; height++)
        {
            int fromTop = bits - 1 - height;
            llrs[TCoarse.User == User.One ? fromTop : (fromTop + TKernels.Bits1) % bits] = zeros[height].LogRatio(ones[height], factor);
        }
    }

    /// <summary>The sum weight·exp(−factor·metric). The weight is at least 1 once a point is in, so no SNR underflows it.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Likelihood<T>(T metric, T weight)
        where T : struct, ILanes<T>
    {
        private readonly T _metric = metric;
        private readonly T _weight = weight;

        [MethodImpl(AggressiveInlining)]
        public Likelihood<T> Plus(Likelihood<T> other, T factor)
        {
            T nearer = T.Less(_metric, other._metric);
            T farther = LaneMaths.ExpOfNegative(T.Abs(_metric - other._metric) * factor);
            return new(
                T.Min(_metric, other._metric),
                T.Select(nearer, _weight, other._weight) + (T.Select(nearer, other._weight, _weight) * farther));
        }

        [MethodImpl(AggressiveInlining)]
        public T LogRatio(Likelihood<T> other, T factor) => ((other._metric - _metric) * factor) + T.Log(_weight / other._weight);
    }

    [InlineArray(12)]
    private struct Row<TItem>
    {
        private TItem _first;
    }
}
