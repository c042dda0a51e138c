using System.Runtime.InteropServices;

namespace Noma;

/// <summary>Samples and priors to extrinsic LLRs: a tile is reduced as for a residual search, and its priors are laid beside the blocks.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct ExtrinsicPass<TKernels, TSample, TNoise, TLlr>(ExtrinsicJob<TSample, TNoise, TLlr> job) : ITilePass
    where TKernels : struct, IPairKernels
    where TNoise : struct, INoise, allows ref struct
{
    /// <summary>The tile of pairs from (16, 16) up. It keeps them off the widest vectors, whose room would not fit a small thread.</summary>
    private const int NarrowTile = 8;

    private readonly ExtrinsicJob<TSample, TNoise, TLlr> _job = job;

    public static int TileLength => IsLarge ? NarrowTile : Tiles.LengthWithin(Spare, FloatsPerSample);

    public static int RoomBytes => IsLarge ? (Spare + FloatsPerSample) * NarrowTile * sizeof(float) : Tiles.Bytes(Spare, FloatsPerSample);

    private static bool IsLarge => Spare > 96;

    private static int Spare
    {
        [MethodImpl(AggressiveInlining)]
        get => Math.Max(PriorSearch<TKernels>.Room, LlrOutput<TLlr>.Room);
    }

    private static int BlockVectors
    {
        [MethodImpl(AggressiveInlining)]
        get => ResidualSearch<TKernels, AntennaInput<TSample>>.BlockVectors;
    }

    private static int FloatsPerSample => BlockVectors + Sizes<TKernels>.Differences;

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(Tile tile, scoped ref T room)
        where T : struct, IAxisLanes<T>
    {
        ref T blocks = ref Unsafe.Add(ref room, Spare);
        ref T values = ref Unsafe.Add(ref blocks, BlockVectors * tile.BlockCount<T>());
        new ResidualSearch<TKernels, AntennaInput<TSample>>(_job.Input).Reduce(tile, forDifferences: false, ref blocks);
        Transpose(tile, _job.Prior1, TKernels.Bits1, ref values);
        Transpose(tile, _job.Prior2, TKernels.Bits2, ref Unsafe.Add(ref values, 2 * TKernels.Bits1));
        Finish(tile, ref blocks, ref values, ref room);
    }

    /// <summary>Gathers the priors of each bit's I and Q from a block's samples: floats as samples of their own, and bytes as [I Q 0 0].</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Transpose<T>(Tile tile, ReadOnlySpan<TLlr> priors, nint bits, ref T values)
        where T : struct, IAxisLanes<T>
    {
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            for (nint bit = 0; bit < bits; bit++)
            {
                ref T pairs = ref Unsafe.Add(ref values, 2 * bit);
                if (priors.IsEmpty)
                {
                    pairs = Unsafe.Add(ref pairs, 1) = default;
                    continue;
                }

                ref TLlr prior = ref Raw.At(priors, 2 * ((index * (nuint)bits) + (nuint)bit));
                for (nint sample = 0; sample < Tile.Width<T>(); sample++)
                {
                    if (typeof(TLlr) == typeof(float))
                    {
                        Raw.Write(ref Unsafe.Add(ref Unsafe.As<T, Iq>(ref pairs), sample), Raw.Read<TLlr, ulong>(ref Unsafe.Add(ref prior, 2 * bits * sample)));
                    }
                    else
                    {
                        Unsafe.Add(ref Unsafe.As<T, int>(ref pairs), sample) = Raw.Read<TLlr, ushort>(ref Unsafe.Add(ref prior, 2 * bits * sample));
                    }
                }
            }

            values = ref Unsafe.Add(ref values, Sizes<TKernels>.Differences);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    /// <summary>Parts a user's gathered priors into I and Q, in the unit of the metrics.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Part<T>(ref T values, int bits, T factor)
        where T : struct, IAxisLanes<T>
    {
        T inverse = T.All(typeof(TLlr) == typeof(float) ? 1 : 1f / (1 << 24)) / factor;
        for (int bit = 0; bit < bits; bit++, values = ref Unsafe.Add(ref values, 2))
        {
            Phasor<T> prior = typeof(TLlr) == typeof(float)
                ? Phasor<T>.Load<Iq>(MemoryMarshal.CreateSpan(ref Unsafe.As<T, Iq>(ref values), 0), 0)
                : new(T.ToFloats(values << 24), T.ToFloats((values & T.AllWords(0xFF00)) << 16));
            values = PriorSearch<TKernels>.Limited(prior.I * inverse);
            Unsafe.Add(ref values, 1) = PriorSearch<TKernels>.Limited(prior.Q * inverse);
        }
    }

    /// <summary>Finds where a block's LLRs go. Those of a user who is skipped go to the block, which has served.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Span<TLlr> Destination<T>(Span<TLlr> llrs, nuint index, int bits, ref T block) =>
        MemoryMarshal.CreateSpan(ref llrs.IsEmpty ? ref Unsafe.As<T, TLlr>(ref block) : ref Raw.At(llrs, index * 2 * (uint)bits), 0);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Finish<T>(Tile tile, scoped ref T block, scoped ref T values, scoped ref T spare)
        where T : struct, IAxisLanes<T>
    {
        TNoise noise = _job.Noise;
        Invariants<T> prepared = noise.Prepare(T.All(1), _job.Scales.Times(1f / 16), float.MaxValue);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Invariants<T> factors = Sizes<TKernels>.Reorder(noise.Factors(T.All(1), noise.VarianceOfEach<T>(index), prepared, float.MaxValue));
            factors = Sizes<TKernels>.Reorder(ResidualSearch<TKernels, AntennaInput<TSample>>.FactorsOfSmallTrials(ref block, factors.First, factors.Second));
            Part(ref values, TKernels.Bits1, factors.First);
            Part(ref Unsafe.Add(ref values, 2 * TKernels.Bits1), TKernels.Bits2, factors.Second);
            PriorSearch<TKernels>.Differences(ResidualSearch<TKernels, AntennaInput<TSample>>.SmallTrials(ref block), ref values, ref spare);
            new LlrOutput<TLlr>(Destination(_job.Output.One, index, TKernels.Bits1, ref block), Destination(_job.Output.Two, index, TKernels.Bits2, ref block))
                .StoreAxes<TKernels, T>(0, ref values, factors.First, factors.Second, ref spare);
            block = ref Unsafe.Add(ref block, BlockVectors);
            values = ref Unsafe.Add(ref values, Sizes<TKernels>.Differences);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
