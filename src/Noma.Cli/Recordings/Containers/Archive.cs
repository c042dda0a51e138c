using System.IO.Compression;
using SharpCompress.Compressors.Xz;

namespace Noma.Cli.Recordings;

/// <summary>Finds a recording in a SigMF archive. A plain tar file is read in place; any other is unpacked to one scratch file. Links are not followed.</summary>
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
            data = stored.CanSeek ? stored : throw new RefusalException($"the archive '{path}' must be a file, not a pipe.");
            Dictionary<string, (long Offset, long Length)> files;
            try
            {
                data = kind == Container.Tar ? stored : Streams.Scratch();
                files = kind == Container.Zip ? Unzip(stored, data, request.Stop) : TarIndex.Of(kind == Container.Tar ? data : Unpack(stored, kind, data, request.Stop));
            }
            catch (Exception broken) when (broken is not (OperationCanceledException or RefusalException or OutOfMemoryException))
            {
                // The decompressors throw many types for damaged input.
                string what = kind switch { Container.Tar => "tar file", Container.Zip => "zip file", _ => $"tar file in {kind.ToString().ToLowerInvariant()}" };
                throw new RefusalException($"the archive '{path}' is not a whole {what}. {(broken is EndOfStreamException ? "It is cut off." : broken.Message)}");
            }

            return Find(data, files, path, request);
        }
        catch
        {
            data.Dispose();
            throw;
        }
        finally
        {
            if (data != stored)
            {
                stored.Dispose();
            }
        }
    }

    private static Recording Find(Stream archive, Dictionary<string, (long Offset, long Length)> files, string path, InputRequest request)
    {
        string[] names = [.. files.Keys.Where(name => Recording.Has(name, Metadata.Suffix) && !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal))];
        string metaName = names.Where(name => request.Member is null || Recording.BaseName(name) == request.Member || Path.GetFileName(Recording.BaseName(name)) == request.Member).ToArray() switch
        {
            [string only] => only,
            _ when names.Length == 0 => throw new RefusalException($"the archive '{path}' holds no {Metadata.Suffix} file."),
            _ => throw RefusalException.Option("--recording", $"name one of the archive's recordings: {string.Join(", ", names.Take(20).Select(Recording.BaseName))}."),
        };

        archive.Position = files[metaName].Offset;
        var metadata = Metadata.Read(JsonSection.Read(archive, files[metaName].Length), request);
        string dataName = metadata.Dataset is { } dataset ? metaName[..(metaName.LastIndexOf('/') + 1)] + dataset : Recording.BaseName(metaName) + Metadata.DataSuffix;
        (archive.Position, long length) = files.TryGetValue(dataName, out (long, long) data) ? data : throw new RefusalException($"the data file '{dataName}' is missing from the archive.");
        return new(metadata, archive, length, [path]);
    }

    private static Stream Unpack(Stream stored, Container kind, Stream scratch, CancellationToken stop)
    {
        long size = stored.Length;
        using Stream unpacked = kind == Container.Gzip ? new GZipStream(stored, CompressionMode.Decompress) : new XZStream(new BufferedStream(stored, 1 << 16));
        Copy(unpacked, scratch, size, stop);
        return scratch;
    }

    private static Dictionary<string, (long, long)> Unzip(Stream stored, Stream scratch, CancellationToken stop)
    {
        Dictionary<string, (long, long)> files = [];
        using var zip = new ZipArchive(stored, ZipArchiveMode.Read, leaveOpen: true);
        foreach (ZipArchiveEntry entry in zip.Entries.Count <= TarIndex.MostEntries ? zip.Entries : throw new InvalidDataException("It has too many entries."))
        {
            using Stream unpacked = entry.Open();
            long start = scratch.Position;
            uint crc = Copy(unpacked, scratch, stored.Length, stop);
            files[entry.FullName] = crc == entry.Crc32 ? (start, scratch.Position - start) : throw new InvalidDataException($"The CRC of '{entry.FullName}' is wrong.");
        }

        return files;
    }

    /// <summary>Appends within the limit on expansion, and gives the CRC-32 of what it appended.</summary>
    private static uint Copy(Stream from, Stream scratch, long storedBytes, CancellationToken stop)
    {
        (byte[] buffer, System.IO.Hashing.Crc32 crc) = (new byte[1 << 16], new());
        while (from.Read(buffer, 0, buffer.Length) is > 0 and int read)
        {
            stop.ThrowIfCancellationRequested();
            scratch.Write(buffer, 0, read);
            crc.Append(buffer.AsSpan(0, read));
            if (scratch.Position > (MostExpansion * storedBytes) + (1 << 30))
            {
                throw new RefusalException(Invariant($"the archive unpacks to over {MostExpansion} times its size. If that is right, unpack it first."));
            }
        }

        return crc.GetCurrentHashAsUInt32();
    }
}
