using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace Noma.Cli.Recordings;

/// <summary>Reads a NumPy .npy file up to its samples. The columns of a two-dimensional array are channels.</summary>
internal static partial class NpyHeader
{
    public const int MostBytes = 1 << 16;

    /// <summary>Gives the format and the bytes of samples.</summary>
    public static (Metadata Metadata, long? Length) Read(Stream stream)
    {
        int version = Next(stream, 8)[6];
        long size = version == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(Next(stream, 2)) : BinaryPrimitives.ReadUInt32LittleEndian(Next(stream, 4));
        string header = version is >= 1 and <= 3 && size <= MostBytes
            ? Encoding.Latin1.GetString(Next(stream, (int)size))
            : throw Wrong(Invariant($"has version {version} and a header of {size} bytes. The tool reads versions 1 to 3, up to {MostBytes}"));
        Datatype datatype = Type().Match(header).Groups[1].Value switch
        {
            "<c8" => new('f', 32, false),
            ">c8" => new('f', 32, true),
            "<c16" => new('f', 64, false),
            ">c16" => new('f', 64, true),
            var other => throw Wrong($"has the type '{other}', but needs complex64 or complex128"),
        };
        Match shape = Shape().Match(header);
        (long rows, long columns) = shape.Success
            ? (long.Parse(shape.Groups[1].ValueSpan, provider: null), shape.Groups[2].Success ? long.Parse(shape.Groups[2].ValueSpan, provider: null) : 1)
            : throw Wrong("needs a shape of (samples,) or (samples, channels)");
        (rows, columns) = rows == 1 ? (columns, 1) : (rows, columns);
        return columns == 1 || (columns is > 1 and <= 64 && !FortranOrder().IsMatch(header))
            ? (new(datatype) { Channels = (int)columns }, rows * columns * datatype.SampleBytes)
            : throw Wrong("needs a row for each sample and up to 64 columns, in C order");
    }

    private static RefusalException Wrong(string fault) => new($"the .npy file {fault}.");

    private static byte[] Next(Stream stream, int count) => stream.Take(count) ?? throw Wrong("is cut off within its header");

    [GeneratedRegex("""['"]descr['"] *: *['"]([^'"]{0,20})['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]shape['"] *: *\( *([0-9]{1,14})L? *,(?: *([0-9]{1,14})L? *,?)? *\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""['"]fortran_order['"] *: *True""")]
    private static partial Regex FortranOrder();
}
