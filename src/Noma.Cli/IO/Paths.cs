using Noma.Cli.Host;

namespace Noma.Cli.IO;

internal static class Paths
{
    /// <summary>Makes a path absolute and follows every symbolic link in it, so that two names of one file compare equal.</summary>
    public static string Real(string path) => IsWindowsDevice(path) ? Path.GetFullPath(path) : Follow(Path.GetFullPath(path), 40);

    /// <summary>
    /// Tells whether a path names NUL, CON, a named pipe or the like.
    /// They have no folder, and File.Exists denies them or takes a pipe's one connection.
    /// </summary>
    public static bool IsWindowsDevice(string path) => OperatingSystem.IsWindows() && Path.GetFullPath(path) is ['\\', '\\', _, '\\', ..] full
        && (full is [_, _, '.', _, _, not ':', ..] || full.AsSpan(4).StartsWith(@"pipe\", StringComparison.OrdinalIgnoreCase));

    /// <summary>Tells whether a path names a file by its descriptor, as /dev/fd/3 does.</summary>
    public static bool IsDescriptor(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && Real(folder) == Real("/dev/fd");

    /// <summary>Opens an input, and says in plain words why not.</summary>
    public static FileStream OpenRead(string path, string what) =>
        IsWindowsDevice(path) ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0)
        : Directory.Exists(path) ? throw new RefusalException($"{what} '{path}' is a folder.")
        : !File.Exists(path) ? throw new RefusalException($"{what} '{path}' is missing.")
        : new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan);

    private static string Follow(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        folder = Follow(folder, linksLeft);
        path = Path.Join(folder, Path.GetFileName(path));
        return new FileInfo(path).LinkTarget is not { } link ? path
            : linksLeft > 0 ? Follow(Path.GetFullPath(link, folder), linksLeft - 1)
            : throw new RefusalException($"'{path}' is a loop of symbolic links.");
    }
}
