using System.Text.RegularExpressions;

namespace Noma.Cli.Tests;

/// <summary>Each folder of the tool is a namespace, so a file can use another folder only by naming it.</summary>
public sealed partial class RoomTests
{
    /// <summary>The shared folders, from the bottom up. Every other folder is a command's.</summary>
    private static readonly string[] Shared = ["Host", "IO", "Links", "Formats", "Reports", "Plots", "Options"];

    private static readonly (string Room, string Text)[] Sources =
    [
        .. typeof(RoomTests).Assembly.GetManifestResourceNames().Select(name =>
            (name.Split('/', '\\')[0], new StreamReader(typeof(RoomTests).Assembly.GetManifestResourceStream(name)!).ReadToEnd())),
    ];

    [Fact]
    public void Commands_use_the_shared_folders_and_those_use_only_lower_ones()
    {
        Assert.Subset(Sources.Select(file => file.Room).ToHashSet(), Shared.Append("Detect").ToHashSet());
        Assert.All(Sources, file => Assert.Contains($"namespace Noma.Cli.{file.Room};", file.Text));
        Assert.Empty(Sources.SelectMany(file => Breaches(file.Room, file.Text).Select(room => $"{file.Room} uses {room}")));
    }

    [Theory]
    [InlineData("Formats", "using Noma.Cli.Detect;", "Detect")]
    [InlineData("IO", "using Noma.Cli.Options;", "Options")]
    [InlineData("Figures", "_ = new Ber.BerCommand();", "Ber")]
    [InlineData("Host", "return Tool.Interrupted;", "Tool")]
    public void A_breach_is_found(string room, string code, string other) => Assert.Equal([other], Breaches(room, code));

    private static IEnumerable<string> Breaches(string room, string text) => Named().Matches(text).Select(match => match.Groups["room"].Value)
        .Where(other => other != room && (other == "Tool" || Array.Exists(Sources, file => file.Room == other)))
        .Where(other => !Shared.Contains(other) || (Shared.Contains(room) && Shared.IndexOf(other) > Shared.IndexOf(room)));

    [GeneratedRegex(@"Cli\.(?<room>\w+)|(?<![\w.])(?<room>\w+)(?=\.[A-Z])")]
    private static partial Regex Named();
}
