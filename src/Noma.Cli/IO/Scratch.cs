using Noma.Cli.Host;

namespace Noma.Cli.IO;

/// <summary>Files in the temporary folder, which go when they are closed.</summary>
internal static class Scratch
{
    public static FileStream Open() => new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    /// <summary>Has a new file filled, and gives it standing at its start.</summary>
    public static FileStream Fill(Action<FileStream> fill)
    {
        FileStream file = Open();
        try
        {
            fill(file);
            file.Position = 0;
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Copies the rest of a stream.</summary>
    public static FileStream CopyAside(this Stream stream, CancellationToken stop) => Fill(copy =>
    {
        byte[] buffer = new byte[1 << 16];
        while (stream.Fill(buffer, stop) is > 0 and int read)
        {
            copy.Append(buffer.AsSpan(0, read));
        }
    });

    /// <summary>Writes, and blames the temporary folder if that fails.</summary>
    public static void Append(this FileStream scratch, ReadOnlySpan<byte> bytes)
    {
        try
        {
            scratch.Write(bytes);
        }
        catch (Exception failure) when (Streams.FileFault(failure) is { } fault)
        {
            throw new RefusalException($"cannot write a scratch file in '{Path.GetTempPath()}', which {(OperatingSystem.IsWindows() ? "TMP" : "TMPDIR")} sets: {fault}");
        }
    }
}
