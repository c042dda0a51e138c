using Noma.Cli.IO;

namespace Noma.Cli.Modulate;

/// <summary>One user's file, turned into PAM levels a block at a time. Past its end the user sends zero bits.</summary>
internal sealed class Payload(Stream source, Split split, User user) : IDisposable
{
    public const int Block = 1 << 15;

    private readonly Transmitter<AnyPair> _mapper = new(split, user, 1);
    private readonly byte[] _bits = new byte[split.ByteCount(user, Block)];

    public Iq[] Levels { get; } = new Iq[Block];

    public long BytesRead { get; private set; }

    /// <summary>Gets the share that has been read, or NaN for a pipe.</summary>
    public double Share => !source.CanSeek ? double.NaN : source.Length == 0 ? 1 : (double)BytesRead / source.Length;

    /// <summary>Fills <see cref="Levels"/>, and gives the number of symbols that carry any of the file.</summary>
    public int Next(CancellationToken stop)
    {
        int read = source.Fill(_bits, stop);
        _bits.AsSpan(read).Clear();
        _mapper.Modulate(_bits, Levels);
        BytesRead += read;
        return read == 0 ? 0 : (((8 * read) - 1) / split.BitsPerSymbol(user)) + 1;
    }

    public void Dispose() => source.Dispose();
}
