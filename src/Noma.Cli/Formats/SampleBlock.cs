using System.Runtime.InteropServices;

namespace Noma.Cli.Formats;

/// <summary>Room for a block of frames as they are stored. A frame holds one sample of each channel.</summary>
internal sealed class SampleBlock
{
    /// <summary>A block stays in the second-level cache between being read and being detected.</summary>
    private const int MostBytes = 1 << 19;

    private const int CacheLine = 64;

    private readonly Datatype _datatype;
    private readonly BadSamples _bad;
    private readonly int _frameBytes;
    private readonly int? _channel;
    private readonly Iq[] _converted;
    private readonly Iq[] _parted;

    /// <summary>Makes room to pick one channel, or all of them if <paramref name="channel"/> is null.</summary>
    public SampleBlock(Datatype datatype, int frameBytes, int? channel, BadSamples bad)
    {
        (_datatype, _frameBytes, _channel, _bad) = (datatype, frameBytes, channel, bad);
        int picked = channel is null ? frameBytes / datatype.SampleBytes : 1;

        // A multiple of four samples is whole bytes of packed bits.
        Capacity = Math.Clamp(MostBytes / frameBytes, 4, MostBytes / 8 / picked) & ~3;
        (_converted, _parted) = (new Iq[Capacity * picked], new Iq[picked > 1 ? Capacity * picked : 0]);
        byte[] room = GC.AllocateUninitializedArray<byte>((Capacity * frameBytes) + CacheLine, pinned: true);
        Stored = room.AsMemory((int)(-Marshal.UnsafeAddrOfPinnedArrayElement(room, 0) & (CacheLine - 1)), Capacity * frameBytes);
    }

    public int Capacity { get; }

    public Memory<byte> Stored { get; }

    /// <summary>Gets or sets the place of the block's first frame in the recording.</summary>
    public long Position { get; set; }

    /// <summary>Converts the picked channels of the first frames, as they are stored: one frame after the other. It spoils those frames.</summary>
    public Span<Iq> Interleaved(int frames)
    {
        Span<byte> stored = Stored.Span;
        int size = _channel is null ? _frameBytes : _datatype.SampleBytes;
        for (int frame = 0; frame < frames && size != _frameBytes; frame++)
        {
            stored.Slice((frame * _frameBytes) + (_channel!.Value * size), size).CopyTo(stored[(frame * size)..]);
        }

        Span<Iq> samples = _datatype.Decode(stored[..(frames * size)], _converted);
        if (_datatype.FullScale is null)
        {
            _bad.Scan(samples, size / _datatype.SampleBytes, Position);
        }

        return samples;
    }

    /// <summary>Does the same, and gives one channel after the other.</summary>
    public Span<Iq> Decode(int frames)
    {
        Span<Iq> samples = Interleaved(frames);
        return _parted.Length == 0 ? samples : Part(samples, _parted.Length / Capacity, _parted);
    }

    /// <summary>Copies frames so that one channel comes after the other.</summary>
    public static Span<Iq> Part(ReadOnlySpan<Iq> samples, int channels, Span<Iq> room)
    {
        for (int channel = 0, place = 0; channel < channels; channel++)
        {
            for (int from = channel; from < samples.Length; from += channels)
            {
                room[place++] = samples[from];
            }
        }

        return room[..samples.Length];
    }
}
