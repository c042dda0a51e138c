using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Links;

namespace Noma.Cli.Formats;

/// <summary>
/// Reads a NumPy .npy file, or several arrays that were saved to one.
/// The short axis of a complex matrix holds channels, and that of a real one I and Q.
/// </summary>
internal static partial class NpyReader
{
    private const int MostBytes = 1 << 16;

    public static Recording Open(Stream stream, string[] files, Terminal terminal)
    {
        Layout first = Read(stream);
        if (first.Planes == 1)
        {
            return new(first.Format, stream, null, files) { Runs = new(first.Bytes, () => Following(first, stream, terminal)?.Bytes) };
        }

        // The channels lie one after the other, so frames are put together in a scratch file.
        using Stream stored = stream, planes = stream.CanSeek ? stream : stream.CopyAside(terminal.Stop);
        FileStream frames = Scratch.Fill(scratch =>
        {
            for (Layout? layout = first; layout is not null; layout = Following(first, planes, terminal))
            {
                Interleave(planes, layout, scratch, terminal.Stop);
            }
        });
        return new(first.Format, frames, frames.Length, files);
    }

    private static Layout? Following(Layout first, Stream stream, Terminal terminal)
    {
        if (stream.Peek(6) is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'])
        {
            return Read(stream) is var next && next with { Bytes = first.Bytes } == first
                ? next
                : throw Wrong("holds arrays of different types or shapes. Save each to a file of its own");
        }

        Runs.WarnOfRest(stream.Skip(), "the .npy file's last array", terminal);
        return null;
    }

    private static Layout Read(Stream stream)
    {
        int version = Next(stream, 8)[6];
        long size = version == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(Next(stream, 2)) : BinaryPrimitives.ReadUInt32LittleEndian(Next(stream, 4));
        string header = version is >= 1 and <= 3 && size <= MostBytes
            ? Encoding.Latin1.GetString(Next(stream, (int)size))
            : throw Wrong(Invariant($"has version {version} and a header of {size} bytes. The tool reads versions 1 to 3, up to {MostBytes}"));
        Match shape = Shape().Match(header);
        (long rows, long columns) = shape.Success
            ? (long.Parse(shape.Groups[1].ValueSpan, provider: null), shape.Groups[2].Success ? long.Parse(shape.Groups[2].ValueSpan, provider: null) : 1)
            : throw Wrong("needs one or two axes");
        string type = Type().Match(header).Groups[1].Value;
        (Datatype datatype, bool isReal) = type switch
        {
            ['<' or '>', 'c', '8'] or ['<' or '>', 'c', '1', '6'] => (new Datatype('f', type.Length == 3 ? 32 : 64, type[0] == '>'), false),
            ['<' or '>', 'f' or 'i' or 'u', '2' or '4' or '8'] or ['|', 'i' or 'u', '1'] => rows == 2 || columns == 2
                ? (new(type[1], 8 * (type[2] - '0'), type[0] == '>'), true)
                : throw Wrong($"has the type '{type}', so it needs complex64 or complex128, or else an axis of 2 for I and Q"),
            _ => throw Wrong($"has the type '{type}', but needs complex64, complex128, integers, or floats of up to 64 bits"),
        };
        bool isColumns = isReal ? columns == 2 : columns == 1 || (rows != 1 && columns is > 0 and <= AntennaGains.Most);
        (long across, long along) = isColumns ? (columns, rows) : (rows, columns);
        return across is > 0 and <= AntennaGains.Most
            ? new(new(datatype) { Channels = isReal ? 1 : (int)across }, isColumns == FortranOrder().IsMatch(header) ? (int)across : 1, along * (isReal ? 1 : across) * datatype.SampleBytes)
            : throw Wrong(Invariant($"needs an axis of 1 to {AntennaGains.Most} channels"));
    }

    private static void Interleave(Stream planes, Layout layout, FileStream frames, CancellationToken stop)
    {
        (long start, long planeBytes, int item) =
            (planes.Position, layout.Bytes / layout.Planes, layout.Format.Datatype.SampleBytes * layout.Format.Channels / layout.Planes);
        byte[] piece = layout.Bytes <= planes.Length - start ? new byte[1 << 16] : throw Wrong("is cut off within its samples");
        byte[] joined = new byte[piece.Length * layout.Planes];
        for (long done = 0; done < planeBytes; done += piece.Length)
        {
            stop.ThrowIfCancellationRequested();
            int count = (int)Math.Min(piece.Length, planeBytes - done);
            for (int plane = 0; plane < layout.Planes; plane++)
            {
                planes.Position = start + (plane * planeBytes) + done;
                planes.ReadExactly(piece, 0, count);
                for (int from = 0; from < count; from += item)
                {
                    piece.AsSpan(from, item).CopyTo(joined.AsSpan((from * layout.Planes) + (plane * item)));
                }
            }

            frames.Append(joined.AsSpan(0, count * layout.Planes));
        }
    }

    private static RefusalException Wrong(string fault) => new($"the .npy file {fault}.");

    private static byte[] Next(Stream stream, int count) => stream.Take(count) ?? throw Wrong("is cut off within its header");

    [GeneratedRegex("""['"]descr['"] *: *['"]([^'"]{0,20})['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]shape['"] *: *\( *([0-9]{1,14})L? *,(?: *([0-9]{1,14})L? *,?)? *\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""['"]fortran_order['"] *: *True""")]
    private static partial Regex FortranOrder();

    /// <summary>An array's format, the parts of a frame that lie apart, and its bytes.</summary>
    private sealed record Layout(Metadata Format, int Planes, long Bytes);
}
