using static Noma.Radio.Layout;

namespace Noma.Radio;

/// <summary>Takes a burst's LLRs through the code, and keeps what that tells of its bits.</summary>
internal sealed class BlockDecoder
{
    /// <summary>The bytes' steps in one unit of LLR.</summary>
    private const float Scale = 6;

    /// <summary>The <see cref="Misfit"/> below which a size is right.</summary>
    private const double SureMisfit = 0.7;

    private const int MostBits = Cells * SoftMapper.MostBits;
    private const int MostBytes = (MostBits / 16) - 1;

    // By user and then by size: the codec, and where each coded bit's LLR stands in a plane.
    private readonly (BlockCodec Codec, ushort[] Places)[][] _codes;
    private readonly ViterbiDecoder _viterbi = new(MostBytes);
    private readonly SoftDecoder _soft = new(MostBytes);
    private readonly Plane _llrs = SoftMapper.NewPlane();
    private readonly sbyte[] _rounded = new sbyte[DataTones * SoftMapper.MostBits * Pattern.Columns];
    private readonly sbyte[] _block = new sbyte[MostBits];
    private readonly sbyte[] _extrinsic = new sbyte[MostBits];
    private readonly byte[] _spare = new byte[MostBytes];
    private readonly byte[] _coded = new byte[MostBits / 8];

    public BlockDecoder(Pattern[] patterns) => _codes = [.. patterns.Select(pattern => Enumerable.Range(1, SoftMapper.MostBits / 2).Select(size => Code(pattern, 2 * size)).ToArray())];

    /// <summary>Sets the flight's points from the equalised cells and from what the code has told so far.</summary>
    public void Guess(BurstContext flight, Equalizer equaliser)
    {
        SoftMapper.Demap(equaliser, flight.Noise, flight.BitsPerCell, _llrs);
        SoftMapper.Map(_llrs, 1, flight.Decoded, flight.BitsPerCell, flight.Pattern, flight.SoftSymbols);
    }

    /// <summary>Decodes the equalised cells. If that fails, it tries the other sizes in a mask, which has bit b set for b bits in a cell.</summary>
    public void Decode(BurstContext flight, Equalizer equaliser, int sizes)
    {
        Try(flight, equaliser);
        (int first, int chosen, double best) = (flight.BitsPerCell, flight.BitsPerCell, flight.IsKnown || int.IsPow2(sizes) ? 0 : Misfit(flight));
        for (int bits = 2; bits <= SoftMapper.MostBits && best > SureMisfit; bits += 2)
        {
            if (bits != first && ((sizes >> bits) & 1) == 1)
            {
                flight.BitsPerCell = bits;
                Try(flight, equaliser);
                double misfit = flight.IsKnown ? 0 : Misfit(flight);
                (chosen, best) = misfit < best ? (bits, misfit) : (chosen, best);
            }
        }

        if (chosen != flight.BitsPerCell)
        {
            flight.BitsPerCell = chosen;
            Try(flight, equaliser);
        }

        if (!flight.IsKnown)
        {
            Spread(flight);
            flight.Doubt = SoftMapper.Map(_llrs, 0, flight.Decoded, flight.BitsPerCell, flight.Pattern, flight.SoftSymbols);

            // The cells' own LLRs hold some of the other user, so they count only as far as the code is in doubt.
            SoftMapper.Map(_llrs, flight.Doubt / 2, flight.Decoded, flight.BitsPerCell, flight.Pattern, flight.SoftSymbols);
        }
    }

    /// <summary>Decodes LLRs that are in the order of the burst's bits, to a report alone.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Decode(BurstContext flight, ReadOnlySpan<sbyte> llrs)
    {
        BlockCodec codec = CodeOf(flight).Codec;
        _viterbi.Decode(Gather(llrs, codec.Places), flight.Scrambled.AsSpan(0, codec.Bytes));
        flight.Report = codec.Read(flight.Scrambled, flight.Block);
    }

    /// <summary>Sets the points of a burst whose CRC holds.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Rebuild(BurstContext flight)
    {
        (BlockCodec codec, ushort[] places) = CodeOf(flight);
        (float[] decoded, byte[] coded) = (flight.Decoded.Values, _coded);
        ConvolutionalCode.Encode(flight.Scrambled.AsSpan(0, codec.Bytes), coded);
        for (int bit = 0; bit < places.Length; bit++)
        {
            decoded[places[bit]] = 100 - (200 * ((coded[bit >> 3] >> (~bit & 7)) & 1));
        }

        SoftMapper.Map(flight.Decoded, 0, flight.Decoded, flight.BitsPerCell, flight.Pattern, flight.SoftSymbols);
    }

    private static (BlockCodec, ushort[]) Code(Pattern pattern, int bitsPerCell)
    {
        var codec = new BlockCodec(pattern.Signature, bitsPerCell);
        return (codec, Array.ConvertAll(codec.Places, place => (ushort)SoftMapper.PlaceOf(place, bitsPerCell)));
    }

    private (BlockCodec Codec, ushort[] Places) CodeOf(BurstContext flight) => _codes[flight.Pattern.User][(flight.BitsPerCell / 2) - 1];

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

    /// <summary>Measures how far the decoded block goes against its LLRs, over the same for LLRs of scrambled signs. At a wrong size that is about 1.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private double Misfit(BurstContext flight)
    {
        BlockCodec codec = CodeOf(flight).Codec;
        Span<sbyte> scrambled = _extrinsic.AsSpan(0, codec.CodedBits);
        for (int bit = 0; bit < scrambled.Length; bit++)
        {
            scrambled[bit] = (sbyte)(_block[bit] * (1 - (2 * (int)((uint)(bit * bit) * 2654435761 >> 31))));
        }

        _viterbi.Decode(scrambled, _spare.AsSpan(0, codec.Bytes));
        return Against(_block, flight.Scrambled.AsSpan(0, codec.Bytes)) / (Against(scrambled, _spare.AsSpan(0, codec.Bytes)) + 1.0);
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

    /// <summary>Decodes at the flight's size, and leaves its LLRs in the block.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Try(BurstContext flight, Equalizer equaliser)
    {
        (BlockCodec codec, ushort[] places) = CodeOf(flight);
        SoftMapper.Demap(equaliser, flight.Noise, flight.BitsPerCell, _llrs);
        Span<Vector<float>> llrs = MemoryMarshal.Cast<float, Vector<float>>(_llrs.Values.AsSpan(0, DataTones * flight.BitsPerCell * Pattern.Columns));
        Span<Vector<sbyte>> rounded = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(_rounded.AsSpan());
        for (int index = 0; index < llrs.Length; index += 4)
        {
            rounded[index / 4] = Vector.Narrow(Vector.Narrow(Round(llrs[index]), Round(llrs[index + 1])), Vector.Narrow(Round(llrs[index + 2]), Round(llrs[index + 3])));
        }

        _soft.Begin(Gather(_rounded, places), flight.Scrambled.AsSpan(0, codec.Bytes));
        flight.Report = codec.Read(flight.Scrambled, flight.Block);

        [MethodImpl(AggressiveInlining)]
        static Vector<int> Round(Vector<float> llr) => Vector.ConvertToInt32Native(Vector.Round(Vector.ClampNative(llr * Scale, new(-127), new(127))));
    }

    /// <summary>Finds what the code tells of each bit of the block, and puts it in its cell.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Spread(BurstContext flight)
    {
        (ushort[] places, float[] decoded, sbyte[] extrinsic) = (CodeOf(flight).Places, flight.Decoded.Values, _extrinsic);
        _soft.Finish(_block.AsSpan(0, places.Length), extrinsic.AsSpan(0, places.Length));
        for (int bit = 0; bit < places.Length; bit++)
        {
            decoded[places[bit]] = extrinsic[bit] * (1 / Scale);
        }
    }
}
