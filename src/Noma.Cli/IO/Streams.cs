namespace Noma.Cli.IO;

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

    /// <summary>Reads some bytes, or gives null if the stream ends first.</summary>
    public static byte[]? Take(this Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        return stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count ? bytes : null;
    }

    /// <summary>Gives the next bytes of a file or a <see cref="Pipe"/>, and leaves them to be read again.</summary>
    public static byte[] Peek(this Stream stream, int count)
    {
        byte[] head = new byte[count];
        head = head[..stream.ReadAtLeast(head, count, throwOnEndOfStream: false)];
        if (stream is Pipe pipe)
        {
            pipe.Unread(head);
        }
        else
        {
            stream.Position -= head.Length;
        }

        return head;
    }

    /// <summary>Steps over some bytes of a file or a <see cref="Pipe"/>, and counts those that were there.</summary>
    public static long Skip(this Stream stream, long count = long.MaxValue)
    {
        if (stream.CanSeek)
        {
            count = Math.Min(count, stream.Length - stream.Position);
            stream.Position += count;
            return count;
        }

        (byte[] buffer, long left) = (new byte[Math.Min(count, 1 << 16)], count);
        while (left > 0 && stream.Read(buffer, 0, (int)Math.Min(left, buffer.Length)) is > 0 and int read)
        {
            left -= read;
        }

        return count - left;
    }

    /// <summary>
    /// Tells a failure of the system's files from a fault in the tool. .NET reports a write past the limit on a file's size as a bad argument.
    /// </summary>
    public static string? FileFault(Exception failure) => failure switch
    {
        IOException or UnauthorizedAccessException => failure.Message,
        ArgumentOutOfRangeException when failure.Message.Contains("too large for the file system") => "a file would pass the size limit of its file system or of this process.",
        _ => null,
    };
}
