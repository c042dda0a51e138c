using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis.Emit;

namespace Noma.Generators.Tests;

/// <summary>A user's project with the strictest settings: Debug, overflow checks, no unsafe code, XML docs and every warning.</summary>
internal sealed class Consumer
{
    public Consumer(string source, LanguageVersion language = LanguageVersion.Latest, string name = "Consumer", params MetadataReference[] references)
    {
        var options = new CSharpParseOptions(language, DocumentationMode.Diagnose);
        Input = CSharpCompilation.Create(
            name,
            source.Split("// next file").Select((text, index) => CSharpSyntaxTree.ParseText(text, options, $"File{index}.cs")),
            [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Iq).Assembly.Location), .. references],
            new(OutputKind.DynamicallyLinkedLibrary, checkOverflow: true, warningLevel: 9999));
        Driver = CSharpGeneratorDriver
            .Create([new NomaGenerator().AsSourceGenerator()], parseOptions: options, driverOptions: new(default, trackIncrementalGeneratorSteps: true))
            .RunGeneratorsAndUpdateCompilation(Input, out Compilation output, out ImmutableArray<Diagnostic> diagnostics);
        Output = output;
        Diagnostics = diagnostics;
        Assert.Null(Result.Exception);
    }

    public Compilation Input { get; }

    public Compilation Output { get; }

    public GeneratorDriver Driver { get; }

    public ImmutableArray<Diagnostic> Diagnostics { get; }

    public GeneratorRunResult Result => Driver.GetRunResult().Results.Single();

    public string[] Files => [.. Result.GeneratedSources.Select(source => $"{source.HintName}\n{source.SourceText}")];

    /// <summary>Compiles, and requires that there is no warning.</summary>
    public byte[] Build()
    {
        using var image = new MemoryStream();
        EmitResult result = Output.Emit(image, xmlDocumentationStream: Stream.Null);
        string warnings = string.Join('\n', Diagnostics.Concat(result.Diagnostics).Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning));
        Assert.True(warnings.Length == 0, warnings);
        return image.ToArray();
    }

    /// <summary>Compiles and loads the project, and finds the types that gained an interface.</summary>
    public Type[] Schemes() =>
        [.. Load().GetTypes().Where(type => type.IsValueType && type.GetInterfaces().Contains(typeof(INomaScheme)))];

    public Assembly Load() => new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(Build()));
}
