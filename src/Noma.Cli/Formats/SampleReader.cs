using System.Security.Cryptography;
using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>Streams one channel of a dataset, or all of them, in blocks: it steps over headers and checks the checksum.</summary>
internal sealed class SampleReader : IDisposable
{
    private readonly Recording _recording;
    private readonly Terminal _terminal;
    private readonly BadSamples _bad = new();
    private readonly int? _channel;
    private readonly int _frameBytes;
    private readonly Queue<(long Sample, long Bytes)> _headers;
    private readonly IncrementalHash? _hash;
    private readonly byte[] _skipped = new byte[1 << 16];
    private long _position;
    private long _frames;
    private long _spare;
    private bool _ended;

    public SampleReader(Recording recording, int? channel, bool verify, Terminal terminal)
    {
        Metadata metadata = recording.Metadata;
        (_recording, _channel, _terminal) = (recording, channel, terminal);
        _frameBytes = metadata.Datatype.SampleBytes * metadata.Channels;
        _headers = new(metadata.Headers);
        _hash = !verify || metadata.Sha512 is not { } sha512 ? null
            : sha512.Length == 128 && sha512.All(char.IsAsciiHexDigit) ? IncrementalHash.CreateHash(HashAlgorithmName.SHA512)
            : throw JsonSection.Wrong("the checksum core:sha512", "128 hexadecimal digits. To read the data anyway, give --no-checksum");
        Total = recording.Length is { } length ? CountSamples(length)
            : metadata.TrailingBytes == 0 ? null
            : throw new RefusalException("core:trailing_bytes needs a data file of known length, and this one is empty or a pipe.");
    }

    /// <summary>Gets the number of channels that are read.</summary>
    public int Channels => _channel is null ? _recording.Metadata.Channels : 1;

    /// <summary>Gets the number of samples, or null while it is not known.</summary>
    public long? Total { get; private set; }

    /// <summary>Gets the share that has been read, or NaN for a pipe.</summary>
    public double Share => (double?)_frames / Total ?? (_recording.Data is { CanSeek: true } file ? (double)file.Position / file.Length : double.NaN);

    /// <summary>Gets the frames that have been read.</summary>
    public long Position => _frames;

    public SampleBlock NewBlock() => new(_recording.Metadata.Datatype, _frameBytes, _channel, _bad);

    /// <summary>Fills a block, unless it is the last, and counts its frames. At the end there are none, and the checksum has held.</summary>
    public int Read(SampleBlock block, int most = int.MaxValue)
    {
        int wanted = Math.Min(most, block.Capacity);
        int count = 0;
        block.Position = _frames;
        while (count < wanted && !_ended)
        {
            count += ReadRun(block.Stored[(count * _frameBytes)..], wanted - count);
        }

        return count;
    }

    /// <summary>Reads some samples of each channel in turn into an array, which is shorter if the recording ends first.</summary>
    public Iq[] Take(int count)
    {
        SampleBlock block = NewBlock();
        List<Iq> samples = [];
        while (samples.Count / Channels < count && Read(block, count - (samples.Count / Channels)) is > 0 and int frames)
        {
            samples.AddRange(block.Interleaved(frames));
        }

        return SampleBlock.Part([.. samples], Channels, new Iq[samples.Count]).ToArray();
    }

    /// <summary>Warns about what was wrong with the samples, once all have been read or the caller has stopped early.</summary>
    public void WarnOfFaults(bool isEarly = false)
    {
        if (_bad.Warning is { } warning)
        {
            _terminal.Warn(warning);
        }

        if (!isEarly && !_terminal.Stop.IsCancellationRequested && (_spare > 0 || _frames < Total))
        {
            _terminal.Warn(_frames < Total ? Invariant($"the data is cut off after {_frames} of {Total} samples.") : CutOff(_spare).Message);
        }
    }

    public void Dispose() => _hash?.Dispose();

    private RefusalException CutOff(long spare) =>
        new(Invariant($"the last sample is cut off: {spare} bytes are left over, but a sample of {_recording.Metadata.Datatype} takes {_frameBytes}. Is the datatype right?"));

    private long CountSamples(long length)
    {
        Int128 bytes = length - _recording.Metadata.TrailingBytes;
        foreach ((long sample, long header) in _headers)
        {
            bytes -= header;
            if (bytes < (Int128)sample * _frameBytes)
            {
                throw new RefusalException(Invariant($"the data is cut off: it ends before the core:header_bytes of the capture at sample {sample}."));
            }
        }

        _spare = (long)(bytes % _frameBytes);
        return bytes < 0 ? throw new RefusalException("the data is cut off: it is shorter than core:trailing_bytes.")
            : _spare != 0 && !_recording.Metadata.MayBeCutOff ? throw CutOff(_spare)
            : (long)(bytes / _frameBytes);
    }

    /// <summary>Reads up to the next header or the end.</summary>
    private int ReadRun(Memory<byte> room, int most)
    {
        while (_headers.TryPeek(out (long Sample, long Bytes) header) && header.Sample == _frames)
        {
            Skip(_headers.Dequeue().Bytes);
        }

        int wanted = (int)Math.Min(most, (_headers.Count > 0 ? _headers.Peek().Sample : Total ?? long.MaxValue) - _frames);
        int bytes = Read(room[..(wanted * _frameBytes)]);
        _frames += bytes / _frameBytes;
        if (bytes < wanted * _frameBytes || wanted == 0)
        {
            End(bytes % _frameBytes);
        }

        return bytes / _frameBytes;
    }

    private void End(int spare)
    {
        (_ended, _spare) = (true, Math.Max(_spare, spare));
        Total = _recording.Runs is { Owed: > 0 } runs && !_terminal.Stop.IsCancellationRequested ? _frames + ((runs.Owed + spare) / _frameBytes) : Total;
        if (!_recording.Metadata.MayBeCutOff && (spare > 0 || _frames < Total || _headers.Count > 0))
        {
            throw spare > 0 ? CutOff(spare) : new RefusalException(Invariant($"the data is cut off after {_frames} samples."));
        }

        if (_hash is not null)
        {
            Skip(_recording.Length - _position ?? 0);
            if (!Convert.ToHexString(_hash.GetHashAndReset()).Equals(_recording.Metadata.Sha512, StringComparison.OrdinalIgnoreCase))
            {
                throw new RefusalException("the checksum is wrong: the data does not match core:sha512. To read it anyway, give --no-checksum.");
            }
        }
    }

    private void Skip(long bytes)
    {
        while (bytes > 0)
        {
            int read = Read(_skipped.AsMemory(0, (int)Math.Min(bytes, _skipped.Length)));
            bytes -= read > 0 ? read : throw new RefusalException("the data is cut off within a header.");
        }
    }

    private int Read(Memory<byte> bytes)
    {
        int read = _recording.Runs?.Fill(bytes, Fill) ?? Fill(bytes);
        _hash?.AppendData(bytes.Span[..read]);
        _position += read;
        return read;
    }

    private int Fill(Memory<byte> bytes) => _recording.Data is Pipe pipe ? pipe.Fill(bytes) : _recording.Data.Fill(bytes, _terminal.Stop);
}
