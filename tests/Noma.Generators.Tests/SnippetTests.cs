using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Noma.Generators.Tests;

/// <summary>Compiles every block of C# in the README, the docs and the XML docs. A fragment may use the names below without declaring them.</summary>
public sealed partial class SnippetTests
{
    private const string Usings = "global using System; global using System.Linq; global using System.Threading;";

    private const string Given = """
        global using System.Numerics;
        global using Noma;
        global using Noma.Nr;
        global using Noma.Radio;
        global using Noma.Simulation;
        global using static Given;

        static class Given
        {
            public static int antennas, symbol, seed, n, m1, m2;
            public static float noiseVariance, n0, scale1, scale2;
            public static double distance;
            public static Complex h1, h2, precoder;
            public static Iq h, x, noise;
            public static Complex[] values;
            public static Iq[] y, y1, y2, x1, samples, received, pilots1, pilots2, gains1, gains2, channels1, channels2, precoders1, precoders2, residuals, covariances, combined, room;
            public static Iq[][] gains, residualsWithout;
            public static Iq16[] adc, dac;
            public static byte[] bits, bits1, bits2, oneBitPerByte, data1;
            public static sbyte[] llr1, llr2, again1, again2, prior1, prior2;
            public static sbyte[][] llrs;
            public static float[] floats1, floats2, distances;
            public static User[] coarse;
            public static Split split;
            public static GainEstimate estimate;
            public static Link<Uplink> link;
            public static Receiver<Uplink> rx, first, second;
            public static JointReceiver<Uplink> joint;
            public static MimoReceiver<Uplink> mimo => default;
            public static SoftDecoder decoder;
            public static TransportFormat format;
            public static ChannelEstimator estimator;
            public static Iq16[] grid;
            public static byte[] block, coded, message;
            public static sbyte[] soft;
        }
        """;

    private static readonly MetadataReference[] Libraries = [.. new[] { typeof(Nr.LdpcCode), typeof(Radio.Burst), typeof(Simulation.Scenario) }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location))];

    public static TheoryData<string, int> Snippets
    {
        get
        {
            TheoryData<string, int> snippets = [];
            foreach (string page in Directory.GetFiles(TestData.Reference(""), "*.md"))
            {
                Enumerable.Range(0, Block().Count(File.ReadAllText(page))).ToList().ForEach(index => snippets.Add(Path.GetFileName(page), index));
            }

            return snippets;
        }
    }

    [Theory]
    [MemberData(nameof(Snippets))]
    public void It_compiles(string page, int index) => Assert.Empty(Errors(Block().Matches(File.ReadAllText(TestData.Reference(page)))[index].Groups[1].Value));

    [Theory]
    [InlineData("Noma.Runtime", 13)]
    [InlineData("Noma.Nr", 5)]
    [InlineData("Noma.Radio", 2)]
    [InlineData("Noma.Simulation", 2)]
    public void The_examples_of_the_XML_docs_compile(string assembly, int fewest)
    {
        string[] examples = [.. XDocument.Load(Path.Combine(AppContext.BaseDirectory, $"{assembly}.xml")).Descendants("example").Select(example => example.Value)];
        Assert.InRange(examples.Length, fewest, int.MaxValue);
        Assert.All(examples, example => Assert.Empty(Errors(example)));
    }

    [Fact]
    public void A_wrong_call_does_not() => Assert.Equal("CS1503", Errors("Pilots.Orthogonal(pilots1, bits2);").Single().Id);

    /// <summary>A block with its own using directives is a whole program, and is given nothing.</summary>
    private static IEnumerable<Diagnostic> Errors(string snippet)
    {
        string pair = snippet.Contains("struct Uplink") ? "" : "[NomaPair(2, 2)] readonly partial struct Uplink;";
        var consumer = new Consumer($"{snippet}// next file\n{Usings}{(snippet.StartsWith("using ", StringComparison.Ordinal) ? "" : Given + pair)}", references: Libraries);
        return consumer.Output.WithOptions(consumer.Output.Options.WithOutputKind(OutputKind.ConsoleApplication)).GetDiagnostics().Where(each => each.Severity == DiagnosticSeverity.Error);
    }

    [GeneratedRegex("```csharp(?:\r?\n)(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
