using System.CommandLine;
using Noma.Cli.Host;
using Noma.Cli.IO;

namespace Noma.Cli.Options;

/// <summary>An option whose text is read when it is asked for. A wrong value is refused under the option's name.</summary>
internal abstract class Setting(string name) : Option<string>(name)
{
    /// <summary>Gets the library's names for the value, so that its refusals can name this option.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    public bool IsGiven(ParseResult line) => line.GetResult(this) is { Implicit: false };

    public RefusalException Refuse(string needed) => RefusalException.Option(Name, needed);

    /// <summary>Opens the output that this option names, if it is given.</summary>
    public Stream? CreateFile(ParseResult line, OutputFiles files) => !IsGiven(line) ? null
        : ((Setting<string>)this).Of(line) is var path && path == "-" ? throw Refuse("standard output carries the report. Give a file or a named pipe.")
        : files.Create(Name, path);
}

/// <inheritdoc/>
internal sealed class Setting<T> : Setting
{
    private readonly Func<string, T> _read;
    private readonly string? _fallback;

    /// <summary>Makes an option. <paramref name="read"/> throws <see cref="FormatException"/> to say what it needs.</summary>
    public Setting(string name, string valueName, string description, Func<string, T> read, string? fallback = null)
        : base(name)
    {
        (_read, _fallback) = (read, fallback);
        HelpName = valueName;
        Description = fallback is null ? description : $"{description} [default: {fallback}]";
    }

    /// <summary>Reads the value or the default. With neither, the option is missing.</summary>
    public T Of(ParseResult line)
    {
        string text = line.GetValue(this) ?? _fallback ?? throw Refuse($"this option is needed. {Description}");
        try
        {
            return text.StartsWith("--", StringComparison.Ordinal) ? throw new FormatException("a value before the next option") : _read(text);
        }
        catch (FormatException wrong)
        {
            throw Refuse($"expected {wrong.Message}, but got '{text}'.");
        }
    }

    public T Or(ParseResult line, T otherwise) => IsGiven(line) ? Of(line) : otherwise;
}
