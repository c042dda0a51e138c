using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Noma.Generators.Model;
using static System.FormattableString;

namespace Noma.Generators.Parsing;

/// <summary>Reads and checks the sizes in an attribute.</summary>
internal static class SizeReader
{
    public static (Pair Pair, int SizeSet) Read(SchemeKind kind, AttributeData data, AttributeSyntax syntax, SemanticModel model, string typeName, ImmutableArray<Diagnostic>.Builder errors)
    {
        ImmutableArray<TypedConstant> sizes = data.ConstructorArguments is { Length: 1 } given && given[0] is { Kind: TypedConstantKind.Array, IsNull: false } list ? list.Values : data.ConstructorArguments;
        if (data.AttributeConstructor is not { } constructor
            || (kind.Scheme == Scheme.Sizes ? sizes.IsEmpty : sizes.Length != constructor.Parameters.Length)
            || sizes.Any(static size => size.Kind != TypedConstantKind.Primitive || size.Value is not int))
        {
            errors.Add(syntax.ArgumentList is { } arguments && GeneratedSize(arguments, model) is { } generated
                ? Diagnostic.Create(Rules.GeneratedSize, generated.GetLocation(), generated.ToString())
                : Diagnostic.Create(Rules.MissingSize, syntax.GetLocation(), typeName, kind.Example));
            return default;
        }

        int least = kind.Scheme == Scheme.SumRate ? 1 : 0;
        int[] bits = new int[sizes.Length];
        for (int position = 0; position < bits.Length; position++)
        {
            int size = (int)sizes[position].Value!;
            bits[position] = Enumerable.Range(least, Pair.MostBits + 1 - least).Where(count => 1 << count == size).DefaultIfEmpty(-1).First();
            if (bits[position] < 0)
            {
                string name = kind.Scheme == Scheme.Sizes ? "A size" : constructor.Parameters[position].Name;
                errors.Add(Diagnostic.Create(Rules.Size, Argument(syntax, name, position), Invariant($"{name} is {size}, but it must be a power of two from {1 << least} to {1 << Pair.MostBits}")));
            }
        }

        if (bits.Min() < 0)
        {
            return default;
        }

        int sizeSet = bits.Distinct().Sum(count => 1 << count);
        if (kind.Scheme == Scheme.Sizes ? !Pair.Among(sizeSet).Any() : bits.Sum() is 0 or > Pair.MostSumBits)
        {
            string product = kind.Scheme == Scheme.Sizes ? "No pair of these sizes is allowed: m1 * m2" : Invariant($"m1 * m2 is {1 << bits.Sum()}, but it");
            errors.Add(Diagnostic.Create(Rules.Size, syntax.GetLocation(), Invariant($"{product} must be from 2 to {1 << Pair.MostSumBits}")));
        }

        return kind.Scheme == Scheme.Sizes ? (default, sizeSet) : (new Pair(kind.Scheme == Scheme.Pair ? bits[0] : 0, bits[bits.Length - 1]), 0);
    }

    /// <summary>Finds a name that stands for a generated size: M, M1 or M2 where it does not bind, or a constant that is made from one.</summary>
    private static SyntaxNode? GeneratedSize(AttributeArgumentListSyntax arguments, SemanticModel model) => arguments.DescendantNodes().OfType<IdentifierNameSyntax>()
        .Where(name => model.GetSymbolInfo(name).Symbol switch
        {
            null => IsSize(name),
            IFieldSymbol { IsConst: true, ConstantValue: null } field =>
                field.DeclaringSyntaxReferences.Any(static part => part.GetSyntax().DescendantNodes().OfType<IdentifierNameSyntax>().Any(IsSize)),
            _ => false,
        })
        .Select(static name => name.Parent is MemberAccessExpressionSyntax access ? access : (SyntaxNode)name)
        .FirstOrDefault();

    private static bool IsSize(IdentifierNameSyntax name) => name.Identifier.ValueText is "M" or "M1" or "M2";

    private static Location Argument(AttributeSyntax syntax, string name, int position)
    {
        SeparatedSyntaxList<AttributeArgumentSyntax> arguments = syntax.ArgumentList?.Arguments ?? default;
        SyntaxNode? argument = arguments.FirstOrDefault(candidate => candidate.NameColon?.Name.Identifier.ValueText == name) ?? arguments.ElementAtOrDefault(position);
        return (argument ?? syntax).GetLocation();
    }
}
