namespace Noma.Loops;

/// <summary>A run of samples that is short enough for its intermediate results to stay in the first cache.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Tile(int start, int length)
{
    public readonly int Start = start;
    public readonly int Length = length;

    /// <summary>Finds where the first and the last block start, for <see cref="Sweep.Advance"/>. The tile is at least one block long.</summary>
    [MethodImpl(AggressiveInlining)]
    public (nuint First, nuint Last) Blocks<T>()
        where T : struct, IAxisLanes<T> => ((uint)Start, (uint)(Start + Length) - Width<T>());

    [MethodImpl(AggressiveInlining)]
    public nint BlockCount<T>()
        where T : struct, IAxisLanes<T> => (nint)(((uint)Length + Width<T>() - 1) / Width<T>());

    /// <summary>Counts the samples in a block.</summary>
    [MethodImpl(AggressiveInlining)]
    public static uint Width<T>()
        where T : struct, IAxisLanes<T> => (uint)Unsafe.SizeOf<T>() / sizeof(float);
}
