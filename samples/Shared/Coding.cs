using Noma;
using Noma.Radio;

namespace Samples;

/// <summary>The library's convolutional code, with an interleaver that spreads its bits over the band.</summary>
internal static class Coding
{
    /// <summary>Gets the data bytes that fit a block, which ends with a byte that clears the register.</summary>
    public static int DataBytes(int codedBits) => (codedBits / 16) - 1;

    public static byte[] Encode(byte[] data)
    {
        (byte[] coded, byte[] spread) = (new byte[2 * (data.Length + 1)], new byte[16 * (data.Length + 1)]);
        ConvolutionalCode.Encode(data, coded);
        foreach ((int index, byte bit) in Air.Unpacked(coded).Index())
        {
            spread[Place(index, spread.Length)] = bit;
        }

        BitPacking.Pack(spread, coded);
        return coded;
    }

    /// <summary>Decodes LLRs, and gives the share of the data bits that come out wrong.</summary>
    public static double ErrorRate(sbyte[] llrs, byte[] data)
    {
        byte[] decoded = new byte[data.Length];
        new ViterbiDecoder(data.Length).Decode([.. llrs.Select((_, bit) => llrs[Place(bit, llrs.Length)])], decoded);
        return decoded.Zip(data, (a, b) => int.PopCount(a ^ b)).Average() / 8;
    }

    /// <summary>Decodes LLRs into the data, and gives what the code adds to each of them.</summary>
    public static sbyte[] Decode(sbyte[] llrs, byte[] data)
    {
        (sbyte[] inOrder, sbyte[] extrinsic) = ([.. llrs.Select((_, bit) => llrs[Place(bit, llrs.Length)])], new sbyte[llrs.Length]);
        new SoftDecoder(data.Length).Decode(inOrder, data, inOrder);
        foreach ((int bit, sbyte llr) in inOrder.Index())
        {
            extrinsic[Place(bit, llrs.Length)] = llr;
        }

        return extrinsic;
    }

    // The stride is a prime that divides no block length here.
    private static int Place(int bit, int codedBits) => bit * 499 % codedBits;
}
