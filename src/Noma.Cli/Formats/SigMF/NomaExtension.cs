using System.Text.Json.Nodes;
using Noma.Cli.Links;

namespace Noma.Cli.Formats;

/// <summary>The link and the payload lengths, as a SigMF extension. docs/noma.sigmf-ext.md defines the format.</summary>
internal sealed record NomaExtension(ReceivedLink Link, long? PayloadBytes1, long? PayloadBytes2, int? Pilots, double? NoiseVariance)
{
    public const string Name = "noma";

    /// <summary>The version that a link is written in, which every release reads.</summary>
    public const string Version = "1.0.0";

    public static NomaExtension Read(JsonSection global)
    {
        var split = new Split((int)(global.Count("noma:m1", 1, 256) ?? 0), (int)(global.Count("noma:m2", 1, 256) ?? 0));
        if (!AnyPair.Serves(split))
        {
            throw JsonSection.Wrong("noma:m1 and noma:m2", "powers of two with a product from 2 to 4096");
        }

        ReceivedLink link = (global.Number("noma:distance", 1e-30, 1e33), global.Count("noma:coarse", 1, 2), global.Pair("noma:gain1"), global.Pair("noma:gain2")) switch
        {
            ({ } distance, { } coarse, null, null) => ReceivedLink.OnGrid(split, distance, (User)coarse),
            (null, null, { } gain1, { } gain2) when new ReceivedLink(split, gain1, gain2) is { Rms: > 1e-27 } gains => gains,
            _ => throw JsonSection.Wrong("the link", "either noma:distance and noma:coarse, or noma:gain1 and noma:gain2 with one above 1e-27"),
        };
        return new(
            link,
            global.Count("noma:payload1_bytes", 0, 1L << 50),
            global.Count("noma:payload2_bytes", 0, 1L << 50),
            (int?)global.Count("noma:pilots", 0, PilotBlock.Most),
            global.Number("noma:noise_variance", 1e-44, 1e38));
    }

    public JsonObject Fields()
    {
        JsonObject global = [];
        global["noma:m1"] = Link.Split.M1;
        global["noma:m2"] = Link.Split.M2;
        if (Link.Grid is var (distance, coarse))
        {
            global["noma:distance"] = distance;
            global["noma:coarse"] = (int)coarse;
        }
        else
        {
            global["noma:gain1"] = new JsonArray(Link.Gain1.Real, Link.Gain1.Imaginary);
            global["noma:gain2"] = new JsonArray(Link.Gain2.Real, Link.Gain2.Imaginary);
        }

        global["noma:payload1_bytes"] = PayloadBytes1;
        global["noma:payload2_bytes"] = PayloadBytes2;
        global["noma:pilots"] = Pilots;
        if (NoiseVariance is { } variance)
        {
            global["noma:noise_variance"] = variance;
        }

        return global;
    }
}
