namespace Noma;

/// <summary>
/// Finds the weights and the combined gains of positions that share a covariance LLᴴ. It factors L⁻¹[g₁ g₂] = QT, and the weights
/// are L⁻ᴴQ. Each step works in place, in the weights' own room.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct WeightPass(
    ReadOnlySpan<Iq> gains1, ReadOnlySpan<Iq> gains2, int antennas, ReadOnlySpan<Iq> factor, Weights weights, Span<Iq> combined1, Span<Iq> combined2) : ITilePass
{
    /// <summary>The least energy whose root and its inverse are safe. Below it, a user is absent.</summary>
    private const float LeastEnergy = 1e-30f;

    /// <summary>The share of user 2's energy that must lie across user 1's gains. Less is rounding, and the gains are parallel.</summary>
    private const float LeastAcross = 1e-11f;

    private readonly ReadOnlySpan<Iq> _gains1 = gains1;
    private readonly ReadOnlySpan<Iq> _gains2 = gains2;
    private readonly ReadOnlySpan<Iq> _factor = factor;
    private readonly Weights _weights = weights;
    private readonly Span<Iq> _combined1 = combined1;
    private readonly Span<Iq> _combined2 = combined2;

    public static int TileLength => 256;

    public static int RoomBytes => 0;

    private nuint Positions => (uint)_combined1.Length / 2;

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Run<T>(Tile tile, scoped ref T room)
        where T : struct, IAxisLanes<T>
    {
        (nuint index, nuint last) = tile.Blocks<T>();
        do
        {
            Whiten<T>(index);
            Orthogonalise(index, out T inverse1, out T inverse2);
            Unwhiten(index, inverse1, inverse2);
        }
        while (Sweep.Advance(ref index, Tile.Width<T>(), last));
    }

    [MethodImpl(AggressiveInlining)]
    private Phasor<T> Entry<T>(int row, int column)
        where T : struct, IAxisLanes<T> => Phasor<T>.All(Raw.At(_factor, (uint)((row * antennas) + column)));

    /// <summary>Solves L·u = g for both users, from the first antenna down.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Whiten<T>(nuint index)
        where T : struct, IAxisLanes<T>
    {
        Weights weights = _weights;
        for (int row = 0; row < antennas; row++)
        {
            nuint place = ((uint)row * Positions) + index;
            (Phasor<T> one, Phasor<T> two) = (Phasor<T>.LoadGains(_gains1, antennas, row, place), Phasor<T>.LoadGains(_gains2, antennas, row, place));
            for (int column = 0; column < row; column++)
            {
                Phasor<T> entry = Entry<T>(row, column);
                one -= entry * weights.Load<T>(column, 0, index);
                two -= entry * weights.Load<T>(column, 1, index);
            }

            T inverse = Entry<T>(row, row).I;
            weights.Store(row, 0, index, one * inverse);
            weights.Store(row, 1, index, two * inverse);
        }
    }

    /// <summary>Leaves the two directions of Q, with the inverses of their lengths, and stores T.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Orthogonalise<T>(nuint index, out T inverse1, out T inverse2)
        where T : struct, IAxisLanes<T>
    {
        Weights weights = _weights;
        (T energy1, T energy2, Phasor<T> cross) = (default, default, default);
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            (Phasor<T> one, Phasor<T> two) = (weights.Load<T>(antenna, 0, index), weights.Load<T>(antenna, 1, index));
            (energy1, energy2, cross) = (energy1 + one.Energy, energy2 + two.Energy, cross + one.Match(two));
        }

        // Where user 1 is absent, user 2 gives the first direction. The comparisons let a NaN through to the gains.
        T isAbsent = T.Less(energy1, T.All(LeastEnergy));
        T lead = T.Select(isAbsent, energy2, energy1);
        inverse1 = T.IfLess(lead, T.All(LeastEnergy), default, T.All(1) / T.Sqrt(lead));
        cross = new Phasor<T>(T.Select(isAbsent, energy2, cross.I), T.Select(isAbsent, default, cross.Q)) * inverse1;
        (Phasor<T> along, T across) = (cross * inverse1, default);
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            (Phasor<T> one, Phasor<T> two) = (weights.Load<T>(antenna, 0, index), weights.Load<T>(antenna, 1, index));
            one = new(T.Select(isAbsent, two.I, one.I), T.Select(isAbsent, two.Q, one.Q));
            two -= one * along;
            across += two.Energy;
            weights.Store(antenna, 0, index, one);
            weights.Store(antenna, 1, index, two);
        }

        inverse2 = T.IfLess(across, (energy2 * T.All(LeastAcross)) + T.All(LeastEnergy), default, T.All(1) / T.Sqrt(across));
        T.StoreAxes(T.Select(isAbsent, default, energy1 * inverse1), default, ref Raw.At(_combined1, index));
        T.StoreAxes(default, default, ref Raw.At(_combined1, Positions + index));
        T.StoreAxes(cross.I, cross.Q, ref Raw.At(_combined2, index));
        T.StoreAxes(across * inverse2, default, ref Raw.At(_combined2, Positions + index));
    }

    /// <summary>Solves Lᴴ·w = q for both directions, from the last antenna up.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Unwhiten<T>(nuint index, in T inverse1, in T inverse2)
        where T : struct, IAxisLanes<T>
    {
        Weights weights = _weights;
        for (int column = antennas - 1; column >= 0; column--)
        {
            (Phasor<T> one, Phasor<T> two) = (weights.Load<T>(column, 0, index) * inverse1, weights.Load<T>(column, 1, index) * inverse2);
            for (int row = antennas - 1; row > column; row--)
            {
                Phasor<T> entry = Entry<T>(row, column);
                one -= entry.Match(weights.Load<T>(row, 0, index));
                two -= entry.Match(weights.Load<T>(row, 1, index));
            }

            T inverse = Entry<T>(column, column).I;
            weights.Store(column, 0, index, one * inverse);
            weights.Store(column, 1, index, two * inverse);
        }
    }
}
