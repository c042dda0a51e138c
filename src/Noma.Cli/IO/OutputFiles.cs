using System.Text;
using Noma.Cli.Host;

namespace Noma.Cli.IO;

/// <summary>
/// The files that one command writes. Each is written under a temporary name beside its target, and all are moved into
/// place at the end. So a failure leaves nothing half written, and no existing file is harmed.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private readonly List<(Stream Stream, string? Temporary, string Target)> _files = [];
    private readonly Dictionary<string, string> _taken = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    /// <summary>Starts a set of outputs, none of which may be one of the inputs. - is standard input.</summary>
    public OutputFiles(params IEnumerable<string> inputs)
    {
        foreach (string input in inputs)
        {
            _taken[Paths.Real(input == "-" ? "/dev/stdin" : input)] = "an input";
        }
    }

    /// <summary>Opens the file that an option names.</summary>
    public Stream Create(string option, string path)
    {
        try
        {
            string target = Paths.Real(path);
            if (!Paths.IsWindowsDevice(path) && (Directory.Exists(target) || Path.EndsInDirectorySeparator(path)))
            {
                throw RefusalException.Option(option, $"'{path}' is a folder.");
            }

            if (OpenSpecial(path, target) is { } special)
            {
                _files.Add((special, null, target));
                return special;
            }

            // A file that the shell has opened would be replaced under it, with all that it held.
            if (Array.Find(["/dev/stdout", "/dev/stderr"], stream => Paths.Real(stream) == target) is { } standard)
            {
                throw RefusalException.Option(option, $"'{path}' is also the file behind {standard}, which carries the report or the warnings.");
            }

            if (Paths.IsDescriptor(path) && new FileInfo(target) is { Exists: true, Length: > 0 })
            {
                throw RefusalException.Option(option, $"'{path}' is an open file that is not empty, and it would be replaced. Give its name to replace it.");
            }

            if (!_taken.TryAdd(target, $"the output of {option}"))
            {
                throw RefusalException.Option(option, $"'{path}' is also {_taken[target]}.");
            }

            if (Path.GetFileName(target).AsSpan().ContainsAny(Path.GetInvalidFileNameChars()))
            {
                throw RefusalException.Option(option, $"'{path}' holds a character that this system forbids in a name.");
            }

            string temporary = Beside(target);
            _files.Add((new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0), temporary, target));
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            return _files[^1].Stream;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"{option}: cannot write '{path}': {(failure is DirectoryNotFoundException ? "its folder does not exist." : failure.Message)}");
        }
    }

    public void WriteText(string option, string path, string text) => Create(option, path).Write(Encoding.UTF8.GetBytes(text));

    /// <summary>Drops one file, so that its target stays as it was.</summary>
    public void Withdraw(Stream stream)
    {
        int index = _files.FindIndex(file => file.Stream == stream);
        Discard(_files[index]);
        _files.RemoveAt(index);
    }

    public void Commit()
    {
        _files.ForEach(file => file.Stream.Dispose());
        Place([.. _files.Where(file => file.Temporary is not null).Select(file => (file.Temporary!, file.Target))]);
        _files.Clear();
    }

    public void Dispose() => _files.ForEach(Discard);

    private static string Beside(string target) => Path.Combine(Path.GetDirectoryName(target)!, $".noma-{Path.GetRandomFileName()}.tmp");

    /// <summary>Moves files into place from one on. If any fails, each that was replaced gets its old bytes back.</summary>
    private static void Place(ReadOnlySpan<(string Temporary, string Target)> files)
    {
        if (files is not [(string temporary, string target), .. var rest])
        {
            return;
        }

        string? old = File.Exists(target) && !rest.IsEmpty ? Beside(target) : null;
        try
        {
            if (old is null)
            {
                File.Move(temporary, target, overwrite: true);
            }
            else
            {
                File.Replace(temporary, target, old);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"cannot put '{target}' in place, so no file was changed. {failure.Message} Another program may hold it open.");
        }

        try
        {
            Place(rest);
        }
        catch (RefusalException) when (old is not null)
        {
            File.Move(old, target, overwrite: true);
            throw;
        }
        catch (RefusalException)
        {
            File.Delete(target);
            throw;
        }

        if (old is not null)
        {
            File.Delete(old);
        }
    }

    private static void Discard((Stream Stream, string? Temporary, string Target) file)
    {
        file.Stream.Dispose();
        if (file.Temporary is not null)
        {
            File.Delete(file.Temporary);
        }
    }

    /// <summary>Opens a device or a pipe, which must be written in place and never replaced. Gives null for anything else.</summary>
    private FileStream? OpenSpecial(string path, string target)
    {
        if (Paths.IsWindowsDevice(path))
        {
            return new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        }

        if (!File.Exists(path) || _taken.ContainsKey(target))
        {
            return null;
        }

        // Opening an existing file for writing does not change it, and refuses one that is read-only.
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        if (!stream.CanSeek || (stream.Length == 0 && Path.GetDirectoryName(target) == "/dev"))
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }
}
