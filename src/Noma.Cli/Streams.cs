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

    /// <summary>Reads some bytes, or gives null if the stream ends first.</summary>
    public static byte[]? Take(this Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        return stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count ? bytes : null;
    }

    /// <summary>Gives the first bytes of a file or a <see cref="Pipe"/>, and leaves them to be read again.</summary>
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
            stream.Position = 0;
        }

        return head;
    }

    /// <summary>Opens an empty file in the temporary folder, which goes when it is closed.</summary>
    public static FileStream Scratch() => new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    /// <summary>Copies the rest of a stream to a scratch file, which stands at its start.</summary>
    public static FileStream CopyAside(this Stream stream, CancellationToken stop)
    {
        FileStream copy = Scratch();
        try
        {
            byte[] buffer = new byte[1 << 16];
            while (stream.Fill(buffer, stop) is > 0 and int read)
            {
                copy.Write(buffer, 0, read);
            }

            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }
}
