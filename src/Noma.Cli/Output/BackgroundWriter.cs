using System.Runtime.InteropServices;

namespace Noma.Cli.Output;

/// <summary>Collects one user's results in large pieces, and writes each while the next is being filled.</summary>
/// <param name="stream">The file, or null to throw the results away.</param>
/// <param name="limit">The bytes after which the rest is dropped.</param>
internal sealed class BackgroundWriter(Stream? stream, long limit) : IDisposable
{
    private const int PieceBytes = 1 << 20;

    private byte[] _filling = [];
    private byte[] _writing = [];
    private int _filled;
    private Task _pending = Task.CompletedTask;

    /// <summary>Gets the bytes accepted so far.</summary>
    public long Length { get; private set; }

    /// <summary>Gives room for elements, which the caller fills before its next call.</summary>
    public Span<T> Next<T>(int count)
        where T : unmanaged
    {
        int bytes = count * Marshal.SizeOf<T>();
        if (_filled + bytes > _filling.Length)
        {
            Flush();
            _filling = _filling.Length < bytes ? new byte[Math.Max(bytes, PieceBytes)] : _filling;
        }

        Span<byte> room = _filling.AsSpan(_filled, bytes);
        int kept = (int)Math.Min(bytes, limit - Length);
        Length += kept;
        _filled += stream is null ? 0 : kept;
        return MemoryMarshal.Cast<byte, T>(room);
    }

    public void Finish()
    {
        Flush();
        _pending.GetAwaiter().GetResult();
    }

    /// <summary>Waits, so that the stream is not closed under a write. <see cref="Finish"/> is what reports a failed one.</summary>
    public void Dispose() => Task.WaitAny(_pending);

    private void Flush()
    {
        _pending.GetAwaiter().GetResult();
        (_filling, _writing) = (_writing, _filling);
        _pending = _filled == 0 ? Task.CompletedTask : stream!.WriteAsync(_writing, 0, _filled);
        _filled = 0;
    }
}
