namespace Noma.Cli.Host;

/// <summary>A fault in what the user gave. It is printed as one line, with no stack trace.</summary>
internal sealed class RefusalException(string message, int exitCode = RefusalException.BadFile) : Exception(message)
{
    public const int BadFile = 1;
    public const int BadOption = 2;

    public int ExitCode => exitCode;

    public static RefusalException Option(string option, string needed) => new($"{option}: {needed}", BadOption);
}
