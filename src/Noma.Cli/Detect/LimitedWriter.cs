namespace Noma.Cli.Detect;

/// <summary>Writes one user's results, without the padding that follows its payload.</summary>
/// <param name="stream">The file, or null to throw the results away.</param>
/// <param name="limit">The bytes after which the rest is dropped.</param>
internal sealed class LimitedWriter(Stream? stream, long limit)
{
    /// <summary>Gets the bytes accepted so far.</summary>
    public long Length { get; private set; }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        int kept = (int)Math.Min(bytes.Length, limit - Length);
        stream?.Write(bytes[..kept]);
        Length += kept;
    }
}
