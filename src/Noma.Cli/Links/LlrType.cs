namespace Noma.Cli.Links;

/// <summary>What <c>noma detect</c> writes for each bit when it is asked for LLRs.</summary>
internal enum LlrType
{
    Float,
    Int8,
}
