namespace Noma.Benchmarks;

/// <summary>Pinned memory that starts on a cache line, so that a result does not depend on where the heap put an array.</summary>
internal sealed unsafe class AlignedBuffer<T>
    where T : unmanaged
{
    private readonly byte[] _memory;

    public AlignedBuffer(int length, Func<T>? next = null)
    {
        _memory = GC.AllocateArray<byte>((length * sizeof(T)) + 64, pinned: true);
        Length = length;
        fixed (byte* first = _memory)
        {
            Start = first + (-(nint)first & 63);
        }

        foreach (ref T element in Span)
        {
            element = next is null ? default : next();
        }
    }

    public void* Start { get; }

    public int Length { get; }

    public Span<T> Span => new(Start, Length);
}
