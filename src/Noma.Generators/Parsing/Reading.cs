using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Noma.Generators.Model;

namespace Noma.Generators.Parsing;

/// <summary>A declaration to generate, or the errors that prevent it.</summary>
internal sealed record Reading(Declaration? Declaration, ImmutableArray<Diagnostic> Errors);
