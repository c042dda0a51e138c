namespace Noma.Cli.IO;

/// <summary>Input that cannot seek. Bytes can be put back, and Ctrl-C ends it as if its writer had closed it.</summary>
internal sealed class Pipe(Stream inner, CancellationToken stop) : Stream
{
    private ReadOnlyMemory<byte> _unread;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Puts back the last bytes that were read.</summary>
    public void Unread(ReadOnlySpan<byte> bytes) => _unread = (byte[])[.. bytes, .. _unread.Span];

    /// <summary>Fills a buffer, or reads to the end. A pipe may stay silent for ever, so Ctrl-C does not wait for it.</summary>
    public int Fill(Memory<byte> buffer)
    {
        int filled = Math.Min(buffer.Length, _unread.Length);
        _unread[..filled].CopyTo(buffer);
        _unread = _unread[filled..];
        try
        {
            Task.Run(ReadOn, stop).WaitAsync(stop).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            // What has arrived counts.
        }

        return Volatile.Read(ref filled);

        void ReadOn()
        {
            while (filled < buffer.Length && !stop.IsCancellationRequested && inner.Read(buffer.Span[filled..]) is > 0 and int read)
            {
                Interlocked.Add(ref filled, read);
            }
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Fill(buffer.AsMemory(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
