using Noma.Cli.Host;

namespace Noma.Cli.Formats;

/// <summary>Counts off the runs of samples that a container has between its headers.</summary>
/// <param name="first">The bytes of the first run, at whose start the stream stands.</param>
/// <param name="next">Steps to the next run and gives its bytes, or null if there is none.</param>
internal sealed class Runs(long first, Func<long?> next)
{
    /// <summary>The length of a run that lasts as long as the input.</summary>
    public const long ToTheEnd = long.MaxValue;

    private long? _left = first;

    /// <summary>Gets the bytes that the present run has stated but not yet given.</summary>
    public long Owed => _left is < ToTheEnd and long left ? left : 0;

    public static void WarnOfRest(long bytes, string after, Terminal terminal)
    {
        if (bytes > 0)
        {
            terminal.Warn(Invariant($"{bytes} bytes after {after} were not read."));
        }
    }

    /// <summary>Fills a buffer from the runs, or reads to the end.</summary>
    public int Fill(Memory<byte> buffer, Func<Memory<byte>, int> read)
    {
        int filled = 0;
        for (bool isWhole = true; isWhole && filled < buffer.Length && (_left = _left == 0 ? next() : _left) is long left;)
        {
            int wanted = (int)Math.Min(buffer.Length - filled, left);
            int count = read(buffer.Slice(filled, wanted));
            (filled, isWhole, _left) = (filled + count, count == wanted, left == ToTheEnd ? left : left - count);
        }

        return filled;
    }
}
