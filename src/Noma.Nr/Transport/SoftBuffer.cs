using System.Runtime.InteropServices;

namespace Noma.Nr;

/// <summary>One HARQ process, in the caller's memory. All zeros is a block of which nothing has been received.</summary>
/// <remarks>
/// It starts with a stamp of the format. Each code block then has a state, and its circular buffer of summed LLRs.
/// The state is how far into that buffer LLRs have been added, or <see cref="Passed"/>, and then the block's bytes lie there instead.
/// </remarks>
internal readonly ref struct SoftBuffer
{
    public const int Passed = -1;

    private readonly Span<sbyte> _memory;
    private readonly int _circle;
    private readonly long _stamp;

    public SoftBuffer(in TransportFormat format, Span<sbyte> soft)
    {
        _memory = soft[..Require.Room<sbyte>(soft, Length(format), nameof(soft)).Length];
        _circle = format.CircleLength;
        _stamp = Stamp(format);
        long found = MemoryMarshal.Read<long>(MemoryMarshal.AsBytes(soft));
        bool fits = found == 0 || found == _stamp;
        for (int block = 0; block < format.CodeBlocks; block++)
        {
            fits &= found == 0 ? this[block] == 0 : this[block] >= Passed && this[block] <= format.CircleLength;
        }

        Require.That(fits, nameof(soft), "The soft buffer holds a block of another size, base graph or buffer limit. Clear it for each new block.");
    }

    /// <summary>Gets or sets a code block's state.</summary>
    public int this[int block]
    {
        get => MemoryMarshal.Read<int>(MemoryMarshal.AsBytes(Slot(block)));
        set
        {
            MemoryMarshal.Write(MemoryMarshal.AsBytes(_memory), _stamp);
            MemoryMarshal.Write(MemoryMarshal.AsBytes(Slot(block)), value);
        }
    }

    public static int Length(in TransportFormat format) => sizeof(long) + (format.CodeBlocks * (sizeof(int) + format.CircleLength));

    public Span<sbyte> Llrs(int block) => Slot(block)[sizeof(int)..];

    public Span<byte> Bytes(int block) => MemoryMarshal.AsBytes(Llrs(block));

    public void Store(int block, ReadOnlySpan<sbyte> llrs)
    {
        llrs.CopyTo(Llrs(block));
        this[block] = llrs.Length;
    }

    public void Clear() => _memory.Clear();

    private static long Stamp(in TransportFormat format) => ((long)format.BlockBits << 32) | (long)((format.BufferBits << 2) | format.Code.BaseGraph);

    private Span<sbyte> Slot(int block) => _memory.Slice(sizeof(long) + (block * (sizeof(int) + _circle)), sizeof(int) + _circle);
}
