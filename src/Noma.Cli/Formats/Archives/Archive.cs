using System.IO.Compression;
using Noma.Cli.Host;
using Noma.Cli.IO;
using SharpCompress.Compressors.Xz;

namespace Noma.Cli.Formats;

/// <summary>
/// Finds a recording in a SigMF archive, or as the one file that is compressed. A plain tar file is read in place; any other is unpacked to one
/// scratch file. Links are not followed.
/// </summary>
internal static class Archive
{
    /// <summary>An archive may unpack to this many times its size, and 1 GiB more.</summary>
    private const long MostExpansion = 1000;

    /// <summary>Takes over <paramref name="stored"/>.</summary>
    public static Recording Open(Stream stored, Container kind, string path, InputRequest request)
    {
        Stream data = stored;
        try
        {
            data = stored.CanSeek ? stored : Replace(stored, stored.CopyAside(request.Stop));
            Dictionary<string, (long Offset, long Length)> files = [];
            try
            {
                if (kind == Container.Tar)
                {
                    files = TarIndex.Of(data, out long rest);
                    Runs.WarnOfRest(rest, "the end of the tar file", request.Terminal);
                }
                else
                {
                    data = Replace(data, Scratch.Fill(scratch => files = kind == Container.Zip ? Unzip(data, scratch, request.Stop) : Unpack(data, kind, scratch, request.Terminal)));
                }
            }
            catch (Exception broken) when (broken is not (OperationCanceledException or RefusalException or OutOfMemoryException))
            {
                // The decompressors throw many types for damaged input.
                throw new RefusalException($"the archive '{path}' is not a whole {kind.ToString().ToLowerInvariant()} file. {(broken is EndOfStreamException ? "It is cut off." : broken.Message)}");
            }

            return kind != Container.Tar && files.Count == 1 && !Recording.Has(files.Keys.Single(), Metadata.Suffix) ? Recording.Open(data, path, request, isUnpacked: true)
                : request.Raw is null ? Find(data, files, path, request)
                : throw RefusalException.Option("--datatype", $"it is for raw samples, but '{path}' is an archive of several files.");
        }
        catch
        {
            data.Dispose();
            throw;
        }

        static Stream Replace(Stream old, Stream next)
        {
            old.Dispose();
            return next;
        }
    }

    private static Recording Find(Stream archive, Dictionary<string, (long Offset, long Length)> files, string path, InputRequest request)
    {
        string[] names = [.. files.Keys.Where(name => Recording.Has(name, Metadata.Suffix) && !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal))];
        string metaName = names.Where(name => request.Member is null || Recording.BaseName(name) == request.Member || Path.GetFileName(Recording.BaseName(name)) == request.Member).ToArray() switch
        {
            [string only] => only,
            _ when names.Length == 0 => throw new RefusalException($"the archive '{path}' holds no {Metadata.Suffix} file. To read one of its other files, unpack it."),
            _ => throw RefusalException.Option("--recording", $"name one of the archive's recordings: {string.Join(", ", names.Take(20).Select(Recording.BaseName))}."),
        };

        archive.Position = files[metaName].Offset;
        var metadata = Metadata.Read(JsonSection.Read(archive, files[metaName].Length), request);
        string dataName = metadata.Dataset is { } dataset
            ? metaName[..(metaName.LastIndexOf('/') + 1)] + dataset
            : Recording.BaseName(metaName) + Metadata.DataSuffix;
        (archive.Position, long length) = files.TryGetValue(dataName, out (long, long) data)
            ? data
            : throw new RefusalException($"the data file '{dataName}' is missing from the archive.");
        return new(metadata, archive, length, [path]);
    }

    private static Dictionary<string, (long, long)> Unpack(Stream stored, Container kind, FileStream scratch, Terminal terminal)
    {
        if (kind == Container.Gzip)
        {
            using var gzip = new GZipStream(stored, CompressionMode.Decompress, leaveOpen: true);
            Copy(gzip, scratch, stored.Length, terminal.Stop);
            Runs.WarnOfRest(stored.Skip(), "the gzip data, or somewhat more,", terminal);
        }

        // An xz file may hold several streams, with zeros between them.
        for (var buffered = new BufferedStream(stored, 1 << 16); kind == Container.Xz && buffered.ReadByte() is >= 0 and int first;)
        {
            if (first > 0)
            {
                buffered.Position--;
                Copy(new XZStream(buffered), scratch, stored.Length, terminal.Stop);
            }
        }

        return new() { [""] = (0, scratch.Length) };
    }

    private static Dictionary<string, (long, long)> Unzip(Stream stored, FileStream scratch, CancellationToken stop)
    {
        Dictionary<string, (long, long)> files = [];
        using var zip = new ZipArchive(stored, ZipArchiveMode.Read, leaveOpen: true);
        IEnumerable<ZipArchiveEntry> entries = zip.Entries.Count <= TarIndex.MostEntries
            ? zip.Entries
            : throw new InvalidDataException("It has too many entries.");

        // Folders are no files, and macOS adds one that starts with ._ for each.
        foreach (ZipArchiveEntry entry in entries.Where(entry => entry.Name != "" && !entry.Name.StartsWith("._", StringComparison.Ordinal)))
        {
            using Stream unpacked = entry.IsEncrypted ? throw new RefusalException("the zip file is encrypted. Unpack it first.") : entry.Open();
            long start = scratch.Position;
            uint crc = Copy(unpacked, scratch, stored.Length, stop);
            files[crc == entry.Crc32 ? entry.FullName : throw new InvalidDataException($"The CRC of '{entry.FullName}' is wrong.")] =
                (start, scratch.Position - start);
        }

        return files;
    }

    /// <summary>Appends within the limit on expansion, and gives the CRC-32 of what it appended.</summary>
    private static uint Copy(Stream from, FileStream scratch, long storedBytes, CancellationToken stop)
    {
        (byte[] buffer, System.IO.Hashing.Crc32 crc) = (new byte[1 << 16], new());
        while (from.Read(buffer, 0, buffer.Length) is > 0 and int read)
        {
            stop.ThrowIfCancellationRequested();
            scratch.Append(buffer.AsSpan(0, read));
            crc.Append(buffer.AsSpan(0, read));
            if (scratch.Position > (MostExpansion * storedBytes) + (1 << 30))
            {
                throw new RefusalException(Invariant($"the archive unpacks to over {MostExpansion} times its size. If that is right, unpack it first."));
            }
        }

        return crc.GetCurrentHashAsUInt32();
    }
}
