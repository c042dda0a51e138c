using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>An opened input: its metadata, and a stream that stands at the start of its dataset.</summary>
/// <param name="Metadata">The metadata.</param>
/// <param name="Data">The stream.</param>
/// <param name="Length">The dataset's bytes, or null if they are not known before they are read.</param>
/// <param name="Files">The files that must not be overwritten.</param>
internal sealed record Recording(Metadata Metadata, Stream Data, long? Length, string[] Files) : IDisposable
{
    /// <summary>Gets the runs of a dataset that has headers within it.</summary>
    public Runs? Runs { get; init; }

    public static bool IsArchive(string path) => Has(path, ".sigmf");

    public static bool Has(string path, string suffix) => path.EndsWith(suffix, StringComparison.OrdinalIgnoreCase);

    /// <summary>Takes the suffix of a metadata or data file off a path.</summary>
    public static string BaseName(string path) => Has(path, Metadata.Suffix) || Has(path, Metadata.DataSuffix) ? path[..^Metadata.Suffix.Length] : path;

    /// <summary>Opens a SigMF pair, named by either file or by their base name, or else whatever the first bytes show.</summary>
    public static Recording Open(string path, InputRequest request)
    {
        string metaPath = Has(path, Metadata.Suffix) ? path : BaseName(path) + Metadata.Suffix;
        if (metaPath == path || (request.Raw is null && path != "-" && !IsArchive(path) && File.Exists(metaPath)))
        {
            using FileStream meta = Paths.OpenRead(metaPath, "the metadata file");
            return OpenPair(meta, metaPath, request);
        }

        Stream stream = path == "-" ? request.Terminal.OpenInput() : Paths.OpenRead(path, "the input");
        stream = path != "-" && stream.CanSeek && stream.Length > 0 ? stream : new Pipe(stream, request.Stop);
        try
        {
            return Open(stream, path, request);
        }
        catch
        {
            stream.Dispose();
            request.Stop.ThrowIfCancellationRequested();
            throw;
        }
    }

    /// <summary>Opens what the first bytes of a stream show, and takes the stream over. What was unpacked may not be packed again.</summary>
    public static Recording Open(Stream stream, string path, InputRequest request, bool isUnpacked = false)
    {
        string name = path == "-" ? "standard input" : $"'{path}'";
        Container kind = Containers.Recognise(stream.Peek(Containers.HeadBytes), name, request);
        if (isUnpacked && kind is Container.Gzip or Container.Xz or Container.Zip or Container.SigmfMetadata)
        {
            throw new RefusalException($"{name} holds {(kind == Container.SigmfMetadata ? "only SigMF metadata" : "another compressed file")}. Unpack it first.");
        }

        if (kind is Container.Tar or Container.Gzip or Container.Xz or Container.Zip || (kind == Container.None && IsArchive(path)))
        {
            return Archive.Open(stream, kind == Container.None ? Container.Tar : kind, path, request);
        }

        if (kind == Container.SigmfMetadata)
        {
            using (stream)
            {
                return OpenPair(stream, path, request);
            }
        }

        RefuseMember(request);
        if (request.IsRealAsIq && kind != Container.Wav)
        {
            throw RefusalException.Option("--real-as-iq", "it is for SigMF recordings. For raw samples, give the complex datatype.");
        }

        if (kind == Container.Text && request.Raw is not null)
        {
            throw RefusalException.Option("--datatype", $"it is for binary samples, but {name} is text. Leave the option out, or give --skip-bytes if samples follow a header.");
        }

        if (request.SkipBytes is { } header && stream.Skip(header) < header)
        {
            throw RefusalException.Option("--skip-bytes", $"{name} is shorter than that.");
        }

        Recording recording = kind switch
        {
            Container.Text => TextSamples.Open(stream, [path], request),
            Container.Wav => new WavReader(stream, request.Terminal).Open([path]),
            Container.Npy => NpyReader.Open(stream, [path], request.Terminal),
            Container.RtlTcp => Rest(RadioHeaders.RtlTcp(stream)),
            Container.Sdriq => Rest(RadioHeaders.Sdriq(stream)),
            _ => Rest(request.Raw ?? throw new RefusalException($"{name} has no SigMF metadata, and is not WAV, .npy or text. For raw samples, give --datatype.")),
        };
        if (request.Raw is { } raw && raw.Datatype != recording.Metadata.Datatype)
        {
            recording.Dispose();
            throw RefusalException.Option("--datatype", $"the header of {name} states {recording.Metadata.Datatype}. Leave the option out.");
        }

        return recording;

        Recording Rest(Metadata metadata) => new(metadata, stream, stream.CanSeek ? stream.Length - stream.Position : null, [path]);
    }

    public void Dispose() => Data.Dispose();

    private static Recording OpenPair(Stream meta, string metaPath, InputRequest request)
    {
        RefuseMember(request);
        Metadata metadata = request.Raw is null
            ? Metadata.Read(JsonSection.Read(meta), request)
            : throw RefusalException.Option("--datatype", "it is for raw samples. SigMF metadata states its own datatype.");
        string dataPath = Path.ChangeExtension(metaPath, Metadata.DataSuffix);
        if (metadata.Dataset is { } dataset)
        {
            string folder = Paths.Real(Path.GetDirectoryName(Path.GetFullPath(metaPath))!);
            dataPath = Path.Join(folder, dataset);
            if (!Paths.Real(dataPath).StartsWith(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            {
                throw Metadata.LeavesFolder(dataset);
            }
        }

        FileStream data = Paths.OpenRead(dataPath, "the data file");
        return new(metadata, data, data.CanSeek && data.Length > 0 ? data.Length : null, [metaPath, dataPath]);
    }

    private static void RefuseMember(InputRequest request)
    {
        if (request.Member is not null)
        {
            throw RefusalException.Option("--recording", "it needs a .sigmf archive.");
        }
    }
}
