using System.Runtime.InteropServices;

namespace Noma;

/// <summary>
/// Rows with a value for each subcarrier.
/// Each starts on a cache line, and is followed by padding that whole vectors and the longest lag may use.
/// </summary>
internal sealed class RowSet
{
    private const int Padding = 128;
    private const int Line = 8;

    private readonly Iq[] _memory;
    private readonly int _start;

    public RowSet(int count, int subcarriers)
    {
        (Subcarriers, Stride) = (subcarriers, (subcarriers + Padding + Line - 1) / Line * Line);
        _memory = GC.AllocateArray<Iq>((count * Stride) + Line, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & 63) / Unsafe.SizeOf<Iq>();
    }

    public int Subcarriers { get; }

    public int Stride { get; }

    public Span<Iq> this[int row] => _memory.AsSpan(_start + (row * Stride), Subcarriers);
}
