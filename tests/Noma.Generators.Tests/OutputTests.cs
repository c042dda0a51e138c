using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Noma.Generators.Tests;

public sealed class OutputTests
{
    private const string Source = """
        using Noma;
        namespace Radio;
        [NomaPair(4, 4)] partial struct Even;
        [NomaPair(256, 2)] partial struct Large;
        [NomaSumRate(8)] partial struct Adaptive;
        // next file
        class Unrelated { }
        """;

    [Theory]
    [InlineData("Uplink", "NomaPair(4, 2)")]
    [InlineData("Wide", "NomaPair(32, 16)")]
    [InlineData("Adaptive", "NomaSumRate(4)")]
    public Task Snapshot(string name, string attribute) =>
        Verify(new Consumer($"namespace Radio; [Noma.{attribute}] readonly partial struct {name};").Driver).UseDirectory("Snapshots").UseFileName(name);

    [Fact]
    public void Every_method_of_the_kernels_is_in_the_contract_or_is_called()
    {
        var consumer = new Consumer(string.Concat(Standard.Pairs.Select(pair => $"[Noma.NomaPair({pair.M1}, {pair.M2})] partial struct P{pair.M1}x{pair.M2};")));
        string[] contract = [.. typeof(CompilerServices.IPairKernels).GetMethods().Select(method => method.Name)];
        Assert.All(consumer.Result.GeneratedSources, source =>
        {
            SyntaxNode[] nodes = [.. source.SyntaxTree.GetRoot().DescendantNodes().OfType<StructDeclarationSyntax>().Last().DescendantNodes()];
            Assert.Empty(nodes.OfType<MethodDeclarationSyntax>().Select(method => method.Identifier.Text).Concat(nodes.OfType<ClassDeclarationSyntax>().Select(room => room.Identifier.Text))
                .Except(contract).Except(nodes.OfType<SimpleNameSyntax>().Select(name => name.Identifier.Text)));
        });
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void Output_is_the_same_in_any_culture_and_with_any_line_ending(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string[] expected = new Consumer(Source).Files;
            CultureInfo.CurrentCulture = new(culture);
            Assert.NotEqual("-0.5", (-0.5).ToString(CultureInfo.CurrentCulture));
            Assert.Equal(expected, new Consumer(Source.ReplaceLineEndings("\r\n")).Files);
            Assert.DoesNotContain(expected, file => file.Contains('\r'));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData(1, "class Unrelated { }", "class Unrelated { int _field; }", 0)]
    [InlineData(0, "namespace Radio;", "namespace Radio;\n\nclass Above { }", 0)]
    [InlineData(0, "struct Even;", "struct Even { static int Extra => 1; }", 0)]
    [InlineData(0, "(4, 4)", "(4, 8)", 1)]
    public void Only_a_changed_declaration_is_generated_again(int file, string before, string after, int regenerated)
    {
        var consumer = new Consumer(Source);
        SyntaxTree tree = consumer.Input.SyntaxTrees.ElementAt(file);
        Compilation edited = consumer.Input.ReplaceSyntaxTree(tree, CSharpSyntaxTree.ParseText(tree.ToString().Replace(before, after), (CSharpParseOptions)tree.Options, tree.FilePath));
        IncrementalStepRunReason[] reasons = [.. consumer.Driver.RunGenerators(edited).GetRunResult().Results.Single().TrackedOutputSteps
            .SelectMany(steps => steps.Value).SelectMany(step => step.Outputs).Select(output => output.Reason)];
        Assert.Equal(3, reasons.Length);
        Assert.Equal(regenerated, reasons.Count(reason => reason != IncrementalStepRunReason.Cached));
    }

    [Fact]
    public void The_cached_model_holds_no_symbol_and_no_syntax()
    {
        object[] models = [.. new Consumer(Source).Result.TrackedSteps["Declaration"].SelectMany(step => step.Outputs).Select(output => output.Value)];
        Assert.Equal(3, models.Length);
        Assert.All(models, AssertPlain);

        static void AssertPlain(object? value)
        {
            if (value is not (null or string or int or bool or Enum))
            {
                Assert.Equal(typeof(NomaGenerator).Assembly, value.GetType().Assembly);
                Assert.All(value.GetType().GetFields(System.Reflection.BindingFlags.Instance | System.Reflection.BindingFlags.NonPublic), field => AssertPlain(field.GetValue(value)));
            }
        }
    }

    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();
}
