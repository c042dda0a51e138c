using System.Text.RegularExpressions;

namespace Noma.Runtime.Tests;

/// <summary>The rules of docs/architecture.md on which folder of the runtime may use which.</summary>
public sealed partial class RoomTests
{
    private static readonly string[] Operations = ["Design", "Mapping", "Quantizer", "Joint", "Combining", "Estimation"];

    [Theory]
    [InlineData("Loops")]
    [InlineData("Simd", "Loops")]
    [InlineData("CompilerServices", "Loops", "Simd")]
    public void A_room_uses_no_type_of_the_rooms_above_it(string room, params string[] above)
    {
        string[] types = [.. Operations.Concat(above).SelectMany(Code).SelectMany(code => Declaration().Matches(code)).Select(match => match.Groups[1].Value)];
        Assert.Contains("Receiver", types);
        Assert.Empty(Code(room).SelectMany(code => Name().Matches(code)).Select(match => match.Value).Intersect(types));
    }

    [Fact]
    public void Only_Simd_names_an_instruction_set()
    {
        Assert.Contains(Code("Simd"), InstructionSet().IsMatch);
        Assert.DoesNotContain(Operations.Concat(["Loops", "CompilerServices"]).SelectMany(Code), InstructionSet().IsMatch);
    }

    private static IEnumerable<string> Code(string room) => Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "runtime", room), "*.cs", SearchOption.AllDirectories)
        .Select(file => CommentOrText().Replace(File.ReadAllText(file), ""));

    [GeneratedRegex("//.*|\".*\"")]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"^(?:public|internal)[\w ]* (?:struct|class|interface|enum) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    /// <summary>Matches a name that is neither a member of something nor a method.</summary>
    [GeneratedRegex(@"(?<![.\w])[A-Z]\w*\b(?!\()")]
    private static partial Regex Name();

    [GeneratedRegex(@"Intrinsics\.(X86|Arm)")]
    private static partial Regex InstructionSet();
}
