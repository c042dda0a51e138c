namespace Noma.Cli;

internal static class Streams
{
    /// <summary>Fills a buffer, or reads to the end. A pipe may stay silent for ever, so Ctrl-C does not wait for it.</summary>
    public static int Fill(this Stream stream, Memory<byte> buffer, CancellationToken stop)
    {
        int read = stream.CanSeek
            ? stream.ReadAtLeast(buffer.Span, buffer.Length, throwOnEndOfStream: false)
            : Task.Run(() => stream.ReadAtLeast(buffer.Span, buffer.Length, throwOnEndOfStream: false), stop).WaitAsync(stop).GetAwaiter().GetResult();
        stop.ThrowIfCancellationRequested();
        return read;
    }
}
