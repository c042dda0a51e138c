using System.CommandLine;
using Noma.Cli.Host;

namespace Noma.Cli.Options;

/// <summary>Refuses options that do not go together.</summary>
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

    /// <summary>Refuses sweeps whose combinations are more than one sweep may have.</summary>
    public static void LimitPoints(string options, params double[][] sweeps)
    {
        if (sweeps.Aggregate(1.0, (points, sweep) => points * sweep.Length) > Read.MostPoints)
        {
            throw RefusalException.Option(options, Invariant($"together they may have at most {Read.MostPoints} points."));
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
