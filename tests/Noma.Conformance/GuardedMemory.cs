using System.Runtime.InteropServices;

namespace Noma.Conformance;

/// <summary>Spans that touch a page which cannot be read or written, so that one byte too far ends the process.</summary>
public sealed unsafe partial class GuardedMemory : IDisposable
{
    private const int Slots = 8;

    /// <summary>A multiple of every page size.</summary>
    private const int SlotBytes = 1 << 17;

    private const nuint TotalBytes = ((2 * Slots) + 1) * SlotBytes;

    private readonly byte* _start;
    private int _used;

    public GuardedMemory()
    {
        _start = OperatingSystem.IsWindows() ? VirtualAlloc(null, TotalBytes, 0x3000, 1) : Map(null, TotalBytes, 0, OperatingSystem.IsLinux() ? 0x22 : 0x1002, -1, 0);
        for (int slot = 0; slot < Slots; slot++)
        {
            bool opened = OperatingSystem.IsWindows() ? VirtualAlloc(Slot(slot), SlotBytes, 0x1000, 4) != null : Protect(Slot(slot), SlotBytes, 3) == 0;
            Expect.That(opened, () => "could not map guarded memory");
        }
    }

    /// <summary>Gets or sets a value indicating whether spans end at a guard page, or start after one.</summary>
    public bool AtEnd { get; set; }

    /// <summary>Copies values next to a guard page. The copy lasts for the next seven calls.</summary>
    public Span<T> Copy<T>(scoped ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var span = new Span<T>(Slot(_used++ % Slots) + (AtEnd ? SlotBytes - (values.Length * sizeof(T)) : 0), values.Length);
        values.CopyTo(span);
        return span;
    }

    /// <summary>Makes an output that is full of a wrong value.</summary>
    public Span<T> Output<T>(int length)
        where T : unmanaged
    {
        Span<T> span = Copy<T>(new T[length]);
        MemoryMarshal.AsBytes(span).Fill(0xFF);
        return span;
    }

    public void Dispose() => _ = OperatingSystem.IsWindows() ? VirtualFree(_start, 0, 0x8000) : Unmap(_start, TotalBytes);

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial byte* Map(byte* address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(byte* address, nuint length, int protection);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(byte* address, nuint length);

    [LibraryImport("kernel32")]
    private static partial byte* VirtualAlloc(byte* address, nuint length, int type, int protection);

    [LibraryImport("kernel32")]
    private static partial int VirtualFree(byte* address, nuint length, int type);

    private byte* Slot(int slot) => _start + (((2 * slot) + 1) * SlotBytes);
}
