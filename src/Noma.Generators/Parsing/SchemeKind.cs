using Noma.Generators.Model;

namespace Noma.Generators.Parsing;

/// <summary>One of the attributes that declare a scheme.</summary>
/// <param name="AttributeName">Its metadata name.</param>
/// <param name="Scheme">What it declares.</param>
/// <param name="Example">A correct use, for messages.</param>
/// <param name="Members">What the generator adds: "Name" for a property, "Name(Type, out Type)" for a method. Self is the declared type.</param>
internal sealed record SchemeKind(string AttributeName, Scheme Scheme, string Example, IReadOnlyList<string> Members)
{
    private const string Channels = "System.Numerics.Complex, System.Numerics.Complex";
    private const string Input = "System.ReadOnlySpan<Noma.Iq>";

    private static readonly string[] DesignMembers =
    [
        $"Design({Channels}, double, double)",
        $"TryDesign({Channels}, out Noma.Link<Self>)",
        $"TryDesign({Channels}, double, double, out Noma.Link<Self>)",
    ];

    public static IReadOnlyList<SchemeKind> All { get; } =
    [
        new("Noma.NomaPairAttribute", Scheme.Pair, "[NomaPair(4, 8)]",
        [
            .. DesignMembers,
            "M1",
            "M2",
            "Split",
            "Farey",
            "MinimumDistance(double, double)",
            $"Design({Input}, {Input}, System.Span<Noma.Iq>, System.Span<Noma.Iq>, System.Span<float>, System.Span<Noma.User>, double, double)",
            $"DesignStepped({Channels}, double, double, double, double)",
        ]),
        new("Noma.NomaSumRateAttribute", Scheme.SumRate, "[NomaSumRate(64)]", [.. DesignMembers, "M", "BestSplit(double)"]),
        new("Noma.NomaSizesAttribute", Scheme.Sizes, "[NomaSizes(1, 2, 4, 8)]", ["Serves(Noma.Split)"]),
    ];
}
