using System.Text.Json;
using System.Text.Json.Nodes;

namespace Noma.Cli.Recordings;

/// <summary>What the tool needs from a .sigmf-meta file. Raw samples have only a datatype.</summary>
internal sealed record Metadata(Datatype Datatype)
{
    public const string Suffix = ".sigmf-meta";
    public const string DataSuffix = ".sigmf-data";

    private const int MostChannels = 4096;

    public int Channels { get; init; } = 1;

    public double? SampleRate { get; init; }

    public string? Dataset { get; private init; }

    public string? Sha512 { get; private init; }

    public long TrailingBytes { get; private init; }

    /// <summary>Gets the bytes that are not samples, and the sample that each run of them comes before, ascending.</summary>
    public IReadOnlyList<(long Sample, long Bytes)> Headers { get; private init; } = [];

    public NomaExtension? Noma { get; private init; }

    public static Metadata Read(Stream stream, Action<string> warn)
    {
        var root = JsonSection.Read(stream);
        JsonSection global = root.Section("global") ?? throw JsonSection.Wrong("global", "present");
        if (global.Text("core:version") is { } version && Major(version) is not ("0" or "1"))
        {
            throw new RefusalException($"metadata: core:version is '{version}', but only SigMF 1.x and earlier can be read.");
        }

        if (global.Flag("core:metadata_only") == true && global.Text("core:dataset") is null)
        {
            throw new RefusalException("the data file is missing: the metadata sets core:metadata_only.");
        }

        string? sha512 = global.Text("core:sha512");
        return new(ReadDatatype(global))
        {
            Channels = (int)(global.Count("core:num_channels", 1, MostChannels) ?? 1),
            SampleRate = global.Hint("core:sample_rate"),
            Dataset = global.Text("core:dataset"),
            Sha512 = sha512 is null || (sha512.Length == 128 && sha512.All(char.IsAsciiHexDigit)) ? sha512 : throw JsonSection.Wrong("the checksum core:sha512", "128 hexadecimal digits"),
            TrailingBytes = global.Count("core:trailing_bytes") ?? 0,
            Headers = ReadHeaders(root, global.Count("core:offset") ?? 0),
            Noma = ReadExtensions(global, warn),
        };
    }

    public static string Write(Datatype datatype, byte[] sha512, string description, NomaExtension? extension, Tuning tuning)
    {
        var global = new JsonObject
        {
            ["core:datatype"] = datatype.ToString(),
            ["core:version"] = "1.2.5",
            ["core:recorder"] = "NomaCodegen",
            ["core:description"] = description,
            ["core:sha512"] = Convert.ToHexStringLower(sha512),
        };
        var capture = new JsonObject { ["core:sample_start"] = 0 };
        if (tuning.SampleRate is { } rate)
        {
            global["core:sample_rate"] = rate;
        }

        if (tuning.Frequency is { } frequency)
        {
            capture["core:frequency"] = frequency;
        }

        if (extension is not null)
        {
            global["core:extensions"] = new JsonArray(new JsonObject { ["name"] = NomaExtension.Name, ["version"] = NomaExtension.Version, ["optional"] = true });
            extension.Write(global);
        }

        var root = new JsonObject { ["global"] = global, ["captures"] = new JsonArray(capture), ["annotations"] = new JsonArray() };
        return root.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    private static string Major(string version) => version.TrimStart('v').Split('.')[0];

    private static Datatype ReadDatatype(JsonSection global)
    {
        string name = global.Text("core:datatype") ?? throw JsonSection.Wrong("core:datatype", "present");
        try
        {
            return Datatype.Parse(name);
        }
        catch (FormatException wrong)
        {
            throw new RefusalException($"metadata: core:datatype is '{name}', but expected {wrong.Message}.");
        }
    }

    private static (long, long)[] ReadHeaders(JsonSection root, long offset)
    {
        (long Start, long Bytes)[] captures = [.. root.Sections("captures").Select(capture => (capture.Count("core:sample_start") ?? 0, capture.Count("core:header_bytes") ?? 0))];
        if (captures.Zip(captures.Skip(1)).Any(pair => pair.First.Start > pair.Second.Start))
        {
            throw JsonSection.Wrong("captures", "sorted by core:sample_start");
        }

        // Indexes count from core:offset. Some writers count from the file's start anyway, which shows in one below it.
        long first = captures.Length > 0 && captures[0].Start >= offset ? offset : 0;
        return [.. captures.Where(capture => capture.Bytes > 0).Select(capture => (capture.Start - first, capture.Bytes))];
    }

    private static NomaExtension? ReadExtensions(JsonSection global, Action<string> warn)
    {
        NomaExtension? noma = null;
        foreach (JsonSection extension in global.Sections("core:extensions"))
        {
            string name = extension.Text("name") ?? throw JsonSection.Wrong("the name of an extension", "present");
            string version = extension.Text("version") ?? "";
            if (name == NomaExtension.Name && Major(version) == Major(NomaExtension.Version))
            {
                noma = NomaExtension.Read(global);
            }
            else if (extension.Flag("optional") != true)
            {
                throw new RefusalException($"the recording requires the extension '{name}' {version}, which this tool lacks.");
            }
            else if (name == NomaExtension.Name)
            {
                warn($"the link is stored in version '{version}' of the noma extension, which this tool cannot read. It reads {NomaExtension.Version}.");
            }
        }

        return noma;
    }
}
