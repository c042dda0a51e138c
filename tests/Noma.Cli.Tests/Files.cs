using System.IO.Compression;

namespace Noma.Cli.Tests;

/// <summary>Wraps samples as other programs do.</summary>
internal static class Files
{
    /// <summary>Writes a WAV file with a chunk of odd length before the samples. The style says how their length is stated.</summary>
    public static byte[] Wav(byte[] data, ushort tag, ushort bits, string style, ushort channels = 2)
    {
        byte[] format = [.. U16(style == "extensible" ? 0xFFFE : tag), .. U16(channels), .. U32(2_048_000), .. U32(0), .. U16(channels * bits / 8), .. U16(bits)];
        format = style == "extensible" ? [.. format, .. U16(22), .. new byte[6], .. U16(tag), .. new byte[14]] : format;
        long stated = style switch { "zero" => 0, "rf64" or "ones" => uint.MaxValue, "stale" => 400, _ => data.Length };
        return
        [
            .. style == "rf64" ? "RF64"u8 : "RIFF"u8, .. U32(0), .. "WAVE"u8,
            .. style == "rf64" ? Chunk("ds64", [.. new byte[8], .. BitConverter.GetBytes((long)data.Length), .. new byte[12]]) : [],
            .. Chunk("fmt ", format), .. Chunk("auxi", new byte[163]), .. "data"u8, .. U32(stated), .. data,
            .. style is "wav" or "rf64" ? Chunk("LIST", new byte[40]) : [],
        ];

        static byte[] U16(int value) => BitConverter.GetBytes((ushort)value);

        static byte[] U32(long value) => BitConverter.GetBytes((uint)value);

        static byte[] Chunk(string name, byte[] body) => [.. Encoding.ASCII.GetBytes(name), .. U32(body.Length), .. body, .. new byte[body.Length % 2]];
    }

    public static byte[] Npy(byte[] data, string type, string shape, bool isFortran = false) =>
        [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': {shape}, }}".PadRight(117) + "\n"), .. data];

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(string meta, byte[] data) => Zip(("a/a.sigmf-data", data), ("a/a.sigmf-meta", Encoding.UTF8.GetBytes(meta)));

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in files)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using Stream stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return packed.ToArray();
    }
}
