namespace Noma;

/// <summary>The samples of all antennas to the two outputs wᴴy, one after the other.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct CombinePass<TSample>(ReadOnlySpan<TSample> samples, int stride, int antennas, Weights weights, Span<Iq> combined) : ITilePass
{
    private readonly ReadOnlySpan<TSample> _samples = samples;
    private readonly Weights _weights = weights;
    private readonly Span<Iq> _combined = combined;

    public static int TileLength => 1 << 20;

    public static int RoomBytes => 0;

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Run<T>(Tile tile, scoped ref T room)
        where T : struct, IAxisLanes<T>
    {
        // Copies cannot be changed by the stores, so they stay in registers.
        ReadOnlySpan<TSample> input = _samples;
        Weights weights = _weights;
        Span<Iq> output = _combined;
        (int count, nuint step) = (antennas, (uint)stride);
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            (Phasor<T> first, Phasor<T> second, nuint place) = (default, default, index);
            for (int antenna = 0; antenna < count; antenna++, place += step)
            {
                var sample = Phasor<T>.Load(input, place);
                (Phasor<T> one, Phasor<T> two) = weights.IsFlat
                    ? (weights.Spread<T>(antenna, 0), weights.Spread<T>(antenna, 1))
                    : (weights.Load<T>(antenna, 0, index), weights.Load<T>(antenna, 1, index));
                first += one.Match(sample);
                second += two.Match(sample);
            }

            T.StoreAxes(first.I, first.Q, ref Raw.At(output, index));
            T.StoreAxes(second.I, second.Q, ref Raw.At(output, ((uint)output.Length / 2) + index));
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }
}
