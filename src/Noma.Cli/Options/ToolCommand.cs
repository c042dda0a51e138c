using System.CommandLine;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Reports;

namespace Noma.Cli.Options;

/// <summary>A command with an example and a choice of output format.</summary>
internal abstract class ToolCommand(string name, string description, string example) : Command(name, description)
{
    private const int Warned = 3;

    private readonly Option<bool> _strict =
        new("--strict") { Description = "Exit with code 3 after any warning. The outputs are still written.", Arity = ArgumentArity.Zero };

    public string Example => example;

    protected LinkSettings Link { get; } = new();

    protected Setting<Format> OutputFormat { get; } = new("--format", Read.Choices<Format>(), "How to print the result.", Read.Choice<Format>, "table");

    public int Execute(ParseResult line, Terminal terminal)
    {
        try
        {
            // A wrong format must be found before any work is done.
            Format format = OutputFormat.Of(line);
            if (format == Format.Table)
            {
                Report.WarmUp();
            }

            Run(line, format, terminal);
            return terminal.HasWarned && line.GetValue(_strict) ? Warned : 0;
        }
        catch (ArgumentException refused) when (Blame(refused) is { } option)
        {
            throw option.Refuse(refused.Message.Split(" (Parameter '")[0]);
        }
    }

    protected static Setting<string> PlotSetting(string what) => new("--plot", "file.svg", $"Draw {what}.", Read.SvgPath);

    protected void Take(params Option[] options)
    {
        foreach (Option option in options.Append(OutputFormat).Append(_strict))
        {
            Add(option);
        }
    }

    protected abstract void Run(ParseResult line, Format format, Terminal terminal);

    /// <summary>Finds the option behind an argument that the libraries refused.</summary>
    private Setting? Blame(ArgumentException refused) =>
        Options.OfType<Setting>().FirstOrDefault(option => option.Parameters.Contains(refused.ParamName, StringComparer.OrdinalIgnoreCase));
}
