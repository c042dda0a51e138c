using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>
/// Lists where a tar file holds its regular files. It reads only names and sizes: System.Formats.Tar parses every field, and refuses
/// the large user ids and the extended attributes that ordinary archives have.
/// </summary>
internal static class TarIndex
{
    public const int MostEntries = 100_000;

    private const int Block = 512;
    private const int MostExtendedBytes = 1 << 20;
    private const int MostNameLength = 4096;

    /// <summary>Throws <see cref="InvalidDataException"/> for a broken file. The rest is what follows its end, unless that is only zeros.</summary>
    public static Dictionary<string, (long Offset, long Length)> Of(Stream tar, out long rest)
    {
        rest = 0;
        Dictionary<string, (long, long)> files = [];
        Dictionary<string, string> extended = [];
        byte[] header = new byte[Block];
        for (long position = 0, entries = 0; position < tar.Length; entries++)
        {
            tar.Position = position;
            tar.ReadExactly(header);
            if (!header.AsSpan().ContainsAnyExcept((byte)0))
            {
                while (rest == 0 && tar.Read(header) is > 0 and int read)
                {
                    rest = header.AsSpan(0, read).ContainsAnyExcept((byte)0) ? read + tar.Skip() : 0;
                }

                break;
            }

            Require(entries < MostEntries, Invariant($"It has more than {MostEntries} entries."));
            Require(Number(header.AsSpan(148, 8)) == header.Sum(value => value) - header[148..156].Sum(value => value) + (8 * ' '), "A header's checksum is wrong.");
            char kind = (char)header[156];
            bool describesNext = kind is 'x' or 'L' or 'K' or 'g';
            long size = !describesNext && extended.TryGetValue("size", out string? stated) ? Decimal(stated) : Number(header.AsSpan(124, 12));
            Require(size >= 0 && size <= tar.Length - tar.Position, "It is cut off.");
            position = tar.Position + ((size + Block - 1) / Block * Block);
            if (kind is 'x' or 'L')
            {
                Extend(extended, kind, tar, size);
            }
            else if (!describesNext)
            {
                string prefix = header.AsSpan(257).StartsWith("ustar\0"u8) && header[345] != 0 ? Text(header.AsSpan(345, 155)) + "/" : "";
                string name = extended.GetValueOrDefault("path") ?? prefix + Text(header.AsSpan(0, 100));
                Require(name.Length <= MostNameLength, "A name is too long.");
                if (kind is '0' or '\0' or '7' && !extended.Keys.Any(key => key.StartsWith("GNU.sparse", StringComparison.Ordinal)))
                {
                    files[name.StartsWith("./", StringComparison.Ordinal) ? name[2..] : name] = (tar.Position, size);
                }

                extended.Clear();
            }
        }

        return files;
    }

    /// <summary>Reads a GNU long name, or PAX records: "length key=value\n", where the value may hold any byte.</summary>
    private static void Extend(Dictionary<string, string> extended, char kind, Stream tar, long size)
    {
        Require(size <= MostExtendedBytes, "An extended header is too long.");
        byte[] bytes = new byte[size];
        tar.ReadExactly(bytes);
        extended.Clear();
        if (kind == 'L')
        {
            extended["path"] = Text(bytes);
            return;
        }

        for (ReadOnlySpan<byte> rest = bytes; !rest.IsEmpty;)
        {
            (int space, int equals) = (rest.IndexOf((byte)' '), rest.IndexOf((byte)'='));
            long length = space > 0 ? Decimal(Text(rest[..space])) : 0;
            Require(space < equals && equals + 1 < length && length <= rest.Length, "An extended header is malformed.");
            extended[Text(rest[(space + 1)..equals])] = Text(rest[(equals + 1)..((int)length - 1)]);
            rest = rest[(int)length..];
        }
    }

    private static string Text(ReadOnlySpan<byte> field) => Encoding.UTF8.GetString(field.IndexOf((byte)0) is >= 0 and int end ? field[..end] : field);

    private static long Decimal(string text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : -1;

    /// <summary>Reads octal digits, or the binary form that GNU tar uses from 8 GiB. Anything else gives −1.</summary>
    private static long Number(ReadOnlySpan<byte> field) => field[0] == 0x80 ? BinaryPrimitives.ReadInt64BigEndian(field[^8..])
        : Text(field).Trim() is var digits && digits.All(digit => digit is >= '0' and <= '7') ? digits.Aggregate(0L, (value, digit) => (8 * value) + digit - '0') : -1;

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }
}
