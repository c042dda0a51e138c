namespace Noma.Nr;

/// <summary>Steps 3 and 4 of TS 38.214 §5.1.3.2, which round a number of information bits to a transport block's size.</summary>
internal static class BlockSize
{
    /// <summary>Gets table 5.1.3.2-1 in bytes, as the steps from each size to the next. The first size is 3 bytes.</summary>
    private static ReadOnlySpan<byte> Steps =>
    [
        1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2,
        2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 7, 6, 4, 8, 4, 4, 4, 4, 4, 4, 4,
        8, 8, 8, 8, 8, 8, 8, 8, 8, 12, 8, 8, 8, 8, 16, 8, 8, 8, 8, 8, 8, 8, 15, 16, 17, 16, 16, 16, 16, 9,
    ];

    public static int For(double informationBits, double targetRate) =>
        informationBits <= TransportFormat.LargestSmallBlock ? Small((int)informationBits) : Large(informationBits - 24, targetRate);

    private static int Small(int bits)
    {
        int quantized = bits & (-1 << Math.Max(int.Log2(bits) - 6, 3));
        int size = 24;
        for (int step = 0; size < quantized; step++)
        {
            size += 8 * Steps[step];
        }

        return size;
    }

    private static int Large(double bits, double targetRate)
    {
        int step = 1 << (Math.ILogB(bits) - 5);
        int withCrc = 24 + Math.Max(step * (int)Math.Round(bits / step, MidpointRounding.AwayFromZero), 3840);
        int unit = 8 * TransportFormat.CountCodeBlocks(withCrc, targetRate <= 0.25 ? 2 : 1);
        return ((withCrc + unit - 1) / unit * unit) - 24;
    }
}
