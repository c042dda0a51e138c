using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Noma.Generators.Emit;
using Noma.Generators.Model;
using Noma.Generators.Parsing;

namespace Noma.Generators;

/// <summary>Compiles each declared pair or sum size into tables, constants and unrolled kernels.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class NomaGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        foreach (SchemeKind kind in SchemeKind.All)
        {
            IncrementalValuesProvider<Reading> readings = context.SyntaxProvider.ForAttributeWithMetadataName(
                kind.AttributeName,
                static (node, _) => node is BaseTypeDeclarationSyntax,
                (attribute, cancellation) => DeclarationReader.Read(kind, attribute, cancellation));

            // Errors come from here and not from an analyzer. A type that gets no code breaks the declarations that use
            // it, and the compiler then stops before it reports what analyzers found.
            context.RegisterSourceOutput(
                readings.SelectMany(static (reading, _) => reading.Errors),
                static (output, error) => output.ReportDiagnostic(error));

            // A declaration is a plain value, so an edit that leaves it equal regenerates nothing.
            context.RegisterSourceOutput(
                readings.Where(static reading => reading.Declaration is not null).Select(static (reading, _) => reading.Declaration!).WithTrackingName(nameof(Declaration)),
                static (output, declaration) => output.AddSource(declaration.Type.FileName, SourceText.From(FileEmitter.Emit(declaration), Encoding.UTF8)));
        }
    }
}
