using System.Runtime.InteropServices;

namespace Noma.Cli.Recordings;

/// <summary>Room for a block of frames as they are stored. A frame holds one sample of each channel.</summary>
internal sealed class SampleBlock
{
    /// <summary>A block stays in the second-level cache between being read and being detected.</summary>
    private const int MostBytes = 1 << 19;

    private const int CacheLine = 64;

    private readonly Datatype _datatype;
    private readonly int _frameBytes;
    private readonly int _channel;
    private readonly Iq[] _converted;

    public SampleBlock(Datatype datatype, int frameBytes, int channel)
    {
        (_datatype, _frameBytes, _channel) = (datatype, frameBytes, channel);

        // A multiple of four samples is whole bytes of packed bits.
        _converted = new Iq[Math.Clamp(MostBytes / frameBytes, 4, MostBytes / 8) & ~3];
        byte[] room = GC.AllocateUninitializedArray<byte>((Capacity * frameBytes) + CacheLine, pinned: true);
        Stored = room.AsMemory((int)(-Marshal.UnsafeAddrOfPinnedArrayElement(room, 0) & (CacheLine - 1)), Capacity * frameBytes);
    }

    public int Capacity => _converted.Length;

    public Memory<byte> Stored { get; }

    /// <summary>Picks the channel out of the first frames and converts it, which spoils those frames.</summary>
    public Span<Iq> Decode(int frames)
    {
        Span<byte> stored = Stored.Span;
        int size = _datatype.SampleBytes;
        for (int frame = 0; frame < frames && size != _frameBytes; frame++)
        {
            stored.Slice((frame * _frameBytes) + (_channel * size), size).CopyTo(stored[(frame * size)..]);
        }

        return _datatype.Decode(stored[..(frames * size)], _converted);
    }
}
