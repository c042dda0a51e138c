using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Noma.Generators.Model;
using static System.FormattableString;

namespace Noma.Generators.Parsing;

/// <summary>Reads and checks the sizes in an attribute.</summary>
internal static class SizeReader
{
    private const int MostBits = 8;
    private const int MostSumBits = 12;

    public static Pair Read(SchemeKind kind, AttributeData data, AttributeSyntax syntax, SemanticModel model, string typeName, ImmutableArray<Diagnostic>.Builder errors)
    {
        if (data.AttributeConstructor is not { } constructor
            || data.ConstructorArguments.Length != (kind.IsSumRate ? 1 : 2)
            || data.ConstructorArguments.Any(static argument => argument.Kind != TypedConstantKind.Primitive || argument.Value is not int))
        {
            errors.Add(syntax.ArgumentList is { } arguments && GeneratedSize(arguments, model) is { } generated
                ? Diagnostic.Create(Rules.GeneratedSize, generated.GetLocation(), generated.ToString())
                : Diagnostic.Create(Rules.MissingSize, syntax.GetLocation(), typeName, kind.Example));
            return default;
        }

        int least = kind.IsSumRate ? 1 : 0;
        int[] bits = new int[data.ConstructorArguments.Length];
        for (int position = 0; position < bits.Length; position++)
        {
            int size = (int)data.ConstructorArguments[position].Value!;
            bits[position] = Enumerable.Range(least, MostBits + 1 - least).Where(count => 1 << count == size).DefaultIfEmpty(-1).First();
            if (bits[position] < 0)
            {
                string name = constructor.Parameters[position].Name;
                errors.Add(Diagnostic.Create(Rules.Size, Argument(syntax, name, position), Invariant($"{name} is {size}, but it must be a power of two from {1 << least} to {1 << MostBits}")));
            }
        }

        if (bits.Min() >= 0 && bits.Sum() is 0 or > MostSumBits)
        {
            errors.Add(Diagnostic.Create(Rules.Size, syntax.GetLocation(), Invariant($"m1 * m2 is {1 << bits.Sum()}, but it must be from 2 to {1 << MostSumBits}")));
        }

        return kind.IsSumRate ? new(0, bits[0]) : new(bits[0], bits[1]);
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
