namespace Noma.Loops;

/// <summary>Symbols of up to 16 bits, packed with the first bit in the top of byte 0.</summary>
internal static class PackedBits
{
    [MethodImpl(AggressiveInlining)]
    public static long ByteCount(int symbols, int width) => (((long)symbols * width) + 7) >> 3;

    /// <summary>Checks that both users' outputs have room for some samples' bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Outputs<byte> Checked<TKernels>(int samples, Span<byte> bits1, Span<byte> bits2)
        where TKernels : struct, IPairKernels => new(samples, bits1, ByteCount(samples, 2 * TKernels.Bits1), bits2, ByteCount(samples, 2 * TKernels.Bits2));

    /// <summary>Finds the byte at which a symbol starts. Every fourth symbol starts a byte.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref byte Start(ReadOnlySpan<byte> bits, nuint symbol, int width) =>
        ref Raw.At(bits, (nuint)((ulong)symbol * (uint)width >> 3));

    /// <summary>Reads a symbol into the low bits. Higher bits hold anything.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> bits, nuint symbol, int width)
    {
        ref byte first = ref Start(bits, symbol, width);
        int end = Offset(symbol, width) + width;
        int window = first << 16;
        window |= end > 8 ? Unsafe.Add(ref first, 1) << 8 : 0;
        window |= end > 16 ? Unsafe.Add(ref first, 2) : 0;
        return window >> (24 - end);
    }

    /// <summary>Appends a symbol: the bits before it stay, and the rest of its last byte becomes 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Append(Span<byte> bits, nuint symbol, int width, int label)
    {
        if (width == 0)
        {
            return;
        }

        ref byte first = ref Start(bits, symbol, width);
        int offset = Offset(symbol, width);
        int window = label << (24 - offset - width);
        first = (byte)((first & (0xFF00 >> offset)) | (window >> 16));
        if (offset + width > 8)
        {
            Unsafe.Add(ref first, 1) = (byte)(window >> 8);
        }

        if (offset + width > 16)
        {
            Unsafe.Add(ref first, 2) = (byte)window;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Offset(nuint symbol, int width) => (int)(symbol * (uint)width & 7);
}
