using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>Writes a SigMF pair of files: samples as they come, and then the metadata with their checksum.</summary>
internal sealed class RecordingWriter : IDisposable
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA512);
    private readonly Datatype _datatype;
    private readonly Stream _data;
    private readonly Stream _meta = Stream.Null;
    private byte[] _stored = [];

    /// <summary>Writes raw samples alone.</summary>
    public RecordingWriter(Stream data, Datatype datatype) => (_data, _datatype) = (data, datatype);

    public RecordingWriter(OutputFiles files, string option, string path, Datatype datatype)
    {
        if (Recording.IsArchive(path) || Path.EndsInDirectorySeparator(path))
        {
            throw RefusalException.Option(option, $"give the base name of the two files, such as 'uplink', and not the archive or folder '{path}'.");
        }

        _datatype = datatype;
        _data = files.Create(option, Recording.BaseName(path) + Metadata.DataSuffix);
        _meta = files.Create(option, Recording.BaseName(path) + Metadata.Suffix);
    }

    /// <summary>Gets the number of parts that were too large for an integer type.</summary>
    public long Clipped { get; private set; }

    /// <summary>Appends samples, which it may overwrite.</summary>
    public void Append(Span<Iq> samples)
    {
        int bytes = samples.Length * _datatype.SampleBytes;
        _stored = _stored.Length < bytes ? new byte[bytes] : _stored;
        Clipped += _datatype.Encode(samples, _stored.AsSpan(0, bytes));
        _hash.AppendData(_stored, 0, bytes);
        _data.Write(_stored, 0, bytes);
    }

    public void Finish(string description, (string Version, JsonObject Fields)? extension, Tuning tuning) =>
        _meta.Write(Encoding.UTF8.GetBytes(Metadata.Write(_datatype, _hash.GetHashAndReset(), description, extension, tuning)));

    public void Dispose() => _hash.Dispose();
}
