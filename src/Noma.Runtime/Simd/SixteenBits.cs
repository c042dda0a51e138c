using System.Runtime.Intrinsics;

namespace Noma.Simd;

/// <summary>Moves 16 bits between a byte each and two packed bytes, which are given as a little-endian word.</summary>
internal static class SixteenBits
{
    [MethodImpl(AggressiveInlining)]
    public static ushort Pack(ReadOnlySpan<byte> bits)
    {
        Vector128<byte> lastFirst = Vector128.Shuffle(Vector128.Create(bits), Vector128.Create((byte)7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8));
        return (ushort)(lastFirst.AsUInt16() << 7).AsByte().ExtractMostSignificantBits();
    }

    [MethodImpl(AggressiveInlining)]
    public static void Unpack(ushort packed, Span<byte> bits)
    {
        Vector128<byte> spread = Vector128.Shuffle(Vector128.CreateScalar(packed).AsByte(), Vector128.Create(0, 0x0101_0101_0101_0101).AsByte());
        Vector128.Min(spread & Vector128.Create(0x0102_0408_1020_4080).AsByte(), Vector128<byte>.One).CopyTo(bits);
    }
}
