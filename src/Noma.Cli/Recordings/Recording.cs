using System.Formats.Tar;

namespace Noma.Cli.Recordings;

/// <summary>An opened input: its metadata, and a stream that stands at the start of its dataset.</summary>
/// <param name="Metadata">The metadata.</param>
/// <param name="Data">The stream.</param>
/// <param name="Length">The dataset's bytes, or null for a pipe.</param>
/// <param name="Files">The files that must not be overwritten.</param>
internal sealed record Recording(Metadata Metadata, Stream Data, long? Length, string[] Files) : IDisposable
{
    private const string ArchiveSuffix = ".sigmf";
    private const int MostEntries = 100_000;

    public static bool IsArchive(string path) => Has(path, ArchiveSuffix);

    public static bool IsSigmf(string path) => Has(path, Metadata.Suffix) || IsArchive(path);

    /// <summary>Takes the suffix of a metadata or data file off a path.</summary>
    public static string BaseName(string path) => Has(path, Metadata.Suffix) || Has(path, Metadata.DataSuffix) ? path[..^Metadata.Suffix.Length] : path;

    public static Recording OpenRaw(string path, Metadata metadata, Func<Stream> openInput) =>
        path == "-" ? new(metadata, openInput(), null, ["/dev/stdin"]) : Of(metadata, Paths.OpenRead(path, "the input"), path);

    /// <summary>Opens SigMF, named by either file, by their common base name, or as an archive.</summary>
    public static Recording Open(string path, string? member, Action<string> warn)
    {
        if (IsArchive(path))
        {
            FileStream archive = Paths.OpenRead(path, "the archive");
            try
            {
                return OpenArchive(archive, path, member, warn);
            }
            catch
            {
                archive.Dispose();
                throw;
            }
        }

        string metaPath = Has(path, Metadata.Suffix) ? path : BaseName(path) + Metadata.Suffix;
        if (metaPath != path && !File.Exists(metaPath))
        {
            throw new RefusalException(
                path != "-" && !Path.Exists(path) ? $"the input '{path}' is missing."
                : path.Contains(ArchiveSuffix + ".", StringComparison.OrdinalIgnoreCase) ? $"'{path}' looks like a compressed archive. Unpack it first."
                : $"{(path == "-" ? "standard input" : $"'{path}'")} has no SigMF metadata. For raw samples, give --datatype.");
        }

        Metadata metadata;
        using (FileStream meta = Paths.OpenRead(metaPath, "the metadata file"))
        {
            metadata = Metadata.Read(meta, warn);
        }

        string dataPath = BaseName(path) + Metadata.DataSuffix;
        if (metadata.Dataset is { } dataset)
        {
            string folder = Paths.Real(Path.GetDirectoryName(Path.GetFullPath(metaPath))!);
            dataPath = Path.Join(folder, Confined(dataset));
            if (!Paths.Real(dataPath).StartsWith(Path.TrimEndingDirectorySeparator(folder).TrimEnd('/') + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            {
                throw LeavesFolder(dataset);
            }
        }

        return Of(metadata, Paths.OpenRead(dataPath, "the data file"), metaPath, dataPath);
    }

    public void Dispose() => Data.Dispose();

    private static bool Has(string path, string suffix) => path.EndsWith(suffix, StringComparison.OrdinalIgnoreCase);

    private static Recording Of(Metadata metadata, FileStream data, params string[] files) => new(metadata, data, data.CanSeek && data.Length > 0 ? data.Length : null, files);

    private static RefusalException LeavesFolder(string dataset) => new($"metadata: core:dataset '{dataset}' is a path that leaves the recording's folder.");

    /// <summary>Checks a dataset's name by the rules of every system, so that a file means the same everywhere.</summary>
    private static string Confined(string dataset) =>
        dataset.Length is 0 or > 1024 || dataset.Contains('\0') ? throw JsonSection.Wrong("core:dataset", "a file name")
        : dataset is ['/' or '\\', ..] or [_, ':', ..] || dataset.Split('/', '\\').Contains("..") ? throw LeavesFolder(dataset)
        : dataset;

    /// <summary>Finds the recording within a tar file and reads it in place. Nothing is extracted, and links are not followed.</summary>
    private static Recording OpenArchive(FileStream archive, string path, string? member, Action<string> warn)
    {
        Dictionary<string, (long Offset, long Length)> files = Index(archive, path);
        string[] names = [.. files.Keys.Where(name => Has(name, Metadata.Suffix) && !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal))];
        string metaName = names.Where(name => member is null || BaseName(name) == member || Path.GetFileName(BaseName(name)) == member).ToArray() switch
        {
            [string only] => only,
            _ when names.Length == 0 => throw new RefusalException($"the archive '{path}' holds no {Metadata.Suffix} file."),
            _ => throw RefusalException.Option("--recording", $"name one of the archive's recordings: {string.Join(", ", names.Take(20).Select(BaseName))}."),
        };

        archive.Position = files[metaName].Offset;
        byte[] text = new byte[Math.Min(files[metaName].Length, JsonSection.MostBytes + 1)];
        archive.ReadExactly(text);
        var metadata = Metadata.Read(new MemoryStream(text), warn);
        string dataName = metadata.Dataset is { } dataset ? metaName[..(metaName.LastIndexOf('/') + 1)] + Confined(dataset) : BaseName(metaName) + Metadata.DataSuffix;
        (archive.Position, long length) = files.TryGetValue(dataName, out (long, long) data) ? data : throw new RefusalException($"the data file '{dataName}' is missing from the archive.");
        return new(metadata, archive, length, [path]);
    }

    private static Dictionary<string, (long Offset, long Length)> Index(FileStream archive, string path)
    {
        Dictionary<string, (long, long)> files = [];
        try
        {
            using var reader = new TarReader(archive.CanSeek ? archive : throw new InvalidDataException("An archive must be a file, not a pipe."), leaveOpen: true);
            for (int entries = 0; reader.GetNextEntry() is { } entry; entries++)
            {
                if (entries == MostEntries || entry.Name.Length > 4096)
                {
                    throw new InvalidDataException(Invariant($"It has more than {MostEntries} entries, or a name that is too long."));
                }

                if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile)
                {
                    files[entry.Name.StartsWith("./", StringComparison.Ordinal) ? entry.Name[2..] : entry.Name] =
                        entry.Length <= archive.Length - entry.DataOffset ? (entry.DataOffset, entry.Length) : throw new EndOfStreamException();
                }
            }
        }
        catch (Exception broken) when (broken is InvalidDataException or IOException or FormatException or OverflowException or InvalidOperationException or ArgumentException or NotSupportedException)
        {
            throw new RefusalException($"the archive '{path}' is not a whole, uncompressed tar file. {(broken is EndOfStreamException ? "It is cut off." : broken.Message)}");
        }

        return files;
    }
}
