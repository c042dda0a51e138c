using Microsoft.CodeAnalysis;

namespace Noma.Generators.Parsing;

/// <summary>The NOMA diagnostics. Each has a section in docs/diagnostics.md, which is also in the package.</summary>
internal static class Rules
{
    private const string Category = "Noma";
    private const string Help = "docs/diagnostics.md#";

    public static readonly DiagnosticDescriptor Size = new(
        "NOMA001", "A size is not allowed", "{0}. M counts levels per axis, not points: write 2 for QPSK, 4 for 16-QAM and 8 for 64-QAM.",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma001");

    public static readonly DiagnosticDescriptor MissingSize = new(
        "NOMA002", "A size is missing", "'{0}' needs each size as a constant integer, as in {1}",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma002");

    public static readonly DiagnosticDescriptor NotPartialStruct = new(
        "NOMA003", "The type is not a partial struct", "'{0}' must be {1}",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma003");

    public static readonly DiagnosticDescriptor Unreachable = new(
        "NOMA004", "The type is file-local or generic", "'{0}' must not be {1}, because it is or encloses a NOMA declaration",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma004");

    public static readonly DiagnosticDescriptor Clash = new(
        "NOMA005", "A member clashes with a generated one", "The generator adds a member named '{0}' to '{1}'; rename this one",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma005");

    public static readonly DiagnosticDescriptor OldLanguage = new(
        "NOMA006", "The language version is too old", "Generated code needs C# 13 or later, but the project uses C# {0}; raise or remove LangVersion",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma006");

    public static readonly DiagnosticDescriptor Repeated = new(
        "NOMA007", "The type is declared more than once", "'{0}' already has a NOMA attribute; give each attribute a struct of its own",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma007");

    public static readonly DiagnosticDescriptor GeneratedSize = new(
        "NOMA008", "A size comes from generated code", "'{0}' depends on generated code, which a generator cannot see within the same project; write the number, or share a constant of your own",
        Category, DiagnosticSeverity.Error, true, helpLinkUri: Help + "noma008");
}
