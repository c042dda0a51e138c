namespace Noma.Generators.Parsing;

/// <summary>One of the attributes that declare a scheme.</summary>
/// <param name="AttributeName">Its metadata name.</param>
/// <param name="IsSumRate">Whether it declares a sum size.</param>
/// <param name="Example">A correct use, for messages.</param>
/// <param name="Members">What the generator adds: "Name" for a property, "Name(Type, out Type)" for a method.</param>
internal sealed record SchemeKind(string AttributeName, bool IsSumRate, string Example, IReadOnlyList<string> Members)
{
    private static readonly string[] DesignMembers =
    [
        "Design(Complex, Complex, Double, Double)",
        "TryDesign(Complex, Complex, out Link)",
        "TryDesign(Complex, Complex, Double, Double, out Link)",
    ];

    public static IReadOnlyList<SchemeKind> All { get; } =
    [
        new("Noma.NomaPairAttribute", false, "[NomaPair(4, 8)]",
        [
            .. DesignMembers,
            "M1",
            "M2",
            "Split",
            "Farey",
            "MinimumDistance(Double, Double)",
            "Design(ReadOnlySpan, ReadOnlySpan, Span, Span, Span, Span, Double, Double)",
            "DesignStepped(Complex, Complex, Double, Double, Double, Double)",
        ]),
        new("Noma.NomaSumRateAttribute", true, "[NomaSumRate(64)]", [.. DesignMembers, "M", "BestSplit(Double)"]),
    ];
}
