using System.Globalization;

namespace Noma.Cli.Tests;

public sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    internal List<Dictionary<string, string>> Rows => TestData.Csv(Output.Split('\n'));
}

/// <summary>Runs the tool in this process, with a scratch folder. In a command line, ~ stands for that folder and @ for the test data's, since either may hold spaces.</summary>
public abstract class ToolTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("noma-é-").FullName;

    /// <summary>Gets the bytes that commands have written to standard output.</summary>
    protected MemoryStream Piped { get; } = new();

    public void Dispose()
    {
        Piped.Dispose();
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string In(string name) => Path.Combine(Folder, name);

    protected byte[] Bytes(string name) => File.ReadAllBytes(In(name));

    protected Outcome Run(string line, Stream? input = null, TextWriter? output = null, CancellationToken stop = default)
    {
        output ??= new StringWriter(CultureInfo.InvariantCulture);
        using var error = new StringWriter(CultureInfo.InvariantCulture);
        string[] args = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.StartsWith('~') ? Folder + word[1..] : word.StartsWith('@') ? TestData.Reference(word[1..]) : word)];
        return new(Tool.Run(args, new(output, error, () => input ?? Stream.Null, false, false, stop) { OpenOutput = () => Piped }), output.ToString()!, error.ToString());
    }

    protected Outcome Succeeds(string line, Stream? input = null)
    {
        Outcome outcome = Run(line, input);
        Assert.True(outcome is { Code: 0, Error: "" }, $"Exit code {outcome.Code}: {outcome.Error}");
        return outcome;
    }

    /// <summary>Requires one line that names the cause, no result, and no change to any file.</summary>
    protected void Refuses(string line, string cause, Stream? input = null)
    {
        string[] before = Snapshot();
        Outcome outcome = Run(line, input);
        Assert.Contains(cause, outcome.Error);
        AssertRefusal(outcome);
        Assert.Equal(before, Snapshot());
    }

    protected static void AssertRefusal(Outcome outcome)
    {
        Assert.InRange(outcome.Code, 1, 2);
        Assert.Equal("", outcome.Output);
        Assert.StartsWith("noma: ", Assert.Single(outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => !line.Contains("warning")));
    }

    protected string[] Snapshot() =>
        [.. Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Order().Select(file => file + Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(file))))];
}
