namespace Noma.Radio;

/// <summary>What the decoder has made of one burst's block.</summary>
internal sealed class CodeBlock
{
    public const int MostBytes = Layout.Cells * SoftMapper.MostBits / 16;

    public int BitsPerCell { get; set; }

    public UserReport Report { get; set; }

    /// <summary>Gets the decoded bits, as they were sent.</summary>
    public byte[] Scrambled { get; } = new byte[MostBytes];

    /// <summary>Gets the descrambled block, which holds the report's payload.</summary>
    public byte[] Bytes { get; } = new byte[MostBytes];

    /// <summary>Gets the code's extrinsic LLR of each bit, as <see cref="SoftMapper"/> lays LLRs out.</summary>
    public Plane Extrinsic { get; } = SoftMapper.NewPlane();

    /// <summary>Gets a value indicating whether the CRC holds, so that the symbols are known.</summary>
    public bool IsKnown => Report.Status is BurstStatus.Passed or BurstStatus.UnknownVersion;
}
