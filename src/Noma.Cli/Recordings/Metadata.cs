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

    /// <summary>Gets a value indicating whether the recorder may just have stopped, so that a cut-off end is only worth a warning.</summary>
    public bool MayBeCutOff { get; init; }

    public string? Dataset { get; private init; }

    public string? Sha512 { get; private init; }

    public long TrailingBytes { get; private init; }

    /// <summary>Gets the bytes that are not samples, and the sample that each run of them comes before, ascending.</summary>
    public IReadOnlyList<(long Sample, long Bytes)> Headers { get; private init; } = [];

    public NomaExtension? Noma { get; private init; }

    public static Metadata Read(JsonSection root, InputRequest request)
    {
        if (root.Section("collection") is { } collection)
        {
            throw new RefusalException($"this is a SigMF collection. Give one of its recordings: {string.Join(", ", collection.Names("core:streams").Take(50))}.");
        }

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
        int channels = (int)(global.Count("core:num_channels", 1, MostChannels) ?? 1);
        long offset = global.Count("core:offset") ?? 0;
        WarnOfGaps(root, request.Terminal);
        return new(ReadDatatype(global, channels, request.IsRealAsIq))
        {
            Channels = request.IsRealAsIq ? 1 : channels,
            SampleRate = global.Hint("core:sample_rate"),
            Dataset = global.Text("core:dataset") is { } dataset ? Confined(dataset) : null,
            Sha512 = sha512 is null || (sha512.Length == 128 && sha512.All(char.IsAsciiHexDigit)) ? sha512 : throw JsonSection.Wrong("the checksum core:sha512", "128 hexadecimal digits"),
            TrailingBytes = global.Count("core:trailing_bytes") ?? 0,
            Headers = ReadHeaders(root, offset),
            Noma = ReadExtensions(global, request.Terminal.Warn),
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

    public static RefusalException LeavesFolder(string dataset) => new($"metadata: core:dataset '{dataset}' is a path that leaves the recording's folder.");

    /// <summary>Checks a dataset's name by the rules of every system, so that a file means the same everywhere.</summary>
    private static string Confined(string dataset) =>
        dataset.Length is 0 or > 1024 || dataset.Contains('\0') ? throw JsonSection.Wrong("core:dataset", "a file name")
        : dataset is ['/' or '\\', ..] or [_, ':', ..] || dataset.Split('/', '\\').Contains("..") ? throw LeavesFolder(dataset)
        : dataset;

    private static void WarnOfGaps(JsonSection root, Terminal terminal)
    {
        (long Start, long? Index)[] captures = [.. root.Sections("captures").Select(capture => (capture.Count("core:sample_start") ?? 0, capture.Count("core:global_index")))];

        // A first capture without an index starts at its own sample.
        (long Start, long Lead)[] leads = [.. captures.Where((capture, place) => capture.Index is not null || place == 0).Select(capture => (capture.Start, capture.Index - capture.Start ?? 0))];
        (long Start, Int128 Lost)[] gaps = [.. leads.Zip(leads.Skip(1), (before, after) => (after.Start, (Int128)after.Lead - before.Lead)).Where(gap => gap.Item2 != 0)];
        if (gaps.Length > 0)
        {
            string more = gaps.Length > 1 ? Invariant($", and {gaps.Length - 1} more gaps") : "";
            terminal.Warn(Invariant($"core:global_index shows {gaps[0].Lost} samples lost at sample {gaps[0].Start}{more}. What user 1 and user 2 sent after that is out of place."));
        }
    }

    private static string Major(string version) => version.TrimStart('v').Split('.')[0];

    private static Datatype ReadDatatype(JsonSection global, int channels, bool isRealAsIq)
    {
        string name = global.Text("core:datatype") ?? throw JsonSection.Wrong("core:datatype", "present");
        if (isRealAsIq != (name.StartsWith('r') && channels == 2))
        {
            throw isRealAsIq ? RefusalException.Option("--real-as-iq", Invariant($"it needs two real channels, but the recording has {channels} of {name}."))
                : new RefusalException("the recording is real-valued, with two channels. If they are I and Q, give --real-as-iq.");
        }

        try
        {
            return Datatype.Parse(isRealAsIq ? "c" + name[1..] : name);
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

    /// <summary>Lists the extensions. SigMF 0.0.x has an object, in which each name has "optional" or the version that is required.</summary>
    private static IEnumerable<(string Name, string Version, bool IsOptional)> Extensions(JsonSection global) => global.IsObject("core:extensions")
        ? global.Section("core:extensions")!.Value.Texts().Select(entry => (entry.Name, entry.Text, entry.Text == "optional"))
        : global.Sections("core:extensions").Select(entry =>
            (entry.Text("name") ?? throw JsonSection.Wrong("the name of an extension", "present"), entry.Text("version") ?? "", entry.Flag("optional") == true));

    private static NomaExtension? ReadExtensions(JsonSection global, Action<string> warn)
    {
        NomaExtension? noma = null;
        foreach ((string name, string version, bool isOptional) in Extensions(global))
        {
            if (name == NomaExtension.Name && Major(version) == Major(NomaExtension.Version))
            {
                noma = NomaExtension.Read(global);
            }
            else if (!isOptional)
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
