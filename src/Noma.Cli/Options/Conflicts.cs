using System.CommandLine;

namespace Noma.Cli.Options;

/// <summary>Refuses options that would otherwise be ignored in silence.</summary>
internal static class Conflicts
{
    public static void Exclude(ParseResult line, Setting option, params Setting[] others)
    {
        if (option.IsGiven(line))
        {
            Forbid(line, $"it cannot be used with {option.Name}.", others);
        }
    }

    public static void Need(ParseResult line, Setting option, Setting needed)
    {
        if (!needed.IsGiven(line))
        {
            Forbid(line, $"it needs {needed.Name}.", option);
        }
    }

    public static void Forbid(ParseResult line, string why, params Setting[] options)
    {
        if (options.FirstOrDefault(option => option.IsGiven(line)) is { } given)
        {
            throw given.Refuse(why);
        }
    }
}
