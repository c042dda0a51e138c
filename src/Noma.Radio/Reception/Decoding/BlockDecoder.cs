using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Takes a burst's LLRs through the code: to its block, and back to each bit's extrinsic LLR.</summary>
internal sealed class BlockDecoder
{
    /// <summary>The bytes' steps in one unit of LLR. More resolves doubtful bits, and clips sure ones sooner.</summary>
    private const float Scale = 6;

    /// <summary>The LLR of a bit that is known.</summary>
    private const float Certain = 100;

    private const int MostBits = Cells * SoftMapper.MostBits;
    private const int MostBytes = CodeBlock.MostBytes - 1;

    // By user and then by size: the codec, and where each coded bit's LLR stands in a plane.
    private readonly (BlockCodec Codec, ushort[] Places)[][] _codes;
    private readonly ViterbiDecoder _viterbi = new(MostBytes);
    private readonly SoftDecoder _soft = new(MostBytes);
    private readonly sbyte[] _rounded = new sbyte[DataTones * SoftMapper.MostBits * Pattern.Columns];
    private readonly sbyte[] _block = new sbyte[MostBits];
    private readonly sbyte[] _extrinsic = new sbyte[MostBits];
    private readonly byte[] _spare = new byte[MostBytes];
    private readonly byte[] _coded = new byte[MostBits / 8];

    public BlockDecoder(Pattern[] patterns) =>
        _codes = [.. patterns.Select(pattern => Enumerable.Range(1, SoftMapper.MostBits / 2).Select(size => Code(pattern, 2 * size)).ToArray())];

    /// <summary>Decodes a user's plane of LLRs at the block's size. It keeps them for <see cref="Misfit"/> and <see cref="WriteExtrinsic"/>.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Decode(int user, Plane plane, CodeBlock block)
    {
        (BlockCodec codec, ushort[] places) = CodeOf(user, block);
        Span<Vector<float>> llrs = MemoryMarshal.Cast<float, Vector<float>>(plane.Values.AsSpan(0, DataTones * block.BitsPerCell * Pattern.Columns));
        Span<Vector<sbyte>> rounded = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(_rounded.AsSpan());
        for (int index = 0; index < llrs.Length; index += 4)
        {
            rounded[index / 4] = Vector.Narrow(Vector.Narrow(Round(llrs[index]), Round(llrs[index + 1])), Vector.Narrow(Round(llrs[index + 2]), Round(llrs[index + 3])));
        }

        _soft.Begin(Gather(_rounded, places), block.Scrambled.AsSpan(0, codec.Bytes));
        block.Report = codec.Read(block.Scrambled, block.Bytes);

        [MethodImpl(AggressiveInlining)]
        static Vector<int> Round(Vector<float> llr) => Vector.ConvertToInt32Native(Vector.Round(Vector.ClampNative(llr * Scale, new(-127), new(127))));
    }

    /// <summary>Decodes LLRs that are in the order of the burst's bits, to the block's bytes alone.</summary>
    public void Decode(int user, ReadOnlySpan<sbyte> llrs, CodeBlock block)
    {
        BlockCodec codec = CodeOf(user, block).Codec;
        _viterbi.Decode(Gather(llrs, codec.Places), block.Scrambled.AsSpan(0, codec.Bytes));
        block.Report = codec.Read(block.Scrambled, block.Bytes);
    }

    /// <summary>Writes what the code tells of each bit: all of it if the CRC holds, and otherwise what the last plane that was decoded gives.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void WriteExtrinsic(int user, CodeBlock block)
    {
        (BlockCodec codec, ushort[] places) = CodeOf(user, block);
        (float[] llrs, byte[] coded, sbyte[] extrinsic) = (block.Extrinsic.Values, _coded, _extrinsic);
        if (block.IsKnown)
        {
            ConvolutionalCode.Encode(block.Scrambled.AsSpan(0, codec.Bytes), coded);
            for (int bit = 0; bit < places.Length; bit++)
            {
                llrs[places[bit]] = Certain * (1 - (2 * ((coded[bit >> 3] >> (~bit & 7)) & 1)));
            }

            return;
        }

        _soft.Finish(_block.AsSpan(0, places.Length), extrinsic.AsSpan(0, places.Length));
        for (int bit = 0; bit < places.Length; bit++)
        {
            llrs[places[bit]] = extrinsic[bit] * (1 / Scale);
        }
    }

    /// <summary>Measures how far the decoded block goes against its LLRs, over the same for LLRs of scrambled signs. At a wrong size that is about 1.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public double Misfit(int user, CodeBlock block)
    {
        BlockCodec codec = CodeOf(user, block).Codec;
        Span<sbyte> scrambled = _extrinsic.AsSpan(0, codec.CodedBits);
        for (int bit = 0; bit < scrambled.Length; bit++)
        {
            scrambled[bit] = (sbyte)(_block[bit] * (1 - (2 * (int)((uint)(bit * bit) * 2654435761 >> 31))));
        }

        _viterbi.Decode(scrambled, _spare.AsSpan(0, codec.Bytes));
        return Against(_block, block.Scrambled.AsSpan(0, codec.Bytes)) / (Against(scrambled, _spare.AsSpan(0, codec.Bytes)) + 1.0);
    }

    private static (BlockCodec, ushort[]) Code(Pattern pattern, int bitsPerCell)
    {
        var codec = new BlockCodec(pattern.Signature, bitsPerCell);
        return (codec, Array.ConvertAll(codec.Places, place => (ushort)SoftMapper.PlaceOf(place, bitsPerCell)));
    }

    private (BlockCodec Codec, ushort[] Places) CodeOf(int user, CodeBlock block) => _codes[user][(block.BitsPerCell / 2) - 1];

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private Span<sbyte> Gather(ReadOnlySpan<sbyte> llrs, ushort[] places)
    {
        Span<sbyte> block = _block.AsSpan(0, places.Length);
        for (int bit = 0; bit < block.Length; bit++)
        {
            block[bit] = llrs[places[bit]];
        }

        return block;
    }

    /// <summary>Adds up the LLRs that a block's codeword goes against.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private int Against(ReadOnlySpan<sbyte> llrs, ReadOnlySpan<byte> block)
    {
        (byte[] coded, int sum) = (_coded, 0);
        ConvolutionalCode.Encode(block, coded);
        for (int bit = 0; bit < 16 * (block.Length + 1); bit++)
        {
            int against = llrs[bit] * ((2 * ((coded[bit >> 3] >> (~bit & 7)) & 1)) - 1);
            sum += against & ~(against >> 31);
        }

        return sum;
    }
}
