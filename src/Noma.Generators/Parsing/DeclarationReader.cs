using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Noma.Generators.Model;

namespace Noma.Generators.Parsing;

/// <summary>Reads a marked type into a <see cref="Declaration"/>, and says why when it cannot.</summary>
internal static class DeclarationReader
{
    /// <summary>C# 13, which the oldest supported Roslyn cannot name. Jobs hold spans, so they need "allows ref struct".</summary>
    private const LanguageVersion Oldest = (LanguageVersion)1300;

    public static Reading Read(SchemeKind kind, GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        if (context.TargetSymbol is not INamedTypeSymbol type
            || context.Attributes[0].ApplicationSyntaxReference?.GetSyntax(cancellation) is not AttributeSyntax attribute)
        {
            return new(null, ImmutableArray<Diagnostic>.Empty);
        }

        ImmutableArray<Diagnostic>.Builder errors = ImmutableArray.CreateBuilder<Diagnostic>();
        SyntaxNode[] marks = [.. Marks(type, cancellation)];
        errors.AddRange(marks.Skip(1)
            .Where(mark => context.Attributes.Any(own => own.ApplicationSyntaxReference?.GetSyntax(cancellation) == mark))
            .Select(mark => Diagnostic.Create(Rules.Repeated, mark.GetLocation(), type.Name)));

        if (attribute.SyntaxTree.Options is CSharpParseOptions { LanguageVersion: < Oldest and var version })
        {
            errors.Add(Diagnostic.Create(Rules.OldLanguage, attribute.GetLocation(), version.ToDisplayString()));
        }

        (Pair pair, int sizeSet) = SizeReader.Read(kind, context.Attributes[0], attribute, context.SemanticModel, type.Name, errors);
        errors.AddRange(ShapeErrors(type, cancellation));
        errors.AddRange(Clashes(kind, type));

        // With two attributes the first still generates, so the error is not buried under those of the type's users.
        bool generates = marks.FirstOrDefault() == attribute && errors.All(static error => error.Descriptor.Equals(Rules.Repeated));
        return new(generates ? new(NameOf(type), kind.Scheme, pair, sizeSet, type.GetMembers().Add(type).Any(static symbol => symbol.Name == "DesignShared")) : null, errors.ToImmutable());
    }

    private static IEnumerable<SyntaxNode> Marks(INamedTypeSymbol type, CancellationToken cancellation) => type.GetAttributes()
        .Where(static mark => SchemeKind.All.Any(kind => kind.AttributeName == mark.AttributeClass?.ToDisplayString()))
        .Select(mark => mark.ApplicationSyntaxReference?.GetSyntax(cancellation))
        .OfType<SyntaxNode>();

    private static IEnumerable<Diagnostic> ShapeErrors(INamedTypeSymbol type, CancellationToken cancellation)
    {
        for (INamedTypeSymbol? current = type; current is not null; current = current.ContainingType)
        {
            bool isMarked = ReferenceEquals(current, type);
            Location? place = current.Locations.FirstOrDefault();
            bool isPartial = current.DeclaringSyntaxReferences.All(part =>
                part.GetSyntax(cancellation) is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword));
            string? needed = isMarked && current.IsRefLikeType ? "a partial struct that is not a ref struct"
                : isMarked && (!isPartial || current.TypeKind != TypeKind.Struct) ? "a partial struct"
                : !isPartial ? $"partial, because it encloses '{type.Name}'"
                : null;
            if (needed is not null)
            {
                yield return Diagnostic.Create(Rules.NotPartialStruct, place, current.Name, needed);
            }

            if (current.IsFileLocal || current.Arity > 0)
            {
                yield return Diagnostic.Create(Rules.Unreachable, place, current.Name, current.IsFileLocal ? "a file-local type" : "generic");
            }
        }
    }

    private static IEnumerable<Diagnostic> Clashes(SchemeKind kind, INamedTypeSymbol type)
    {
        foreach (ISymbol symbol in type.GetMembers().Add(type))
        {
            // A method may overload a generated one. Any other use of a generated name clashes.
            string? signature = symbol is IMethodSymbol method ? Signature(method) : null;
            if (kind.Members.Any(member => member == symbol.Name
                || (signature is null ? member.StartsWith(symbol.Name + "(", StringComparison.Ordinal) : member == signature)))
            {
                yield return Diagnostic.Create(Rules.Clash, symbol.Locations.FirstOrDefault(), symbol.Name, type.Name);
            }
        }
    }

    private static string Signature(IMethodSymbol method)
    {
        IEnumerable<string> parameters = method.Parameters.Select(parameter =>
            (parameter.RefKind == RefKind.None ? "" : "out ") + parameter.Type.ToDisplayString().Replace($"<{method.ContainingType.ToDisplayString()}>", "<Self>"));
        return $"{method.Name}{(method.Arity > 0 ? "<>" : "")}({string.Join(", ", parameters)})";
    }

    private static TypeName NameOf(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind switch
        {
            TypeKind.Interface => "interface",
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            _ => type.IsRecord ? "record" : "class",
        };
        return new(NameOf(type.ContainingNamespace), type.ContainingType is null ? null : NameOf(type.ContainingType), keyword, Escape(type.Name));
    }

    private static string? NameOf(INamespaceSymbol space) => space.IsGlobalNamespace ? null
        : NameOf(space.ContainingNamespace) is { } outer ? $"{outer}.{Escape(space.Name)}"
        : Escape(space.Name);

    // Every keyword is in lower case, those of compilers newer than this generator too.
    private static string Escape(string name) =>
        name.All(static letter => letter is >= 'a' and <= 'z') || SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None ? "@" + name : name;
}
