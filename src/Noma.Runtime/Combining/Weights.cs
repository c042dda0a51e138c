using System.Runtime.InteropServices;

namespace Noma;

/// <summary>Two weights for each antenna and position, in the caller's room. Each part of each has a row of its own, so that vectors load as they are.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct Weights(Span<Iq> room, int positions)
{
    private readonly ref float _first = ref Unsafe.As<Iq, float>(ref MemoryMarshal.GetReference(room));
    private readonly nuint _positions = (uint)positions;

    /// <summary>Gets a value indicating whether one position stands for all.</summary>
    public bool IsFlat => _positions == 1;

    [MethodImpl(AggressiveInlining)]
    public Phasor<T> Load<T>(int antenna, int output, nuint index)
        where T : struct, IAxisLanes<T>
    {
        ref float real = ref At(antenna, output, index);
        return new(Raw.Read<float, T>(ref real), Raw.Read<float, T>(ref Unsafe.Add(ref real, _positions)));
    }

    /// <summary>Loads the weight of the only position into every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public Phasor<T> Spread<T>(int antenna, int output)
        where T : struct, IAxisLanes<T> => Phasor<T>.All(Unsafe.As<float, Iq>(ref At(antenna, output, 0)));

    [MethodImpl(AggressiveInlining)]
    public void Store<T>(int antenna, int output, nuint index, Phasor<T> value)
        where T : struct, IAxisLanes<T>
    {
        ref float real = ref At(antenna, output, index);
        Raw.Write(ref real, value.I);
        Raw.Write(ref Unsafe.Add(ref real, _positions), value.Q);
    }

    [MethodImpl(AggressiveInlining)]
    private ref float At(int antenna, int output, nuint index) => ref Unsafe.Add(ref _first, ((uint)((4 * antenna) + (2 * output)) * _positions) + index);
}
