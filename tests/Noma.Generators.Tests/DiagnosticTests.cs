using System.Globalization;
using CsCheck;

namespace Noma.Generators.Tests;

public sealed class DiagnosticTests
{
    private const string Good = "using Noma; [NomaPair(2, 2)] partial struct Good { }\n";

    /// <summary>In each source, « and » mark where the error belongs.</summary>
    [Theory]
    [InlineData("NOMA001", "[NomaPair(«3», 4)] partial struct A;", "m1 is 3")]
    [InlineData("NOMA001", "[NomaPair(4, «512»)] partial struct A;", "levels per axis, not points")]
    [InlineData("NOMA001", "[NomaPair(«m2: -4», m1: 4)] partial struct A;", "m2 is -4")]
    [InlineData("NOMA001", "[NomaPair(«0», 4)] partial struct A;", "from 1 to 256")]
    [InlineData("NOMA001", "[«NomaPair(1, 1)»] partial struct A;", "m1 * m2 is 1")]
    [InlineData("NOMA001", "[«NomaPair(256, 32)»] partial struct A;", "4 for 16-QAM")]
    [InlineData("NOMA001", "[NomaSumRate(«1»)] partial struct A;", "from 2 to 256")]
    [InlineData("NOMA001", "[NomaSumRate(«4096»)] partial struct A;", "m is 4096")]
    [InlineData("NOMA001", "[NomaSizes(2, «6», 8)] partial struct A;", "A size is 6")]
    [InlineData("NOMA001", "[«NomaSizes(1)»] partial struct A;", "No pair")]
    [InlineData("NOMA001", "[«NomaSizes(128, 256)»] partial struct A;", "from 2 to 4096")]
    [InlineData("NOMA002", "[«NomaSizes»] partial struct A;", "[NomaSizes(1, 2, 4, 8)]")]
    [InlineData("NOMA002", "[«NomaSizes(null)»] partial struct A;", "constant integer")]
    [InlineData("NOMA002", "[«NomaSizes(2, Unknown)»] partial struct A;", "constant integer")]
    [InlineData("NOMA008", "[NomaSizes(2, «Good.M2»)] partial struct A;", "generated code")]
    [InlineData("NOMA003", "[NomaSizes(2, 4)] struct «A»;", "a partial struct")]
    [InlineData("NOMA005", "[NomaSizes(2, 4)] partial struct A { bool «Serves»(Split split) => true; }", "'Serves'")]
    [InlineData("NOMA002", "[«NomaPair(4)»] partial struct A;", "[NomaPair(4, 8)]")]
    [InlineData("NOMA002", "[«NomaPair»] partial struct A;", "constant integer")]
    [InlineData("NOMA002", "[«NomaPair(4, Unknown)»] partial struct A;", "constant integer")]
    [InlineData("NOMA002", "[«NomaPair(4, \"8\")»] partial struct A;", "constant integer")]
    [InlineData("NOMA002", "[«NomaSumRate()»] partial struct A;", "[NomaSumRate(64)]")]
    [InlineData("NOMA008", "[NomaPair(«Good.M2», Good.M1)] partial struct A;", "generated code")]
    [InlineData("NOMA008", "[NomaSumRate(2 * «Twice»)] partial struct A { const int Twice = 2 * Good.M1; }", "generated code")]
    [InlineData("NOMA003", "[NomaPair(4, 8)] struct «A»;", "a partial struct")]
    [InlineData("NOMA003", "[NomaPair(4, 8)] partial class «A»;", "a partial struct")]
    [InlineData("NOMA003", "[NomaSumRate(8)] enum «A» { }", "a partial struct")]
    [InlineData("NOMA003", "[NomaPair(4, 8)] ref partial struct «A»;", "not a ref struct")]
    [InlineData("NOMA003", "class «C» { [NomaPair(4, 8)] partial struct A; }", "encloses 'A'")]
    [InlineData("NOMA004", "[NomaPair(4, 8)] file partial struct «A»;", "file-local")]
    [InlineData("NOMA004", "file partial class «C» { [NomaSumRate(8)] partial struct A; }", "file-local")]
    [InlineData("NOMA004", "[NomaPair(4, 8)] partial struct «A»<T>;", "generic")]
    [InlineData("NOMA004", "partial class «C»<T> { [NomaPair(4, 8)] partial struct A; }", "generic")]
    [InlineData("NOMA005", "[NomaPair(4, 8)] partial struct A { int «Farey»; }", "'Farey'")]
    [InlineData("NOMA005", "[NomaPair(4, 8)] partial struct A { void «M1»() { } }", "'M1'")]
    [InlineData("NOMA005", "[NomaPair(4, 8)] partial struct A { class «Design» { } }", "'Design'")]
    [InlineData("NOMA005", "[NomaPair(4, 8)] partial struct A { int «MinimumDistance»(double a, double b) => 0; }", "'MinimumDistance'")]
    [InlineData("NOMA005", "[NomaPair(4, 8)] partial record struct A(int «M2»);", "'M2'")]
    [InlineData("NOMA005", "[NomaSumRate(8)] partial struct «M»;", "'M'")]
    public void What_cannot_be_served_gets_one_error_in_place_and_the_rest_still_generates(string id, string source, string says)
    {
        var consumer = new Consumer(Good + source.Replace("«", "").Replace("»", ""));
        AssertError(consumer, id, source[(source.IndexOf('«') + 1)..source.IndexOf('»')], says);
        Assert.StartsWith("Good_", Assert.Single(consumer.Files));
    }

    [Theory]
    [InlineData("[NomaPair(4, 8), NomaPair(2, 4)] partial struct A;", "NomaPair(2, 4)")]
    [InlineData("[NomaPair(4, 8)] partial struct A; // next file\n[Noma.NomaPair(2, 4)] partial struct A;", "Noma.NomaPair(2, 4)")]
    [InlineData("[NomaSumRate(4), NomaPair(2, 4)] partial struct A;", "NomaPair(2, 4)")]
    [InlineData("[NomaSizes(2), NomaPair(2, 4)] partial struct A;", "NomaPair(2, 4)")]
    public void A_second_attribute_is_an_error_and_the_first_counts(string source, string place)
    {
        var consumer = new Consumer(Good + source);
        AssertError(consumer, "NOMA007", place, "already has");
        Assert.Equal(2, consumer.Files.Length);
        Assert.DoesNotContain(consumer.Files, file => file.Contains("Kernels2x4"));
    }

    [Fact]
    public void Too_old_a_language_is_named()
    {
        var consumer = new Consumer(Good, LanguageVersion.CSharp12);
        AssertError(consumer, "NOMA006", "NomaPair(2, 2)", "uses C# 12.0");
        Assert.Empty(consumer.Files);
    }

    [Theory]
    [InlineData("[NomaPair(2, 2)]")]
    [InlineData("[NomaSumRate(2)]")]
    public void Every_generated_member_is_known_to_the_clash_check(string mark)
    {
        ISymbol[] members = [.. new Consumer($"using Noma; {mark} partial struct A;").Output.GetTypeByMetadataName("A")!.GetMembers().Where(member => member.CanBeReferencedByName && member.Name != "DesignShared")];
        Assert.True(members.Length >= 5);
        Assert.All(members, member =>
        {
            string parameters = member is IMethodSymbol method ? string.Join(", ", method.Parameters.Select(parameter => parameter.ToDisplayString())) : "";
            Assert.Equal("NOMA005", Assert.Single(new Consumer($"using Noma; {mark} partial struct A {{ void {member.Name}({parameters}) {{ }} }}").Diagnostics).Id);
        });
    }

    [Fact]
    public void The_generator_never_throws_on_half_typed_code()
    {
        const string Source = "using Noma; namespace N { partial class C { [NomaPair(2, m2: 2)] partial record struct A(int X); [NomaSumRate(2)] partial struct B { } } }";
        string[] typed = ["", "(", "]", "<T>", "}", "-", "@", "ref ", "extension(int i) {"];
        Gen.Select(Gen.Int[0, Source.Length - 1], Gen.Int[0, 9], Gen.Int[0, typed.Length - 1].Select(index => typed[index])).Holds(
            edit => Assert.All(
                new Consumer(Source[..edit.Item1] + edit.Item3 + Source[Math.Min(Source.Length, edit.Item1 + edit.Item2)..]).Diagnostics,
                diagnostic => Assert.StartsWith("NOMA", diagnostic.Id)),
            300);
    }

    private static void AssertError(Consumer consumer, string id, string place, string says)
    {
        Diagnostic error = Assert.Single(consumer.Diagnostics);
        Assert.Equal((id, DiagnosticSeverity.Error), (error.Id, error.Severity));
        Assert.Equal(place, error.Location.SourceTree!.GetText().ToString(error.Location.SourceSpan));
        Assert.Contains(says, error.GetMessage(CultureInfo.InvariantCulture));
        Assert.EndsWith($"docs/diagnostics.md#{id.ToLowerInvariant()}", error.Descriptor.HelpLinkUri);
        Assert.Contains($"## {id}", File.ReadLines(TestData.Reference("diagnostics.md")));
    }
}
