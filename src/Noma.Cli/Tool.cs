using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Noma.Cli.Ber;
using Noma.Cli.Bursts;
using Noma.Cli.Design;
using Noma.Cli.Detect;
using Noma.Cli.Export;
using Noma.Cli.Farey;
using Noma.Cli.Figures;
using Noma.Cli.Host;
using Noma.Cli.IO;
using Noma.Cli.Modulate;
using Noma.Cli.Options;
using Noma.Cli.Throughput;

namespace Noma.Cli;

/// <summary>Parses the command line, runs a command and turns each failure into one line and an exit code.</summary>
internal static class Tool
{
    public const int Interrupted = 130;

    private static readonly OrderedDictionary<string, Func<ToolCommand>> Commands = new()
    {
        ["design"] = () => new DesignCommand(),
        ["farey"] = () => new FareyCommand(),
        ["ber"] = () => new BerCommand(),
        ["throughput"] = () => new ThroughputCommand(),
        ["figures"] = () => new FiguresCommand(),
        ["export"] = () => new ExportCommand(),
        ["modulate"] = () => new ModulateCommand(),
        ["detect"] = () => new DetectCommand(),
        ["send"] = () => new SendCommand(),
        ["receive"] = () => new ReceiveCommand(),
    };

    public static int Run(string[] args, Terminal terminal)
    {
        // Only the command that is named is built, which saves a tenth of the start-up.
        RootCommand root = new("Two-user uplink NOMA with finite alphabets. Sizes count levels per axis: 4 is 16-QAM.");
        string[] names = args is [var first, ..] && Commands.ContainsKey(first) ? [first] : [.. Commands.Keys];
        Array.ForEach(names, name => root.Add(Commands[name]()));
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        ParseResult line = root.Parse(args.Length == 0 ? ["--help"] : args, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        try
        {
            if (line.Errors.Count > 0)
            {
                throw new RefusalException(Explain(line), RefusalException.BadOption);
            }

            return line.Action is null && line.CommandResult.Command is ToolCommand command
                ? command.Execute(line, terminal)
                : line.Invoke(new() { Output = terminal.Output, Error = terminal.Error });
        }
        catch (OperationCanceledException)
        {
            terminal.Fail("interrupted.");
            return Interrupted;
        }
        catch (Exception failure) when (failure is RefusalException || Streams.FileFault(failure) is not null)
        {
            terminal.Fail(Streams.FileFault(failure) ?? failure.Message);
            return (failure as RefusalException)?.ExitCode ?? RefusalException.BadFile;
        }
    }

    /// <summary>Names the first cause. The parser takes any word as a value, and then blames the words that follow.</summary>
    private static string Explain(ParseResult line)
    {
        Command command = line.CommandResult.Command;
        int place = line.Tokens.ToList().FindIndex(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal));
        string? stray = place >= 0 ? line.Tokens[place].Value : line.UnmatchedTokens.Count > 0 ? line.UnmatchedTokens[0] : null;
        return stray is null ? line.Errors[0].Message
            : place > 0 && command.Options.Any(option => option.Name == stray) ? $"{line.Tokens[place - 1].Value}: expected a value before {stray}."
            : $"{stray}: unknown option or argument. See 'noma {(command is ToolCommand ? command.Name + " " : "")}--help'.";
    }

    private sealed class HelpWithExample(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int code = standard.Invoke(parseResult);
            if (parseResult.CommandResult.Command is ToolCommand command)
            {
                parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  noma {command.Name} {command.Example}");
            }

            return code;
        }
    }
}
