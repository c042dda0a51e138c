namespace Noma.Nr;

/// <summary>
/// Turns LLRs back into a transport block, with HARQ combining. It keeps nothing between calls, so one decoder serves any formats and HARQ processes.
/// It allocates only when it is built, and serves one thread at a time.
/// </summary>
/// <example>
/// <code>
/// sbyte[] soft = new sbyte[format.SoftLength]; // keep it for a retransmission
/// rx.DemapForLdpc(y, noiseVariance, llr1, llr2);
/// bool passed = new TransportDecoder().Decode(format, llr1, redundancyVersion: 0, soft, block).Passed;
/// </code>
/// </example>
public sealed class TransportDecoder
{
    private readonly Crc.Set _crcs = Crc.All;
    private readonly LdpcDecoder _ldpc = new();
    private readonly RateMatcher _matcher = new();
    private readonly CodeBlockEncoder _encoder = new();
    private readonly sbyte[] _sums = new sbyte[LdpcCode.MaxCodewordBits];
    private readonly sbyte[] _added = new sbyte[LdpcCode.MaxCodewordBits];

    /// <summary>Tells whether a code block has passed its CRC, as feedback for each code block group needs.</summary>
    /// <param name="format">The format.</param>
    /// <param name="soft">The soft buffer of the block's HARQ process.</param>
    /// <param name="codeBlock">From 0 to one less than <see cref="TransportFormat.CodeBlocks"/>.</param>
    /// <returns>True if it has, in any transmission so far.</returns>
    /// <exception cref="ArgumentException">There is no such code block, or the buffer does not fit the format.</exception>
    public static bool HasPassed(in TransportFormat format, Span<sbyte> soft, int codeBlock)
    {
        Require.That((uint)codeBlock < (uint)format.CodeBlocks, nameof(codeBlock), "The format has no such code block.");
        return new SoftBuffer(format, soft)[codeBlock] == SoftBuffer.Passed;
    }

    /// <summary>Adds one transmission to a HARQ process, and decodes the code blocks that have not passed yet.</summary>
    /// <param name="format">The format.</param>
    /// <param name="llrs">
    /// At least <see cref="TransportFormat.CodedBits"/> descrambled LLRs, times <see cref="LdpcDecoder.LlrScale"/>. Positive means 0, and 0 is an erasure.
    /// </param>
    /// <param name="redundancyVersion">The one that was sent, from 0 to 3.</param>
    /// <param name="soft">
    /// The HARQ process, at least <see cref="TransportFormat.SoftLength"/> long. Clear it for each new block, and keep it for a retransmission.
    /// </param>
    /// <param name="block">Receives <see cref="TransportFormat.BlockBits"/> packed bits. They are the best guess if the block fails.</param>
    /// <param name="maxIterations">The most LDPC iterations for each code block, at least 1.</param>
    /// <param name="extrinsic">
    /// Empty, or room for as many LLRs as come in.
    /// Receives what the code and all other copies of each bit add to its LLR, or ±127 where its code block has passed.
    /// </param>
    /// <returns>Whether the block passed, and what it took.</returns>
    /// <exception cref="ArgumentException">
    /// A span is too short or overlaps another, a number is out of range, or the soft buffer holds a block of another format. Nothing is written.
    /// </exception>
    public TransportResult Decode(
        in TransportFormat format, ReadOnlySpan<sbyte> llrs, int redundancyVersion, Span<sbyte> soft, Span<byte> block, int maxIterations = LdpcDecoder.DefaultIterations, Span<sbyte> extrinsic = default)
    {
        format.RequireTransmission(redundancyVersion);
        llrs = Require.Room(llrs, format.CodedBits, nameof(llrs));
        block = block[..Require.Room<byte>(block, format.BlockBits / 8, nameof(block)).Length];
        extrinsic = LdpcDecoder.RequireOptions(maxIterations, extrinsic, llrs.Length);
        RequireApart(llrs, Require.Room<sbyte>(soft, format.SoftLength, nameof(soft)), block, extrinsic);
        return Attempt(format, llrs, redundancyVersion, soft, block, maxIterations, extrinsic, keeps: true);
    }

    /// <summary>Adds LLRs to the code blocks that have not passed, without decoding.</summary>
    internal void Keep(in TransportFormat format, ReadOnlySpan<sbyte> llrs, int redundancyVersion, Span<sbyte> soft)
    {
        var process = new SoftBuffer(format, soft);
        for (int index = 0; index < format.CodeBlocks; index++)
        {
            if (process[index] != SoftBuffer.Passed)
            {
                process.Store(index, Sum(format, llrs[format.CodedRange(index)], format.StartOf(redundancyVersion), process, index));
            }
        }
    }

    /// <summary>Decodes. The soft buffer takes the code blocks that pass, and the LLRs of the others only if it <paramref name="keeps"/> them.</summary>
    internal TransportResult Attempt(
        in TransportFormat format, ReadOnlySpan<sbyte> llrs, int redundancyVersion, Span<sbyte> soft, Span<byte> block, int maxIterations, Span<sbyte> extrinsic, bool keeps)
    {
        var process = new SoftBuffer(format, soft);
        block = block[..(format.BlockBits / 8)];
        (int start, int passed, int iterations, uint remainder) = (format.StartOf(redundancyVersion), 0, 0, 0);
        for (int index = 0; index < format.CodeBlocks; index++)
        {
            Range range = format.CodedRange(index);
            iterations += process[index] == SoftBuffer.Passed
                ? 0
                : DecodeCodeBlock(format, llrs[range], start, process, index, maxIterations, !extrinsic.IsEmpty, keeps);
            bool known = process[index] == SoftBuffer.Passed;
            ReadOnlySpan<byte> segment = (known ? process.Bytes(index) : _encoder.Message)[..format.SegmentBytes];
            segment[..Math.Min(segment.Length, block.Length - (index * segment.Length))].CopyTo(block[(index * segment.Length)..]);
            passed += known ? 1 : 0;
            remainder = format.CodeBlocks > 1 && passed > index ? _crcs.Crc24A.Remainder(segment, remainder) : 0;
            if (!extrinsic.IsEmpty)
            {
                WriteExtrinsic(format, llrs[range], start, process, index, extrinsic[range]);
            }
        }

        if (remainder != 0)
        {
            // Every code block passed and the block did not, so one of them is wrong. Only a fresh start can mend it.
            process.Clear();
            passed = 0;
        }

        return new(passed == format.CodeBlocks, passed, iterations);
    }

    private static void RequireApart(ReadOnlySpan<sbyte> llrs, ReadOnlySpan<sbyte> soft, ReadOnlySpan<byte> block, ReadOnlySpan<sbyte> extrinsic)
    {
        Require.Apart(soft, llrs, nameof(soft));
        Require.Apart(block, llrs, nameof(block));
        Require.Apart(block, soft, nameof(block));
        Require.Apart(extrinsic, llrs, nameof(extrinsic));
        Require.Apart(extrinsic, soft, nameof(extrinsic));
        Require.Apart(extrinsic, block, nameof(extrinsic));
    }

    /// <summary>Gives a code block's earlier LLRs plus these, as far into the circular buffer as any reach.</summary>
    private Span<sbyte> Sum(in TransportFormat format, ReadOnlySpan<sbyte> llrs, int start, SoftBuffer process, int index)
    {
        Span<sbyte> sums = _sums.AsSpan(0, (int)Math.Clamp((long)start + llrs.Length, process[index], format.CircleLength));
        process.Llrs(index)[..process[index]].CopyTo(sums);
        sums[process[index]..].Clear();
        _matcher.Combine(llrs, start, format.BitsPerSymbol, _sums.AsSpan(0, format.CircleLength));
        return sums;
    }

    /// <summary>Leaves the decisions in the encoder's message, and gives the iterations.</summary>
    private int DecodeCodeBlock(in TransportFormat format, ReadOnlySpan<sbyte> llrs, int start, SoftBuffer process, int index, int maxIterations, bool extrinsic, bool keeps)
    {
        ReadOnlySpan<sbyte> sums = Sum(format, llrs, start, process, index);
        LdpcResult result = _ldpc.Decode(format.Code, sums, format.Fillers, _encoder.Message, maxIterations, stopEarly: true, _added.AsSpan(0, extrinsic ? sums.Length : 0));

        // The CRC decides. It often holds while a parity bit is still wrong.
        ReadOnlySpan<byte> message = _encoder.Message[..(format.CodeBlockBits / 8)];
        if (_crcs.OfCodeBlock(format).Remainder(message) == 0)
        {
            process[index] = SoftBuffer.Passed;
            message.CopyTo(process.Bytes(index));
        }
        else if (keeps)
        {
            process.Store(index, sums);
        }

        return result.Iterations;
    }

    private void WriteExtrinsic(in TransportFormat format, ReadOnlySpan<sbyte> llrs, int start, SoftBuffer process, int index, Span<sbyte> extrinsic)
    {
        if (process[index] == SoftBuffer.Passed)
        {
            process.Bytes(index)[..(format.CodeBlockBits / 8)].CopyTo(_encoder.Message);
            _matcher.Select(_encoder.Encode(format, (long)start + llrs.Length), start, format.BitsPerSymbol, extrinsic);
            Llrs.OfBits(extrinsic);
            return;
        }

        // The other copies of a bit are its sum in the soft buffer less this copy.
        _matcher.Select(_sums.AsSpan(0, format.CircleLength), start, format.BitsPerSymbol, extrinsic);
        Llrs.Subtract(extrinsic, llrs, extrinsic);
        for (int done = 0; done < llrs.Length;)
        {
            ReadOnlySpan<sbyte> added = _matcher.Select(_added.AsSpan(0, format.CircleLength), start, format.BitsPerSymbol, llrs.Length, done);
            Llrs.Add(added, extrinsic[done..], extrinsic[done..]);
            done += added.Length;
        }
    }
}
