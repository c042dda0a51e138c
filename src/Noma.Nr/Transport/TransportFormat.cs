namespace Noma.Nr;

/// <summary>
/// How one transport block of a shared channel is segmented, coded and fitted to its symbols, by TS 38.212 §6.2 and §7.2.
/// A retransmission may have another number of coded bits, modulation or number of layers.
/// </summary>
public readonly record struct TransportFormat
{
    /// <summary>The largest block that has a 16-bit CRC, and whose size comes from a table.</summary>
    internal const int LargestSmallBlock = 3824;

    /// <summary>Over ten times the largest block of any NR carrier. It keeps every length within an int.</summary>
    internal const int LargestBlock = 1 << 24;

    private const int CodeBlockCrcBits = 24;

    /// <summary>Works out a format.</summary>
    /// <param name="blockBits">A, the bits of the block without its CRC. <see cref="BlockBitsFor"/> gives a size that is allowed.</param>
    /// <param name="targetRate">R, the target code rate of the first transmission, between 0 and 1. With A, it chooses the base graph.</param>
    /// <param name="bitsPerSymbol">Qm: 1, 2, 4, 6, 8 or 10.</param>
    /// <param name="codedBits">G, the bits that are sent: a multiple of Qm times the layers.</param>
    /// <param name="layers">The block's MIMO layers, from 1 to 4.</param>
    /// <param name="bufferLimit">N_ref, the limit of each code block's circular buffer, or 0 for none.</param>
    /// <exception cref="ArgumentException">The standard does not allow the format.</exception>
    public TransportFormat(int blockBits, double targetRate, int bitsPerSymbol, int codedBits, int layers = 1, int bufferLimit = 0)
    {
        Require.That(blockBits is >= 24 and <= LargestBlock && blockBits % 8 == 0, nameof(blockBits), "A transport block must be whole bytes, from 24 bits to 2^24.");
        RequireScheme(targetRate, bitsPerSymbol, layers);
        (BlockBits, TargetRate, BitsPerSymbol, CodedBits, Layers) = (blockBits, targetRate, bitsPerSymbol, codedBits, layers);

        int graph = blockBits <= 292 || (blockBits <= LargestSmallBlock && targetRate <= 0.67) || targetRate <= 0.25 ? 2 : 1;
        int withCrc = blockBits + BlockCrcBits;
        CodeBlocks = CountCodeBlocks(withCrc, graph);
        if (withCrc % (8 * CodeBlocks) != 0)
        {
            Require.Throw(nameof(blockBits), $"{blockBits} bits and their CRC do not divide into {CodeBlocks} equal code blocks of whole bytes. BlockBitsFor gives a size that does.");
        }

        // Kb only chooses Z. The message still has all the graph's columns, and fillers take the rest.
        CodeBlockBits = (withCrc / CodeBlocks) + (CodeBlocks > 1 ? CodeBlockCrcBits : 0);
        int kb = graph == 1 ? 22 : withCrc > 640 ? 10 : withCrc > 560 ? 9 : withCrc > 192 ? 8 : 6;
        int lifting = (CodeBlockBits + kb - 1) / kb;
        while (!LdpcCode.IsLifting(lifting))
        {
            lifting++;
        }

        Code = new(graph, lifting);
        Require.That(codedBits % (bitsPerSymbol * layers) == 0, nameof(codedBits), "The coded bits must be a multiple of the bits per symbol times the layers.");
        Require.That(codedBits / (bitsPerSymbol * layers) >= CodeBlocks, nameof(codedBits), "The coded bits must give each code block at least one symbol on each layer.");
        Require.That(bufferLimit == 0 || bufferLimit >= CodeBlockBits, nameof(bufferLimit), "The buffer limit must be 0 for none, or at least the bits of a code block.");
        BufferBits = bufferLimit == 0 ? Code.CodewordBits : Math.Min(bufferLimit, Code.CodewordBits);
    }

    /// <summary>Gets A, the bits of the block without its CRC.</summary>
    public int BlockBits { get; }

    /// <summary>Gets R, the target code rate.</summary>
    public double TargetRate { get; }

    /// <summary>Gets Qm, the modulation order.</summary>
    public int BitsPerSymbol { get; }

    /// <summary>Gets G, the bits of one transmission.</summary>
    public int CodedBits { get; }

    /// <summary>Gets the block's MIMO layers.</summary>
    public int Layers { get; }

    /// <summary>Gets C, the number of code blocks.</summary>
    public int CodeBlocks { get; }

    /// <summary>Gets the LDPC code of each code block.</summary>
    public LdpcCode Code { get; }

    /// <summary>Gets the length of the soft buffer that one HARQ process needs.</summary>
    public int SoftLength => SoftBuffer.Length(this);

    internal int BlockCrcBits => BlockBits <= LargestSmallBlock ? 16 : 24;

    /// <summary>Gets K′, the bits of a code block with its CRC and without fillers.</summary>
    internal int CodeBlockBits { get; }

    /// <summary>Gets N_cb, the length of the circular buffer with its fillers.</summary>
    internal int BufferBits { get; }

    /// <summary>Gets the bytes that each code block takes from the block and its CRC.</summary>
    internal int SegmentBytes => (BlockBits + BlockCrcBits) / 8 / CodeBlocks;

    internal Fillers Fillers => new(CodeBlockBits - (LdpcCode.PuncturedColumns * Code.Lifting), Code.MessageBits - CodeBlockBits);

    /// <summary>Gets the length of the circular buffer as it is held here, without the fillers.</summary>
    internal int CircleLength => Fillers.Skip(BufferBits);

    /// <summary>Gets the size that TS 38.214 §5.1.3.2 gives a transport block.</summary>
    /// <param name="targetRate">R, the target code rate, between 0 and 1.</param>
    /// <param name="bitsPerSymbol">Qm: 1, 2, 4, 6, 8 or 10.</param>
    /// <param name="symbols">N_RE, the symbols on each layer. NR counts at most 156 in a resource block.</param>
    /// <param name="layers">The block's MIMO layers, from 1 to 4.</param>
    /// <returns>A, in bits.</returns>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    public static int BlockBitsFor(double targetRate, int bitsPerSymbol, int symbols, int layers = 1)
    {
        RequireScheme(targetRate, bitsPerSymbol, layers);
        Require.That(symbols >= 1 && (long)symbols * bitsPerSymbol * layers <= LargestBlock / 2, nameof(symbols), "There must be at least 1 symbol, and at most 2^23 coded bits.");
        return BlockSize.For(symbols * bitsPerSymbol * layers * targetRate, targetRate);
    }

    /// <summary>Gets the format that fills a number of symbols at a target rate, with the block size of <see cref="BlockBitsFor"/>.</summary>
    /// <inheritdoc cref="BlockBitsFor"/>
    /// <returns>The format, with no limit on its buffer.</returns>
    public static TransportFormat For(double targetRate, int bitsPerSymbol, int symbols, int layers = 1) =>
        new(BlockBitsFor(targetRate, bitsPerSymbol, symbols, layers), targetRate, bitsPerSymbol, symbols * bitsPerSymbol * layers, layers);

    internal static int CountCodeBlocks(int bitsWithCrc, int graph)
    {
        int largest = graph == 1 ? 8448 : 3840;
        return bitsWithCrc <= largest ? 1 : ((bitsWithCrc - 1) / (largest - CodeBlockCrcBits)) + 1;
    }

    /// <summary>Gets a code block's part of the coded bits, of length E. The last blocks take the symbols that are left over.</summary>
    internal Range CodedRange(int codeBlock)
    {
        int unit = BitsPerSymbol * Layers;
        (int each, int left) = Math.DivRem(CodedBits / unit, CodeBlocks);
        return Start(codeBlock, CodeBlocks - left)..Start(codeBlock + 1, CodeBlocks - left);

        int Start(int block, int shortBlocks) => unit * ((block * each) + Math.Max(block - shortBlocks, 0));
    }

    /// <summary>Gets k0 of table 5.4.2.1-2, as a place in the circular buffer without its fillers.</summary>
    internal int StartOf(int redundancyVersion)
    {
        ReadOnlySpan<byte> columns = Code.BaseGraph == 1 ? [0, 17, 33, 56] : [0, 13, 25, 43];
        return Fillers.Skip(columns[redundancyVersion] * BufferBits / Code.CodewordBits * Code.Lifting) % CircleLength;
    }

    internal void RequireTransmission(int redundancyVersion)
    {
        Code.RequireConstructed("format");
        Require.That(redundancyVersion is >= 0 and <= 3, nameof(redundancyVersion), "The redundancy version must be from 0 to 3.");
    }

    private static void RequireScheme(double targetRate, int bitsPerSymbol, int layers)
    {
        Require.That(targetRate is > 0 and < 1, nameof(targetRate), "The target code rate must be between 0 and 1. Divide a rate from an MCS table by 1024.");
        Require.That(bitsPerSymbol is 1 or 2 or 4 or 6 or 8 or 10, nameof(bitsPerSymbol), "The bits per symbol must be 1, 2, 4, 6, 8 or 10.");
        Require.That(layers is >= 1 and <= 4, nameof(layers), "A transport block must have from 1 to 4 layers.");
    }
}
