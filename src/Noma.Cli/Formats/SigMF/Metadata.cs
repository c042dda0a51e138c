using System.Text.Json;
using System.Text.Json.Nodes;
using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Formats;

/// <summary>What the tool needs from a .sigmf-meta file. Raw samples have only a datatype.</summary>
internal sealed record Metadata(Datatype Datatype)
{
    public const string Suffix = ".sigmf-meta";
    public const string DataSuffix = ".sigmf-data";

    private const int MostChannels = 4096;
    private const int MostCaptures = 1_000_000;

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

    public BurstBand? Bursts { get; private init; }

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

        int channels = (int)(global.Count("core:num_channels", 1, MostChannels) ?? 1);
        long offset = global.Count("core:offset") ?? 0;
        (double? rate, IEnumerable<JsonSection> captures) = (global.Hint("core:sample_rate"), root.Sections("captures"));
        if (captures.Skip(MostCaptures).Any())
        {
            throw new RefusalException(Invariant($"metadata: there are over {MostCaptures} captures, which is the limit."));
        }

        Gaps.Warn(captures, rate, request.Terminal);
        bool hasNoma = HasNomaExtension(global, request.Terminal.Warn);
        BurstBand? bursts = hasNoma ? BurstBand.Read(global) : null;
        return new(ReadDatatype(global, channels, request))
        {
            Channels = request.IsRealAsIq ? 1 : channels,
            SampleRate = rate,
            Dataset = global.Text("core:dataset") is { } dataset ? Confined(dataset) : null,
            Sha512 = global.Text("core:sha512") is { Length: > 0 } sha512 ? sha512 : null,
            TrailingBytes = global.Count("core:trailing_bytes") ?? 0,
            Headers = ReadHeaders(captures, offset),
            Noma = hasNoma && bursts is null ? NomaExtension.Read(global) : null,
            Bursts = bursts,
        };
    }

    public static string Write(Datatype datatype, byte[] sha512, string description, (string Version, JsonObject Fields)? extension, Tuning tuning)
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

        if (extension is var (version, fields))
        {
            global["core:extensions"] = new JsonArray(new JsonObject { ["name"] = NomaExtension.Name, ["version"] = version, ["optional"] = true });
            foreach ((string name, JsonNode? value) in fields)
            {
                global[name] = value?.DeepClone();
            }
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

    private static string Major(string version) => version.TrimStart('v').Split('.')[0];

    private static Datatype ReadDatatype(JsonSection global, int channels, InputRequest request)
    {
        bool isRealAsIq = request.IsRealAsIq;
        string name = global.Text("core:datatype") ?? throw JsonSection.Wrong("core:datatype", "present");
        if (isRealAsIq != (name.StartsWith('r') && channels == 2))
        {
            throw isRealAsIq ? RefusalException.Option("--real-as-iq", Invariant($"it needs two real channels, but the recording has {channels} of {name}."))
                : new RefusalException("the recording is real-valued, with two channels. If they are I and Q, give --real-as-iq.");
        }

        try
        {
            var datatype = Datatype.Parse(isRealAsIq ? "c" + name[1..] : name);
            if (!name.StartsWith($"{(isRealAsIq ? 'r' : 'c')}{datatype.ToString()[1..]}", StringComparison.Ordinal))
            {
                request.Terminal.Warn($"core:datatype '{name}' is not a SigMF name. It is read as {datatype}.");
            }

            return datatype;
        }
        catch (FormatException wrong)
        {
            throw new RefusalException($"metadata: core:datatype is '{name}', but expected {wrong.Message}.");
        }
    }

    private static List<(long, long)> ReadHeaders(IEnumerable<JsonSection> captures, long offset)
    {
        (List<(long, long)> headers, long? first, long last) = ([], null, 0);
        foreach (JsonSection capture in captures)
        {
            long start = capture.Count("core:sample_start") ?? 0;

            // Indexes count from core:offset. Some writers count from the file's start anyway, which shows in one below it.
            first ??= start >= offset ? offset : 0;
            last = start >= last ? start : throw JsonSection.Wrong("captures", "sorted by core:sample_start");
            if (capture.Count("core:header_bytes") is > 0 and long bytes)
            {
                headers.Add((start - first.Value, bytes));
            }
        }

        return headers;
    }

    /// <summary>Lists the extensions. SigMF 0.0.x has an object, in which each name has "optional" or the version that is required.</summary>
    private static IEnumerable<(string Name, string Version, bool IsOptional)> Extensions(JsonSection global) => global.IsObject("core:extensions")
        ? global.Section("core:extensions")!.Value.Texts().Select(entry => (entry.Name, entry.Text, entry.Text == "optional"))
        : global.Sections("core:extensions").Select(entry =>
            (entry.Text("name") ?? throw JsonSection.Wrong("the name of an extension", "present"), entry.Text("version") ?? "", entry.Flag("optional") == true));

    private static bool HasNomaExtension(JsonSection global, Action<string> warn)
    {
        bool found = false;
        foreach ((string name, string version, bool isOptional) in Extensions(global))
        {
            if (name == NomaExtension.Name && Major(version) == Major(NomaExtension.Version))
            {
                found = true;
            }
            else if (!isOptional)
            {
                throw new RefusalException($"the recording requires the extension '{name}' {version}, which this tool lacks.");
            }
            else if (name == NomaExtension.Name)
            {
                warn($"the link is stored in version '{version}' of the noma extension, which this tool cannot read. It reads {NomaExtension.Version} and {BurstBand.ExtensionVersion}.");
            }
        }

        return found;
    }
}
