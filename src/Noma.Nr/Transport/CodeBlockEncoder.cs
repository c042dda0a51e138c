using System.Runtime.InteropServices;

namespace Noma.Nr;

/// <summary>From a code block's bytes to its circular buffer, with a byte for each bit and without the fillers.</summary>
internal sealed class CodeBlockEncoder
{
    private const int MaxMessageBytes = 22 * LdpcCode.MaxLifting / 8;

    private readonly LdpcEncoder _ldpc = new();
    private readonly byte[] _message = new byte[MaxMessageBytes];
    private readonly byte[] _codeword = new byte[LdpcCode.MaxCodewordBits / 8];
    private readonly sbyte[] _circle = new sbyte[LdpcCode.MaxCodewordBits];

    /// <summary>Gets the room for a code block with its CRC.</summary>
    public Span<byte> Message => _message;

    /// <summary>Encodes <see cref="Message"/>. Only the first <paramref name="needed"/> bits of the buffer are set, to 0 or 1.</summary>
    public Span<sbyte> Encode(in TransportFormat format, long needed)
    {
        Fillers fillers = format.Fillers;
        int bits = (int)Math.Min(Math.Max(needed, fillers.Start), format.CircleLength) + fillers.Count;
        _message.AsSpan(format.CodeBlockBits / 8).Clear();
        _ldpc.Encode(format.Code, _message, _codeword, bits);
        BitPacking.Unpack(_codeword, MemoryMarshal.AsBytes(_circle.AsSpan(0, bits)));
        _circle.AsSpan(fillers.End..bits).CopyTo(_circle.AsSpan(fillers.Start));
        return _circle.AsSpan(0, format.CircleLength);
    }
}
